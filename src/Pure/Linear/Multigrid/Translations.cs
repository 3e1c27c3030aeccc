using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// One positive vector on each component of the unknowns, such as a temperature or a displacement along x. Each is coarsened alone.
/// </summary>
internal sealed record Translations(double[] Vector, int[] Components) : NearNullSpace
{
    /// <summary>
    /// A coupling is strong from this fraction of its row's largest. It is just above the ¼ of stretched bilinear elements.
    /// </summary>
    private const double Strength = 0.26;

    /// <summary>
    /// It must also hold its lighter end this firmly, beside the row's firmest. Where the direction of anisotropy turns, many lines hang
    /// on each coarse unknown of one, and then outweigh its ties to the next.
    /// </summary>
    private const double Firmness = 0.35;

    /// <summary>4/3 over the largest eigenvalue, which is a little under 2 for a weighted average of neighbours.</summary>
    private const double Damping = 0.72;

    /// <summary>A row whose couplings add up to less than this fraction of its diagonal is solved well enough by the smoother.</summary>
    private const double Dominant = 0.1;

    /// <summary>The most aggregates that an unknown interpolates from, which keeps the coarse matrices sparse.</summary>
    private const int MostParents = 3;

    public override NearNullSpace Rescaled(double[] scales) => this with { Vector = Divided(Vector, scales) };

    public override (SparseRows P, int Order, NearNullSpace Coarse) Coarsen(SparseRows a, bool smooths, Assembler assembler)
    {
        var n = a.Order;
        var v = Vector;
        double[] least = new double[n];
        double[] diagonal = new double[n];
        var graph = assembler.Build(n, 0, a.Starts[^1], (row, i) => (least[i], diagonal[i]) = Strong(a, i, row));
        var (of, count) = Aggregation.Form(graph, least);
        var p = assembler.Build(n, count, 3L * n, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (row, i) =>
        {
            if (of[i] < 0)
                return;
            row.Add(of[i], v[i] * (smooths ? 1 - Damping : 1));
            if (smooths)
                AddNeighbours(row, graph, i, of, v[i] * Damping / diagonal[i]);
            row.Truncate(MostParents);
        });
        assembler.Recycle(graph);
        var components = new int[count];
        for (var i = 0; i < n; i++)
        {
            if (of[i] >= 0)
                components[of[i]] = Components[i];
        }

        return (p, count, new Translations([.. Enumerable.Repeat(1.0, count)], components));
    }

    /// <summary>A step of damped Jacobi spreads a row of the prolongation to the aggregates of its strong neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddNeighbours(RowBuilder row, SparseRows graph, int i, int[] aggregates, double factor)
    {
        for (var k = graph.Starts[i]; k < graph.Starts[i + 1]; k++)
        {
            var parent = aggregates[graph.Columns[k]];
            if (parent >= 0)
                row.Add(parent, factor * graph.Values[k]);
        }
    }

    /// <summary>Writes a row's strong couplings, as weights of a Laplacian, and adds the weak ones to its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Least, double Diagonal) Strong(SparseRows a, int i, RowBuilder row)
    {
        var couplings = a.Row(i);
        double largest = 0;
        double all = 0;
        double excess = 0;
        for (var k = 0; k < couplings.Columns.Length; k++)
        {
            var weight = Weight(i, couplings.Columns[k], couplings.Values[k]);
            largest = Math.Max(weight, largest);
            all += Math.Abs(weight);
            excess -= weight;
        }

        if (!(largest > 0 && all > (1 + Dominant) * Vector[i] * Vector[i]))
            return (double.PositiveInfinity, 1);
        var least = Strength * largest;
        for (var k = 0; k < couplings.Columns.Length; k++)
        {
            var weight = Weight(i, couplings.Columns[k], couplings.Values[k]);
            row.AppendIf(weight >= least, couplings.Columns[k], weight);
        }

        return (least, DropLoose(row, i, Firmness * Firmest(row.Entries, i)) + Math.Max(excess, 0));
    }

    /// <summary>The largest share that a coupling is of its lighter end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Firmest(SparseRow couplings, int i)
    {
        var firmest = 0.0;
        for (var k = 0; k < couplings.Columns.Length; k++)
            firmest = Math.Max(couplings.Values[k] / LighterEnd(i, couplings.Columns[k]), firmest);
        return firmest;
    }

    /// <summary>Keeps the couplings that are at least this share of their lighter end, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DropLoose(RowBuilder row, int i, double leastShare)
    {
        var couplings = row.Entries;
        var kept = 0.0;
        for (var k = couplings.Columns.Length - 1; k >= 0; k--)
        {
            if (couplings.Values[k] < leastShare * LighterEnd(i, couplings.Columns[k]))
                row.RemoveAt(k);
            else
                kept += couplings.Values[k];
        }

        return kept;
    }

    /// <summary>An entry, as a weight of the Laplacian that has the vector in its null space. Two components have none between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weight(int i, int j, double entry) => Components[i] == Components[j] ? -entry * (Vector[i] * Vector[j]) : 0;

    /// <summary>The smaller of two diagonal entries of that Laplacian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LighterEnd(int i, int j) => Math.Min(Vector[i] * Vector[i], Vector[j] * Vector[j]);
}
