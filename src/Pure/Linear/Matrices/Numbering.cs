using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// The order in which a solve keeps its unknowns, chosen from the matrix's pattern alone to make the product fast. Callers never see it.
/// </summary>
/// <param name="Rows">The caller's row at each place, or null where the two orders are the same.</param>
/// <param name="IsGrouped">Each four rows in turn are one of the <see cref="RowGroups"/>.</param>
internal readonly record struct Numbering(int[]? Rows, bool IsGrouped = false)
{
    /// <summary>Rows are sorted by length within windows of this many, which keeps neighbours near.</summary>
    private const int Window = 512;

    /// <summary>Up to this distance from the diagonal, the entries of x are found in cache anyway.</summary>
    private const int Near = 2048;

    public static Numbering Of(SparseRows a)
    {
        if (a.Order < 64 || DiagonalSlices.Share(a) > 0.5)
            return default;
        int[] rows = [.. Enumerable.Range(0, a.Order)];
        var padded = Padded(a, rows);
        var nearer = IfNearer(a, MeanDistance(a, rows));
        rows = nearer ?? rows;
        if (Grouped(a, rows) is { } grouped)
            return new Numbering(grouped, IsGrouped: true);
        rows = [.. rows.Chunk(Window).SelectMany(window => window.OrderByDescending(a.Length))];
        return nearer is not null || Padded(a, rows) < 0.95 * padded ? new Numbering(rows) : default;
    }

    public int Row(int place) => Rows?[place] ?? place;

    /// <summary>The place of each of the caller's rows.</summary>
    public int[] Places(int order)
    {
        var places = new int[order];
        for (var place = 0; place < order; place++)
            places[Row(place)] = place;
        return places;
    }

    /// <summary>A caller's vector in the solve's order. It is the same array if the orders are the same.</summary>
    public double[] Inward(double[] vector) => Rows is null ? vector : Inward(vector, new double[vector.Length]);

    public double[] Outward(double[] vector) => Rows is null ? vector : Outward(vector, new double[vector.Length]);

    public double[] Inward(double[] vector, double[] into)
    {
        for (var place = 0; place < into.Length; place++)
            into[place] = vector[Row(place)];
        return into;
    }

    public double[] Outward(double[] vector, double[] into)
    {
        for (var place = 0; place < into.Length; place++)
            into[Row(place)] = vector[place];
        return into;
    }

    /// <summary>
    /// A group loads each entry of x once for four rows, but stores zeros. They cost more once the matrix outgrows the cache.
    /// </summary>
    private static int[]? Grouped(SparseRows a, int[] rows)
    {
        if (a.Columns.Length < 10L * a.Order)
            return null;
        var groups = new RowGroups(a).Form(rows);
        if (a.Columns.Length < (a.Columns.Length < 1 << 20 ? 1.8 : 3) * groups.Sum(group => (double)group.Width))
            return null;
        var sorted = groups.SkipLast(1).Chunk(Window / RowGroups.Size).SelectMany(window => window.OrderByDescending(group => group.Width));
        return [.. sorted.Append(groups[^1]).SelectMany(group => group.Rows)];
    }

    private static long Padded(SparseRows a, int[] rows) => rows.Chunk(SlicedRows.Height).Sum(slice => (long)slice.Max(a.Length));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanDistance(SparseRows a, int[] rows)
    {
        var places = new Numbering(rows).Places(a.Order);
        var total = 0.0;
        for (var row = 0; row < a.Order; row++)
        {
            var place = places[row];
            var sum = 0L;
            foreach (var column in a.ColumnsOf(row))
                sum += Math.Abs(places[column] - place);
            total += sum;
        }

        return total / Math.Max(1, a.Columns.Length);
    }

    /// <summary>Cuthill and McKee's level order, if it halves a mean distance from the diagonal that is too long for the cache.</summary>
    private static int[]? IfNearer(SparseRows a, double distance)
    {
        if (distance <= Near)
            return null;

        // A first sweep finds a far node, from which the levels are narrow.
        var levels = BreadthFirst(a, BreadthFirst(a, Enumerable.Range(0, a.Order)).Reverse());
        return MeanDistance(a, levels) < distance / 2 ? levels : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] BreadthFirst(SparseRows a, IEnumerable<int> roots)
    {
        var order = new int[a.Order];
        var isSeen = new bool[a.Order];
        var count = 0;
        var done = 0;
        foreach (var root in roots)
        {
            Visit(root);
            for (; done < count; done++)
            {
                foreach (var column in a.ColumnsOf(order[done]))
                    Visit(column);
            }
        }

        return order;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Visit(int row)
        {
            if (isSeen[row])
                return;
            isSeen[row] = true;
            order[count++] = row;
        }
    }
}
