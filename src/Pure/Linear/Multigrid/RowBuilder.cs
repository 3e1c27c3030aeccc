using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Sums entries into sparse rows. Its columns stay in the order in which they first came, which is all that multigrid needs.
/// </summary>
internal sealed class RowBuilder(int width, int capacity)
{
    /// <summary>Where each column was last put. A place before the row's start is from an earlier row.</summary>
    private readonly int[] places = new int[width];
    private int[] columns = GC.AllocateUninitializedArray<int>(capacity + 16);
    private double[] values = GC.AllocateUninitializedArray<double>(capacity + 16);
    private int start;
    private int count;

    /// <summary>The entries of the row so far.</summary>
    public Span<double> Row => values.AsSpan(start..count);

    /// <summary>Builds rows on threads. Each is made by one call, so their number changes no bit.</summary>
    public static SparseRows Build(int rows, int width, long guess, int threads, Action<RowBuilder, int> fill)
    {
        var starts = new int[rows + 1];
        var parts = new RowBuilder[Shares.Count(rows, threads)];
        Shares.Run(rows, threads, (share, from, to) =>
        {
            var part = parts[share] = new RowBuilder(width, (int)Math.Min(guess / (share == 0 ? 1 : parts.Length), 1 << 30));
            for (var row = from; row < to; row++)
            {
                fill(part, row);
                starts[row + 1] = part.count - part.start;
                part.start = part.count;
            }
        });
        for (var row = 0; row < rows; row++)
            starts[row + 1] = checked(starts[row + 1] + starts[row]);
        var whole = parts[0];
        whole.Reserve(starts[^1] - whole.count);
        foreach (var part in parts.Skip(1))
        {
            Array.Copy(part.columns, 0, whole.columns, whole.count, part.count);
            Array.Copy(part.values, 0, whole.values, whole.count, part.count);
            whole.count += part.count;
        }

        return new SparseRows(starts, whole.columns, whole.values);
    }

    public static SparseRows Product(SparseRows a, SparseRows b, int width, long guess, int threads) =>
        Build(a.Order, width, guess, threads, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (row, i) =>
        {
            for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
                row.Add(b, a.Columns[k], a.Values[k]);
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseRows Transpose(SparseRows a, int width)
    {
        var starts = new int[width + 1];
        var count = a.Starts[^1];
        foreach (var column in a.Columns.AsSpan(0, count))
            starts[column + 1]++;
        for (var j = 0; j < width; j++)
            starts[j + 1] += starts[j];
        var next = starts[..width];
        var columns = GC.AllocateUninitializedArray<int>(count);
        var values = GC.AllocateUninitializedArray<double>(count);
        for (var i = 0; i < a.Order; i++)
        {
            for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
            {
                var place = next[a.Columns[k]]++;
                columns[place] = i;
                values[place] = a.Values[k];
            }
        }

        return new SparseRows(starts, columns, values);
    }

    /// <summary>Adds a multiple of a row of another matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(SparseRows b, int row, double factor)
    {
        var from = b.Columns.AsSpan(b.Starts[row]..b.Starts[row + 1]);
        var entries = b.Values.AsSpan(b.Starts[row], from.Length);
        if (count + from.Length >= columns.Length)
            Reserve(count / 2 + from.Length + 1);

        // Whether a column is new is too hard to foretell, so both cases take one path.
        var seen = places;
        var kept = columns;
        var sums = values;
        var first = start;
        var next = count;
        for (var k = 0; k < from.Length; k++)
        {
            ref var place = ref seen[from[k]];
            var isNew = (place - first - 1) >> 31;
            kept[next] = from[k];
            sums[next] = 0;
            next -= isNew;
            place = next & isNew | place & ~isNew;
            sums[place - 1] += factor * entries[k];
        }

        count = next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double value)
    {
        ref var place = ref places[column];
        if (place > start)
        {
            values[place - 1] += value;
            return;
        }

        Append(column, value);
        place = count;
    }

    /// <summary>For a column that the row does not have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int column, double value)
    {
        if (count == columns.Length)
            Reserve(count / 2);
        columns[count] = column;
        values[count] = value;
        count++;
    }

    /// <summary>Keeps the largest of a finished row's entries, which are positive, and keeps their sum.</summary>
    public void Truncate(int most)
    {
        if (count - start <= most)
            return;
        double all = 0;
        double kept = 0;
        for (var k = start; k < count; k++)
        {
            places[columns[k]] = 0;
            all += values[k];
        }

        for (var k = start; k < start + most; k++)
        {
            var best = k;
            for (var other = k + 1; other < count; other++)
                best = values[other] > values[best] ? other : best;
            (values[k], values[best]) = (values[best], values[k]);
            (columns[k], columns[best]) = (columns[best], columns[k]);
            kept += values[k];
        }

        count = start + most;
        foreach (ref var value in Row)
            value *= all / kept;
    }

    private void Reserve(int more)
    {
        if (count + more <= columns.Length)
            return;
        Array.Resize(ref columns, checked(count + more));
        Array.Resize(ref values, count + more);
    }
}
