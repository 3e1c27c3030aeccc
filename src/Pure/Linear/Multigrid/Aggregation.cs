using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Groups the nodes of a graph of strong couplings, after Vaněk, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation".
/// </summary>
/// <param name="Of">The aggregate of each node, or −1 for one that has no strong coupling and is left to the smoother.</param>
/// <param name="Count">The number of aggregates.</param>
internal sealed record Aggregation(int[] Of, int Count)
{
    private const int None = -1;

    /// <summary>A few rounds of joining reach the nodes whose neighbours also had to join.</summary>
    private const int JoiningRounds = 6;

    /// <summary>
    /// Row i of the graph has the weights of i's couplings, and <paramref name="least"/>[i] is the least that it finds strong. Aggregates
    /// grow only along couplings that both ends find strong, so that none spans a jump in the coefficients.
    /// </summary>
    public static Aggregation Form(SparseRows graph, double[] least)
    {
        var of = new int[graph.Order];
        Array.Fill(of, None);
        var count = GatherNeighbourhoods(graph, least, of);
        Join(graph, least, of);
        for (var round = 1; round < JoiningRounds; round++)
        {
            if (!Join(graph, least: null, of))
                break;
        }

        // A node that has couplings, and has found no aggregate, is one by itself.
        for (var i = 0; i < of.Length; i++)
        {
            if (of[i] == None && graph.Length(i) > 0)
                of[i] = count++;
        }

        return new Aggregation(of, count);
    }

    /// <summary>Each node whose mutually strong neighbours are all still free forms an aggregate with them. Returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int GatherNeighbourhoods(SparseRows graph, double[] least, int[] of)
    {
        var (starts, columns, weights) = graph;
        var count = 0;
        for (var i = 0; i < of.Length; i++)
        {
            if (of[i] != None || !HasFreeNeighbourhood(graph, least, of, i))
                continue;
            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                if (weights[k] >= least[columns[k]])
                    of[columns[k]] = count;
            }

            of[i] = count++;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasFreeNeighbourhood(SparseRows graph, double[] least, int[] of, int node)
    {
        var hasNeighbour = false;
        for (var k = graph.Starts[node]; k < graph.Starts[node + 1]; k++)
        {
            if (!(graph.Values[k] >= least[graph.Columns[k]]))
                continue;
            if (of[graph.Columns[k]] != None)
                return false;
            hasNeighbour = true;
        }

        return hasNeighbour;
    }

    /// <summary>
    /// Each free node joins the neighbour that it depends on most: given <paramref name="least"/>, only one that finds it strong too.
    /// False if none could.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Join(SparseRows graph, double[]? least, int[] of)
    {
        var (starts, columns, weights) = graph;
        int[] before = [.. of];
        var hasJoined = false;
        for (var i = 0; i < of.Length; i++)
        {
            var best = 0.0;
            for (var k = starts[i]; before[i] == None && k < starts[i + 1]; k++)
            {
                var isOpen = before[columns[k]] != None && (least is null || weights[k] >= least[columns[k]]);
                if (!(isOpen && weights[k] > best))
                    continue;
                best = weights[k];
                of[i] = before[columns[k]];
                hasJoined = true;
            }
        }

        return hasJoined;
    }
}
