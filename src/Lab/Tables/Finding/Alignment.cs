using System.Collections.Immutable;

namespace CgFunctional.Lab.Tables;

/// <summary>Whether each cell of data stands under its own heading. A row with a cell too many or too few shifts the rest.</summary>
internal static class Alignment
{
    /// <summary>The first thing that is out of line, in words, or null.</summary>
    public static string? Fault(Layout layout, int[] data, TableContent content)
    {
        var rows = layout.Grid.Rows;
        var example = layout.Pattern.Example;
        if (layout.Header is { Fit: HeaderFit.Misfit } header)
        {
            var line = rows[header.Row].Line;
            return $"line {example.Line}: there are {example.Width} cells under the {header.Headings.Count(heading => heading.Length > 0)} headings of line {line}. "
                + "Give each column one heading, quote any cell that holds the separator, or name the header's line with --header (0 for none).";
        }

        var width = Width(layout, data);
        var valuesEnd = new Lazy<int>(() => layout.Grid.Separator.HidesBlanks() ? data.Max(index => EndOfValues(rows[index], width)) : 0);

        // Where the last column may be empty, a row that is shifted into it looks whole.
        var canHideShift = new Lazy<bool>(() =>
            content != TableContent.Records && data.Any(index => EndsInBlankValue(rows[index], layout.Pattern, width))
        );
        var hasOpenQuotes = layout.Grid.OpenQuotes.Count > 0;
        foreach (var index in data)
        {
            ref readonly var row = ref rows.ItemRef(index);
            if (hasOpenQuotes && layout.Grid.OpenQuotes.Contains(row.Line))
                return $"line {row.Line}: a quote opens here, and does not close at the end of its cell.";
            var isLong = row.Count > width && (canHideShift.Value || !HasOnlyNotesToSpare(row, layout.Pattern, width, content));
            var isShort =
                row.Count < width && (row.Count < valuesEnd.Value || (valuesEnd.Value > 0 && layout.Pattern.HasTextForValue(row)));
            if (isLong || isShort)
                return $"line {row.Line}: there are {row.Count} cells, but the table has {width} columns. {Remedy(row, layout, isLong)}";
        }

        return layout.Grid.Separator == Separator.Comma && content != TableContent.Records ? CutNumber(rows, data, width) : null;
    }

    /// <summary>The header's, unless every row is longer, as when each ends in a separator.</summary>
    private static int Width(Layout layout, int[] data)
    {
        var typical = layout.Pattern.Example.Count;
        var headings = layout.Header?.Headings.Length ?? typical;
        return headings >= typical || data.Any(index => layout.Grid.Rows[index].Count == headings) ? headings : typical;
    }

    /// <summary>Rows may lack their last cells. But if every longer one ends in two whole numbers, those may be one, with a comma in it.</summary>
    private static string? CutNumber(ImmutableArray<Row> rows, int[] data, int width)
    {
        bool IsWhole(Cell cell) => cell is { Kind: CellKind.Number, Mark: MarkShown.None, IsQuoted: false };
        bool EndsInWholes(Row row) => IsWhole(row[width - 2]) && IsWhole(row[width - 1]);
        if (width < 3 || !data.Any(index => rows.ItemRef(index).Count == width - 1))
            return null;
        var full = data.Select(index => rows[index]).Where(row => row.Count == width).ToList();
        if (full.Count == 0 || !full.TrueForAll(EndsInWholes))
            return null;
        var pair = Names.Shorten($"{full[0].Content(width - 2)},{full[0].Content(width - 1)}");
        return $"line {full[0].Line}: '{pair}' is ambiguous, since other lines have a cell fewer. "
            + "Quote it if it is one number, or end those lines with a comma if it is two.";
    }

    private static bool EndsInBlankValue(in Row row, RowPattern pattern, int width) =>
        row.Count == width && pattern.Places[^1] == width - 1 && row[width - 1].Kind == CellKind.Blank;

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
