using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>Groups of four rows with much the same columns, as the unknowns of one finite element node have.</summary>
internal sealed class RowGroups
{
    public const int Size = 4;

    /// <summary>Neighbours tried for each place in a group, which keeps the work linear in the entries.</summary>
    private const int Tried = 16;

    private const int LongestRatio = 8;

    private readonly SparseRows a;
    private readonly bool[] isTaken;

    /// <summary>The columns of the group that is being formed.</summary>
    private readonly List<int> columns = [];

    /// <summary>For each column, the number of the last group that has it, from 1.</summary>
    private readonly int[] seenIn;
    private int group;

    public RowGroups(SparseRows a)
    {
        this.a = a;
        isTaken = new bool[a.Order];
        seenIn = new int[a.Order];
    }

    /// <summary>The work so far.</summary>
    public long EntriesWeighed { get; private set; }

    /// <summary>Each row not yet taken gathers the neighbours that add least to its columns. Only the last group can be short.</summary>
    public List<(int[] Rows, int Width)> Form(int[] order)
    {
        var groups = new List<(int[], int)>();
        var next = 0;
        for (var left = a.Order; left > 0; left -= Size)
        {
            var rows = new int[Math.Min(Size, left)];
            group++;
            columns.Clear();
            for (var member = 0; member < rows.Length; member++)
            {
                while (isTaken[order[next]])
                    next++;
                rows[member] = BestNeighbour() ?? order[next];
                Take(rows[member]);
            }

            groups.Add((rows, columns.Count));
        }

        return groups;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? BestNeighbour()
    {
        int? best = null;
        var least = int.MaxValue;
        var tried = 0;
        for (var k = 0; k < columns.Count && tried < Tried; k++)
        {
            // A far longer row would be mostly new columns, and a dense one would be weighed for every group.
            if (isTaken[columns[k]] || a.Length(columns[k]) > LongestRatio * columns.Count)
                continue;
            tried++;
            var cost = CostOf(columns[k]);
            if (cost >= least)
                continue;
            best = columns[k];
            least = cost;
        }

        return best;
    }

    /// <summary>A new column stores zeros in the other rows, and a shared one fills a zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CostOf(int row)
    {
        var cost = 0;
        EntriesWeighed += a.Length(row);
        foreach (var column in a.ColumnsOf(row))
            cost += seenIn[column] == group ? -1 : 2;
        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(int row)
    {
        isTaken[row] = true;
        foreach (var column in a.ColumnsOf(row))
        {
            if (seenIn[column] != group)
                columns.Add(column);
            seenIn[column] = group;
        }
    }
}
