using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Compressed sparse rows of a square matrix. Each row's columns are in range, ascending and distinct; the kernels rely on it.
/// Only while a product or multigrid is set up, a matrix may be oblong, its columns unsorted, and its arrays longer than needed.
/// </summary>
internal sealed record SparseRows(int[] Starts, int[] Columns, double[] Values)
{
    public int Order => Starts.Length - 1;

    /// <summary>
    /// Sorts entries into rows and sums repeats. With <paramref name="mirror"/>, each entry off the diagonal stands for two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseRows Gather(int order, ReadOnlySpan<(int Row, int Column, double Value)> entries, bool mirror)
    {
        var starts = new int[order + 1];
        foreach (var (row, column, _) in entries)
        {
            starts[row + 1]++;
            starts[column + 1] += mirror && row != column ? 1 : 0;
        }

        for (var i = 0; i < order; i++)
            starts[i + 1] += starts[i];
        var next = starts[..order];
        var columns = new int[starts[order]];
        var values = new double[starts[order]];
        foreach (var (row, column, value) in entries)
        {
            columns[next[row]] = column;
            values[next[row]++] = value;
            if (mirror && row != column)
            {
                columns[next[column]] = row;
                values[next[column]++] = value;
            }
        }

        return Tidy(starts, columns, values);
    }

    /// <summary>Sorts each row and sums repeats, in place.</summary>
    public static SparseRows Tidy(int[] starts, int[] columns, double[] values)
    {
        var kept = 0;
        var from = 0;
        for (var row = 0; row + 1 < starts.Length; row++)
        {
            var to = starts[row + 1];
            if (!IsAscending(columns.AsSpan(from..to)))
                Array.Sort(columns, values, from, to - from);
            for (; from < to; from++)
            {
                if (kept > starts[row] && columns[kept - 1] == columns[from])
                {
                    values[kept - 1] += values[from];
                }
                else
                {
                    columns[kept] = columns[from];
                    values[kept++] = values[from];
                }
            }

            starts[row + 1] = kept;
        }

        return kept == columns.Length ? new SparseRows(starts, columns, values) : new SparseRows(starts, columns[..kept], values[..kept]);
    }

    /// <summary>A copy with each unknown at its place, and the entries of a row in their old order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRows Renumbered(int[] places)
    {
        var starts = new int[Starts.Length];
        for (var row = 0; row < places.Length; row++)
            starts[places[row] + 1] = Length(row);
        for (var place = 0; place < places.Length; place++)
            starts[place + 1] += starts[place];
        var columns = GC.AllocateUninitializedArray<int>(starts[^1]);
        var values = GC.AllocateUninitializedArray<double>(starts[^1]);

        // Scattering the rows, and then mapping the columns, lets many cache misses overlap.
        for (var row = 0; row < places.Length; row++)
        {
            for (int k = Starts[row], at = starts[places[row]]; k < Starts[row + 1]; k++, at++)
            {
                columns[at] = Columns[k];
                values[at] = Values[k];
            }
        }

        foreach (ref var column in columns.AsSpan())
            column = places[column];
        return new SparseRows(starts, columns, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Starts[row]..Starts[row + 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseRow Row(int row) => new(ColumnsOf(row), Values.AsSpan(Starts[row]..Starts[row + 1]));

    public int Length(int row) => Starts[row + 1] - Starts[row];

    /// <summary>
    /// The row is far longer than most, as that of a constraint or a ground is. Work on every two of its entries would outweigh all the rest.
    /// </summary>
    public bool IsHub(int row) => Length(row) > 200 + 20.0 * Starts[^1] / Order;

    public double At(int row, int column)
    {
        var place = ColumnsOf(row).BinarySearch(column);
        return place >= 0 ? Values[Starts[row] + place] : 0;
    }

    public double[] Diagonal() => [.. Enumerable.Range(0, Order).Select(i => At(i, i))];

    private static bool IsAscending(ReadOnlySpan<int> columns)
    {
        for (var k = 1; k < columns.Length; k++)
        {
            if (columns[k - 1] >= columns[k])
                return false;
        }

        return true;
    }
}
