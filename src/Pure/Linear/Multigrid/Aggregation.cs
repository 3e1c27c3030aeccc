using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Groups the nodes of a graph of strong couplings, after Vaněk, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation".
/// </summary>
/// <param name="Of">The aggregate of each node, or −1 for one that has no strong coupling and is left to the smoother.</param>
/// <param name="Count">The number of aggregates.</param>
internal sealed record Aggregation(int[] Of, int Count)
{
    /// <summary>
    /// Row i of the graph has the weights of i's couplings, and <paramref name="least"/>[i] is the least that it finds strong. Aggregates
    /// grow only along couplings that both ends find strong, so that none spans a jump in the coefficients.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Aggregation Form(SparseRows graph, double[] least)
    {
        var (starts, columns, weights) = graph;
        var of = new int[graph.Order];
        var count = 0;
        Array.Fill(of, -1);
        for (var i = 0; i < of.Length; i++)
        {
            var isFree = of[i] < 0;
            var size = 0;
            for (var k = starts[i]; isFree && k < starts[i + 1]; k++)
            {
                if (weights[k] >= least[columns[k]])
                {
                    isFree = of[columns[k]] < 0;
                    size += 1;
                }
            }

            if (!isFree || size == 0)
                continue;
            for (var k = starts[i]; k < starts[i + 1]; k++)
                of[columns[k]] = weights[k] >= least[columns[k]] ? count : of[columns[k]];
            of[i] = count++;
        }

        // The rest join the neighbour that they depend on most. A few rounds reach those whose neighbours also had to join.
        for (var (round, hasJoined) = (0, true); hasJoined && round < 6; round++)
        {
            int[] before = [.. of];
            hasJoined = false;
            for (var i = 0; i < of.Length; i++)
            {
                var best = 0.0;
                for (var k = starts[i]; before[i] < 0 && k < starts[i + 1]; k++)
                {
                    if (weights[k] > best && before[columns[k]] >= 0 && (round > 0 || weights[k] >= least[columns[k]]))
                    {
                        best = weights[k];
                        of[i] = before[columns[k]];
                    }
                }

                hasJoined |= best > 0 || round == 0;
            }
        }

        for (var i = 0; i < of.Length; i++)
            of[i] = of[i] < 0 && starts[i + 1] > starts[i] ? count++ : of[i];
        return new Aggregation(of, count);
    }
}
