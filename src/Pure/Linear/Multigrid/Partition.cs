using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>Items in groups that can be merged: Tarjan's disjoint sets.</summary>
internal sealed class Partition(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    /// <summary>The connected pieces of a graph.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Partition OfPieces(SparseRows graph)
    {
        var pieces = new Partition(graph.Order);
        for (var i = 0; i < graph.Order; i++)
        {
            foreach (var j in graph.ColumnsOf(i))
                pieces.Merge(i, j);
        }

        return pieces;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Merge(int i, int j)
    {
        var first = Root(i);
        var second = Root(j);
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }

    /// <summary>The group of each item, numbered from 0, and the number of groups.</summary>
    public (int[] Of, int Count) Groups()
    {
        var of = new int[parents.Length];
        var groups = 0;
        for (var i = 0; i < of.Length; i++)
            of[i] = parents[i] == i ? groups++ : of[parents[i]];
        return (of, groups);
    }

    /// <summary>The first item of a group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Root(int i)
    {
        while (parents[i] != i)
            i = parents[i] = parents[parents[i]];
        return i;
    }
}
