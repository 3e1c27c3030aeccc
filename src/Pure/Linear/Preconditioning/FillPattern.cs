namespace CgFunctional.Pure.Linear;

/// <summary>The places below the diagonal that an incomplete factor may use, with zeros for values.</summary>
internal static class FillPattern
{
    public const int MostEntries = 200_000_000;

    /// <summary>Within the band, from each row's first entry on: nothing to the left of that can fill.</summary>
    public static SparseRows OfBand(SparseRows a, int bandwidth)
    {
        int First(int row) =>
            a.ColumnsOf(row).IndexOfAnyInRange(Math.Max(0, row - bandwidth), row) is var place and >= 0 ? a.ColumnsOf(row)[place] : row;
        RequireSize(Enumerable.Range(0, a.Order).Sum(row => (long)row - First(row)), nameof(bandwidth));
        return Build(a.Order, (row, columns) => columns.AddRange(Enumerable.Range(First(row), row - First(row))));
    }

    /// <summary>The entries of A have level 0, and eliminating two of levels p and q fills a place at level p + q + 1.</summary>
    public static SparseRows OfLevel(SparseRows a, int fill)
    {
        ReadOnlySpan<int> Below(int row) =>
            a.ColumnsOf(row)[..(a.ColumnsOf(row).BinarySearch(row) is var place && place >= 0 ? place : ~place)];
        if (fill == 0)
            return Build(a.Order, (row, columns) => columns.AddRange(Below(row)));
        var byColumn = new List<(int Row, int Level)>?[a.Order];

        // One more than the level of each place in the current row, and 0 where there is none.
        var levels = new int[a.Order];
        var pending = new PriorityQueue<int, int>();
        void Reach(int column, int level)
        {
            if (levels[column] == 0)
                pending.Enqueue(column, column);
            if (levels[column] == 0 || levels[column] > level)
                levels[column] = level + 1;
        }

        return Build(a.Order, (row, columns) =>
        {
            foreach (var column in Below(row))
                Reach(column, 0);
            while (pending.TryDequeue(out var column, out _))
            {
                var level = levels[column] - 1;
                levels[column] = 0;
                var above = byColumn[column] ??= [];
                for (var k = 0; k < above.Count && level < fill; k++)
                {
                    if (level + above[k].Level < fill)
                        Reach(above[k].Row, level + above[k].Level + 1);
                }

                if (level < fill)
                    above.Add((row, level));
                columns.Add(column);
            }

            RequireSize(columns.Count, nameof(fill));
        });
    }

    private static void RequireSize(long entries, string parameter)
    {
        if (entries > MostEntries)
        {
            Require.That(
                false,
                $"The factor would have more than the limit of {MostEntries:N0} entries. Lower the {parameter}.",
                parameter
            );
        }
    }

    private static SparseRows Build(int order, Action<int, List<int>> appendRow)
    {
        var starts = new int[order + 1];
        var columns = new List<int>();
        for (var row = 0; row < order; row++)
        {
            appendRow(row, columns);
            starts[row + 1] = columns.Count;
        }

        return new SparseRows(starts, [.. columns], new double[columns.Count]);
    }
}
