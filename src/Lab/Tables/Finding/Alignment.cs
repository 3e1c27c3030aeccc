namespace CgFunctional.Lab.Tables;

/// <summary>Whether each cell of data stands under its own heading. A row with a cell too many or too few shifts the rest.</summary>
internal static class Alignment
{
    /// <summary>The first thing that is out of line, in words, or null.</summary>
    public static string? Fault(Layout layout, IReadOnlyList<int> data, TableContent content)
    {
        var rows = layout.Grid.Rows;
        var example = layout.Pattern.Example;
        if (layout.Header is { Fit: HeaderFit.Misfit } header)
        {
            var line = rows[header.Row].Line;
            return $"line {example.Line}: there are {example.Width} cells under the {rows[header.Row].Width} headings of line {line}. "
                + "Give each column one heading, or name the header's line with --header (0 for none).";
        }

        var width = layout.Header?.Fit is null ? example.Count : Math.Max(layout.Header.Headings.Length, example.Count);
        var valuesEnd = layout.Grid.Separator.HidesBlanks()
            ? data.Select(index => EndOfValues(rows[index], width)).DefaultIfEmpty().Max()
            : 0;
        foreach (var index in data)
        {
            var row = rows[index];
            if (row.HasOpenQuote)
                return $"line {row.Line}: a quote opens here, and does not close at the end of its cell.";
            var isLong = row.Count > width && !HasOnlyNotesToSpare(row, layout.Pattern, width, content);
            var isShort = row.Count < width && (row.Count < valuesEnd || (valuesEnd > 0 && layout.Pattern.HasTextForValue(row)));
            if (isLong || isShort)
                return $"line {row.Line}: there are {row.Count} cells, but the table has {width} columns. {Remedy(row, layout, isLong)}";
        }

        return null;
    }

    private static int EndOfValues(in Row row, int width)
    {
        var end = Math.Min(row.Count, width);
        while (end > 0 && !row[end - 1].IsValue)
            end--;
        return end;
    }

    /// <summary>No number has been pushed past the last column of values, and no text into one.</summary>
    private static bool HasOnlyNotesToSpare(in Row row, RowPattern pattern, int width, TableContent content)
    {
        if (content == TableContent.Records)
            return row.Width <= width;
        foreach (var cell in row.Cells[(pattern.Places[^1] + 1)..])
        {
            if (cell.IsValue || cell.Kind == CellKind.Missing)
                return false;
        }

        return !pattern.HasTextForValue(row) && pattern.ValuesIn(row) == pattern.Places.Length;
    }

    private static string Remedy(in Row row, Layout layout, bool isLong)
    {
        var mend =
            !isLong ? "Write NA for a missing value"
            : layout.Grid.Separator == Separator.Comma ? "Quote any cell that holds a comma"
            : "Quote any cell that holds the separator";
        return $"{mend}, or leave the line out with --skip {row.Lines}.";
    }
}
