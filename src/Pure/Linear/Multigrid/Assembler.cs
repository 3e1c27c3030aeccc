using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>Builds the matrices of one set-up, on its threads and in the arrays of those that it has finished with.</summary>
internal sealed class Assembler(int threads)
{
    private readonly Spares spares = new();

    /// <inheritdoc cref="Spares.Give"/>
    public void Recycle(SparseRows spent) => spares.Give(spent);

    /// <summary>Each row is made by one call, so the threads change no bit. A width of 0 is for rows that are only appended to.</summary>
    public SparseRows Build(int rows, int width, long guess, Action<RowBuilder, int> fill) => Build(rows, width, guess, () => fill);

    /// <summary>R·A·P, a row at a time, so that neither R·A nor A·P is ever stored.</summary>
    public SparseRows Triple(SparseRows r, SparseRows a, SparseRows p) => Build(r.Order, 0, a.Starts[^1], () =>
        {
            var fine = new Accumulator(a.Order);
            var coarse = new Accumulator(r.Order);
            return (row, i) => row.Append(coarse.Multiply(fine.Multiply(r.Row(i), a), p));
        });

    /// <summary>Row g lists the members of group g. An item of a negative group is in none.</summary>
    public SparseRows Members(int[] groups, int count)
    {
        var memberships = Build(groups.Length, 0, groups.Length, (row, i) =>
        {
            if (groups[i] >= 0)
                row.Append(groups[i], 1);
        });
        return Transpose(memberships, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRows Transpose(SparseRows a, int width)
    {
        var starts = new int[width + 1];
        var count = a.Starts[^1];
        foreach (var column in a.Columns.AsSpan(0, count))
            starts[column + 1]++;
        for (var j = 0; j < width; j++)
            starts[j + 1] += starts[j];
        var next = starts[..width];
        var (columns, values) = spares.Take(count);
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

    /// <summary>Each thread asks for a way to fill rows, which may have vectors of its own.</summary>
    private SparseRows Build(int rows, int width, long guess, Func<Action<RowBuilder, int>> filler)
    {
        var starts = new int[rows + 1];
        var parts = new RowBuilder[Shares.Count(rows, threads)];
        var rooms = parts.Select((_, share) => spares.Take((int)Math.Min(guess / (share == 0 ? 1 : parts.Length), 1 << 30))).ToArray();

        // A builder is made on its own thread, so that two do not share a line of the cache.
        Shares.Run(rows, threads, (share, from, to) =>
            Fill(parts[share] = new RowBuilder(width, rooms[share]), filler(), from, to, starts)
        );
        for (var row = 0; row < rows; row++)
            starts[row + 1] = checked(starts[row + 1] + starts[row]);
        foreach (var part in parts.Skip(1))
        {
            parts[0].AppendRows(part);
            Recycle(part.ToRows(starts));
        }

        return parts[0].ToRows(starts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(RowBuilder part, Action<RowBuilder, int> fill, int from, int to, int[] lengths)
    {
        for (var row = from; row < to; row++)
        {
            fill(part, row);
            lengths[row + 1] = part.EndRow();
        }
    }
}
