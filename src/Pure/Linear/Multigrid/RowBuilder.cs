using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Sums entries into sparse rows. Its columns stay in the order in which they first came, which is all that multigrid needs.
/// </summary>
internal sealed class RowBuilder(int width, (int[] Columns, double[] Values) room)
{
    /// <summary>Where each column was last put. A place before the row's start is from an earlier row.</summary>
    private readonly int[] places = new int[width];
    private int[] columns = room.Columns;
    private double[] values = room.Values;
    private int start;
    private int count;

    /// <summary>The entries of the row so far.</summary>
    public Span<double> Row => values.AsSpan(start..count);

    /// <summary>Their columns.</summary>
    public ReadOnlySpan<int> Columns => columns.AsSpan(start..count);

    /// <summary>Begins the next row, and returns the length of this one.</summary>
    public int EndRow()
    {
        var length = count - start;
        start = count;
        return length;
    }

    /// <summary>Empties the row.</summary>
    public void Discard()
    {
        foreach (var column in Columns)
            places[column] = 0;
        count = start;
    }

    /// <summary>Takes in another builder's finished rows, after its own.</summary>
    public void AppendRows(RowBuilder other)
    {
        Reserve(other.count);
        Array.Copy(other.columns, 0, columns, count, other.count);
        Array.Copy(other.values, 0, values, count, other.count);
        count += other.count;
    }

    public SparseRows ToRows(int[] starts) => new(starts, columns, values);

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
            Reserve(count / 2 + 1);
        columns[count] = column;
        values[count] = value;
        count++;
    }

    /// <summary>For a row that was only appended to. Its last entry takes the place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveAt(int index)
    {
        count--;
        columns[start + index] = columns[count];
        values[start + index] = values[count];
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
