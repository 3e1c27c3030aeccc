namespace CgFunctional.Lab.Tables;

/// <summary>Some columns of measurements as numbers, in the rows where none of them lacks a value.</summary>
/// <param name="Values">For each column that was asked for.</param>
/// <param name="Lines">The line of each row.</param>
/// <param name="Missing">How many rows were left out.</param>
/// <param name="Account">How the file was read.</param>
internal sealed record CompleteRows(double[][] Values, int[] Lines, int Missing, TableAccount Account)
{
    /// <summary>Loggers write these for a missing value.</summary>
    private static readonly double[] Sentinels = [-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999, 9.9e37, 9.91e37];

    /// <param name="table">The table.</param>
    /// <param name="columns">Those that are needed.</param>
    /// <param name="outcomes">Those among them that were measured, so that a time there is a duration.</param>
    public static CompleteRows Of(Table table, IReadOnlyList<Column> columns, IReadOnlyList<Column> outcomes)
    {
        var byKind = columns.Distinct().ToLookup(column => column.Kind == ColumnKind.Moments || CompactDates.AreIn(column));
        List<ColumnValues> read = [.. byKind[false].Select(NumberColumn.Read), .. TimeColumns.Read(byKind[true], outcomes)];
        read.ForEach(NumberColumn.RequireFinite);
        if (table.Options.MissingMarkers.IsEmpty)
            read.ForEach(RequireNoSentinel);
        Dictionary<int, string> leftOut = [];
        foreach (var each in read)
            AddGaps(each, leftOut);
        int[] kept = [.. Enumerable.Range(0, table.RowCount).Where(row => !leftOut.ContainsKey(row))];
        double[] Kept(double[] all) => leftOut.Count == 0 ? all : Array.ConvertAll(kept, row => all[row]);
        return new CompleteRows(
            [.. columns.Select(column => Kept(read.First(each => each.Column == column).Values))],
            Array.ConvertAll(kept, row => table[row].Line),
            leftOut.Count,
            TableAccount.Of(table, read.SelectMany(each => each.Notes), leftOut)
        );
    }

    private static void AddGaps(ColumnValues read, Dictionary<int, string> leftOut)
    {
        var column = read.Column;
        for (var row = 0; row < read.Values.Length; row++)
        {
            if (double.IsNaN(read.Values[row]))
                leftOut.TryAdd(row, $"{column.Title} is {(column.Span(row).IsEmpty ? "empty" : $"'{Names.Shorten(column.Text(row))}'")}");
        }
    }

    /// <summary>Such a number is in doubt if no other is half as large.</summary>
    private static void RequireNoSentinel(ColumnValues read)
    {
        var row = read.Values.AsSpan().IndexOfAny(Sentinels);
        if (row < 0)
            return;
        var sentinel = read.Values[row];
        if (!read.Values.Any(value => value != sentinel && Math.Abs(value / sentinel) > 0.5))
        {
            throw read.Column.Error(
                row,
                $"is ambiguous. It marks a missing value with --missing={read.Column.Text(row)}, and is a measurement with --missing none."
            );
        }
    }
}
