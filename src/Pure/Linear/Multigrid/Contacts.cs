using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>How clusters of unknowns touch each other. The two matrices have the same entries in the same places.</summary>
/// <param name="Couplings">The sum of |aᵢⱼ| between each two clusters.</param>
/// <param name="Affinities">The sum of |aᵢⱼ| times the affinity of i and j.</param>
internal sealed record Contacts(SparseRows Couplings, SparseRows Affinities)
{
    /// <summary>A small coupling, beside a unit diagonal. Adding it with no affinity keeps a slight contact from counting fully.</summary>
    private const double Doubt = 0.05;

    public int Count => Couplings.Order;

    public static Contacts Of(SparseRows a, SmoothErrors errors, int[] clusters, int count, Assembler assembler)
    {
        var members = assembler.Members(clusters, count);
        return new Contacts(
            Summed(a, members, clusters, assembler, (_, k) => Math.Abs(a.Values[k])),
            Summed(a, members, clusters, assembler, (i, k) => Math.Abs(a.Values[k]) * errors.Affinity(i, a.Columns[k]))
        );
    }

    /// <summary>The contacts of these groups of clusters.</summary>
    public Contacts Merged(int[] groups, int count, Assembler assembler)
    {
        var members = assembler.Members(groups, count);
        return new Contacts(
            Summed(Couplings, members, groups, assembler, (_, k) => Couplings.Values[k]),
            Summed(Couplings, members, groups, assembler, (_, k) => Affinities.Values[k])
        );
    }

    /// <summary>The neighbour of highest mean affinity; the cluster itself, if it has none.</summary>
    public (int Cluster, double Affinity) MostAlike(int cluster)
    {
        var best = (Cluster: cluster, Affinity: double.NegativeInfinity);
        for (var k = Couplings.Starts[cluster]; k < Couplings.Starts[cluster + 1]; k++)
        {
            var affinity = Affinities.Values[k] / (Couplings.Values[k] + Doubt);
            if (affinity > best.Affinity)
                best = (Couplings.Columns[k], affinity);
        }

        return best;
    }

    /// <summary>The sum between each two groups of a weight, which is given a row and the place of an entry.</summary>
    private static SparseRows Summed(SparseRows a, SparseRows members, int[] groups, Assembler assembler, Func<int, int, double> weight)
    {
        return assembler.Build(members.Order, members.Order, a.Starts[^1] / 4, AddContacts);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void AddContacts(RowBuilder row, int group)
        {
            foreach (var i in members.ColumnsOf(group))
            {
                for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
                {
                    var other = groups[a.Columns[k]];
                    if (other != group && a.Values[k] != 0)
                        row.Add(other, weight(i, k));
                }
            }
        }
    }
}
