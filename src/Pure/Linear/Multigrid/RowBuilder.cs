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

    /// <summary>The row so far.</summary>
    public SparseRow Entries
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(columns.AsSpan(start..count), values.AsSpan(start..count));
    }

    /// <summary>Begins the next row, and returns the length of this one.</summary>
    public int EndRow()
    {
        var length = count - start;
        start = count;
        return length;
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
    public void Add(SparseRow row, double factor)
    {
        for (var k = 0; k < row.Columns.Length; k++)
            Add(row.Columns[k], factor * row.Values[k]);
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
    public void Append(int column, double value) => AppendIf(true, column, value);

    /// <summary>The same without a branch, for a condition that is hard to foretell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendIf(bool condition, int column, double value)
    {
        if (count == columns.Length)
            Reserve(count / 2 + 1);
        columns[count] = column;
        values[count] = value;
        count += condition ? 1 : 0;
    }

    /// <summary>For columns that the row does not have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(SparseRow row)
    {
        if (count + row.Columns.Length > columns.Length)
            Reserve(count / 2 + row.Columns.Length);
        row.Columns.CopyTo(columns.AsSpan(count));
        row.Values.CopyTo(values.AsSpan(count));
        count += row.Columns.Length;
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
        foreach (ref var value in values.AsSpan(start..count))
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
