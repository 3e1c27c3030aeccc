namespace CgFunctional.Pure.Linear;

/// <summary>The places below the diagonal that an incomplete factor may use, with zeros for values.</summary>
internal static class FillPattern
{
    public const int MostEntries = 200_000_000;

    /// <summary>Within the band, from each row's first entry on: nothing to the left of that can fill.</summary>
    public static SparseRows OfBand(SparseRows a, int bandwidth)
    {
        RequireSize(Enumerable.Range(0, a.Order).Sum(row => (long)row - First(row)), nameof(bandwidth));
        return Build(a.Order, (row, columns) => columns.AddRange(Enumerable.Range(First(row), row - First(row))));

        int First(int row)
        {
            var place = a.ColumnsOf(row).IndexOfAnyInRange(Math.Max(0, row - bandwidth), row);
            return place >= 0 ? a.ColumnsOf(row)[place] : row;
        }
    }

    /// <summary>
    /// The entries of A have level 0, and eliminating two of levels p and q fills a place at level p + q + 1. A hub would fill the whole
    /// factor, and so fills nothing.
    /// </summary>
    public static SparseRows OfLevel(SparseRows a, int fill) =>
        fill == 0
            ? Build(a.Order, (row, columns) => columns.AddRange(BelowDiagonal(a, row)))
            : Build(a.Order, new Elimination(a, fill).AppendRow);

    private static ReadOnlySpan<int> BelowDiagonal(SparseRows a, int row)
    {
        var place = a.ColumnsOf(row).BinarySearch(row);
        return a.ColumnsOf(row)[..(place >= 0 ? place : ~place)];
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

    /// <summary>Symbolic elimination, a row at a time, that keeps the places up to a level of fill.</summary>
    private sealed class Elimination(SparseRows a, int fill)
    {
        /// <summary>The places of the earlier rows that can still cause fill.</summary>
        private readonly List<(int Row, int Level)>?[] byColumn = new List<(int, int)>?[a.Order];

        /// <summary>One more than the level of each place in the current row, and 0 where there is none.</summary>
        private readonly int[] levels = new int[a.Order];
        private readonly PriorityQueue<int, int> pending = new();

        public void AppendRow(int row, List<int> columns)
        {
            foreach (var column in BelowDiagonal(a, row))
                Reach(column, 0);
            while (pending.TryDequeue(out var column, out _))
            {
                var level = levels[column] - 1;
                levels[column] = 0;
                if (level < fill && !a.IsHub(column))
                    Eliminate(row, column, level);
                columns.Add(column);
            }

            RequireSize(columns.Count, nameof(fill));
        }

        private void Eliminate(int row, int column, int level)
        {
            var above = byColumn[column] ??= [];
            foreach (var other in above)
            {
                if (level + other.Level < fill)
                    Reach(other.Row, level + other.Level + 1);
            }

            above.Add((row, level));
        }

        private void Reach(int column, int level)
        {
            if (levels[column] == 0)
                pending.Enqueue(column, column);
            if (levels[column] == 0 || levels[column] > level)
                levels[column] = level + 1;
        }
    }
}
