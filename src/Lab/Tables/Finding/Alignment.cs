using System.Collections.Immutable;

namespace CgFunctional.Lab.Tables;

/// <summary>Whether each cell of data stands under its own heading. A row with a cell too many or too few shifts the rest.</summary>
internal sealed class Alignment
{
    private readonly Layout layout;
    private readonly int[] data;
    private readonly TableContent content;
    private readonly int width;

    // Most tables have no long or short row, and never need these.
    private readonly Lazy<int> endOfValues;
    private readonly Lazy<bool> lastValueMayBeBlank;

    public Alignment(Layout layout, int[] data, TableContent content)
    {
        this.layout = layout;
        this.data = data;
        this.content = content;
        width = Width();
        endOfValues = new(() => data.Max(index => EndOfValues(Rows[index])));
        lastValueMayBeBlank = new(() => Pattern.Places[^1] == width - 1 && data.Any(index => EndsInBlank(Rows[index])));
    }

    private ImmutableArray<Row> Rows => layout.Grid.Rows;

    private RowPattern Pattern => layout.Pattern;

    /// <summary>The first thing that is out of line, in words, or null.</summary>
    public string? Fault() => HeaderFault() ?? QuoteFault() ?? RowFault() ?? CutNumber();

    private static bool IsBareWhole(Cell cell) => cell is { Kind: CellKind.Number, Mark: MarkShown.None, IsQuoted: false };

    /// <summary>The header's, unless every row is longer, as when each ends in a separator.</summary>
    private int Width()
    {
        var typical = Pattern.Example.Count;
        var headings = layout.Header?.Headings.Length ?? typical;
        return headings >= typical || data.Any(index => Rows[index].Count == headings) ? headings : typical;
    }

    private string? HeaderFault()
    {
        if (layout.Header is not { Fit: HeaderFit.Misfit } header)
            return null;
        var headings = header.Headings.Count(heading => heading.Length > 0);
        return $"line {Pattern.Example.Line}: there are {Pattern.Example.Width} cells under the {headings} headings of line {Rows[header.Row].Line}. "
            + "Give each column one heading, quote any cell that holds the separator, or name the header's line with --header (0 for none).";
    }

    private string? QuoteFault()
    {
        var open = layout.Grid.OpenQuotes;
        var line = open.Count == 0 ? 0 : data.Select(index => Rows[index].Line).FirstOrDefault(open.Contains);
        return line > 0 ? $"line {line}: a quote opens here, and does not close at the end of its cell." : null;
    }

    private string? RowFault()
    {
        foreach (var index in data)
        {
            ref readonly var row = ref Rows.ItemRef(index);
            if (row.Count > width && !HasOnlyNotesToSpare(row))
                return Uneven(row, "Quote any cell that holds the separator");
            if (row.Count < width && FillsSpacer(row))
                return Uneven(row, "Put one tab between cells");
            if (row.Count < width && HidesGap(row))
                return Uneven(row, "Write NA for a missing value");
        }

        return null;
    }

    private string Uneven(in Row row, string remedy) =>
        $"line {row.Line}: there are {row.Count} cells, but the table has {width} columns. {remedy}, or leave the line out with --skip {row.Lines}.";

    /// <summary>No number has been pushed past the last column of values, or into it where it was empty, and no text into any.</summary>
    private bool HasOnlyNotesToSpare(in Row row)
    {
        if (content == TableContent.Records)
            return row.Width <= width;
        foreach (var cell in row.Cells[Math.Min(Pattern.Places[^1] + 1, width)..])
        {
            if (cell.IsValue || cell.Kind == CellKind.Missing)
                return false;
        }

        return Pattern.ValuesIn(row) == Pattern.Places.Length && !lastValueMayBeBlank.Value;
    }

    /// <summary>Between spaces, a short row may lack only the notes at its end.</summary>
    private bool HidesGap(in Row row) =>
        layout.Grid.Separator.HidesBlanks() && (row.Count < endOfValues.Value || Pattern.HasTextForValue(row));

    /// <summary>Where two tabs part the headings, a long cell may be followed by only one.</summary>
    private bool FillsSpacer(Row row) =>
        layout is { Grid.Separator: Separator.Tab, Header: { } header }
        && Enumerable
            .Range(1, row.Count - 1)
            .Any(place => header[place].Length == 0 && row[place].IsValue && !Pattern.Example[place].IsValue);

    private bool EndsInBlank(in Row row) => row.Count == width && row[width - 1].Kind == CellKind.Blank;

    private int EndOfValues(in Row row)
    {
        var end = Math.Min(row.Count, width);
        while (end > 0 && !row[end - 1].IsValue)
            end--;
        return end;
    }

    /// <summary>
    /// Rows may lack their last cells. But if every longer one ends in two whole numbers, those may be one, with a comma in it.
    /// </summary>
    private string? CutNumber()
    {
        var couldBeCut = layout.Grid.Separator == Separator.Comma && content != TableContent.Records && width >= 3;
        if (!couldBeCut || !data.Any(index => Rows.ItemRef(index).Count == width - 1))
            return null;
        var full = data.Select(index => Rows[index]).Where(row => row.Count == width).ToList();
        if (full.Count == 0 || !full.TrueForAll(row => IsBareWhole(row[width - 2]) && IsBareWhole(row[width - 1])))
            return null;
        var pair = Names.Shorten($"{full[0].Content(width - 2)},{full[0].Content(width - 1)}");
        return $"line {full[0].Line}: '{pair}' is ambiguous, since other lines have a cell fewer. "
            + "Quote it if it is one number, or end those lines with a comma if it is two.";
    }
}
