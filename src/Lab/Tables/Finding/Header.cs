using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Tables;

/// <summary>How well a line's cells stand over the columns of data, worst first.</summary>
internal enum HeaderFit
{
    /// <summary>It is not known which heading belongs to which column.</summary>
    Misfit,

    /// <summary>They match, but the line may as well be a title, a comment, or keys with their values.</summary>
    Doubtful,

    /// <summary>They match, with allowances: the line is spaced or parted unlike the data, or a column lacks a heading or data.</summary>
    Loose,
    Exact,
}

/// <summary>A line, taken as headings.</summary>
/// <param name="Row">Its place in the grid.</param>
/// <param name="Headings">One for each cell of a row of data, if it fits.</param>
/// <param name="Fit">How well it does.</param>
internal sealed partial record Header(int Row, ImmutableArray<string> Headings, HeaderFit Fit)
{
    private static readonly Separator[] OtherSeparators = [Separator.Gaps, Separator.Comma, Separator.Semicolon, Separator.Spaces];

    /// <param name="grid">The cells.</param>
    /// <param name="index">The row to try.</param>
    /// <param name="pattern">The data below it.</param>
    /// <param name="widest">The width of the widest row of data.</param>
    public static Header Of(Grid grid, int index, RowPattern pattern, int widest)
    {
        var row = grid.Rows[index];
        if (WithoutMark(row, grid.Separator, pattern.Example, widest) is not { } cells)
            return new Header(index, [.. row.Contents()], HeaderFit.Misfit);
        if (IsAsWideAsData(cells, pattern.Example, widest))
            return new Header(index, [.. cells], FitOfMatching(row, pattern, grid.Separator));
        if (HasRowNames(row, cells, pattern, grid.Separator))
            return new Header(index, ["", .. cells], FitOfMatching(row, pattern, grid.Separator));
        if (PartedOtherwise(row, grid.Separator, widest) is { } others)
            return new Header(index, [.. others], IsPartedByGaps(row) ? HeaderFit.Loose : HeaderFit.Doubtful);
        return new Header(
            index,
            [.. cells],
            CoversValues(row, cells, pattern, grid.Separator) ? Weaker(row, pattern, grid.Separator) : HeaderFit.Misfit
        );
    }

    public string this[int place] => place < Headings.Length ? Headings[place] : "";

    /// <summary>Every column of values has a heading of its own. The first may be an index, and lack one.</summary>
    public bool NamesEveryValue(RowPattern pattern)
    {
        var headings = pattern.Places.Select(place => this[place]).ToList();
        var named = headings is ["", _, ..] ? headings[1..] : headings;
        return !named.Contains("") && named.Distinct().Count() == named.Count;
    }

    private static int Width(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static bool IsAsWideAsData(string[] cells, Row example, int widest) =>
        cells.Length == example.Count || Width(cells) == example.Width || Width(cells) == widest;

    /// <summary>
    /// The cells, less a comment's mark or a word such as "Data:" before them. A lone # may instead head a column of row numbers. Before
    /// a comma it would, so where the data have no such column, the answer is null.
    /// </summary>
    private static string[]? WithoutMark(Row row, Separator separator, Row example, int widest)
    {
        var cells = row.Contents();
        if (cells is not [var first, .. var rest])
            return cells;
        var fitsWhole = IsAsWideAsData(cells, example, widest);
        if (Asides.MarkOf(first) is not { } mark)
            return first.EndsWith(':') && !fitsWhole && separator.HidesBlanks() ? rest : cells;
        if (first.TrimStart(mark[0]).Trim() is [_, ..] name)
            return [name, .. rest];
        var isOneSpaceBefore = separator == Separator.Spaces && row[1].Start == End(row[0]) + 1;
        if (fitsWhole && !isOneSpaceBefore && example[0].Mark is MarkShown.None or MarkShown.Exact)
            return cells;
        return separator is Separator.Comma or Separator.Semicolon && IsAsWideAsData(rest, example, widest) ? null : rest;
    }

    private static HeaderFit FitOfMatching(Row row, RowPattern pattern, Separator separator)
    {
        var isComment = Asides.MarkOf(row.Text.TrimStart()) is not null;
        var hasNumbers = row[0].Kind != CellKind.Blank && row.ValueCount > 0;
        var cutsNumber = separator == Separator.Comma && CommaInNumber().IsMatch(row.Text) && row.ValueCount == 0;
        if (isComment || hasNumbers || cutsNumber || (separator == Separator.Spaces && IsSentence(row)))
            return HeaderFit.Doubtful;

        // "Load, kN" may be one heading.
        var isSpacedUnlikeData = separator == Separator.Comma && HasSpacedComma(row) && !HasSpacedComma(pattern.Example);
        return isSpacedUnlikeData ? HeaderFit.Loose : HeaderFit.Exact;
    }

    private static HeaderFit Weaker(Row row, RowPattern pattern, Separator separator) =>
        FitOfMatching(row, pattern, separator) == HeaderFit.Doubtful ? HeaderFit.Doubtful : HeaderFit.Loose;

    private static bool IsPartedByGaps(Row row) =>
        row.Text.Trim().Contains("  ", StringComparison.Ordinal) && Asides.MarkOf(row.Text) is null;

    private static bool HasSpacedComma(Row row) => row.Text.Contains(", ", StringComparison.Ordinal);

    private static bool IsSentence(Row row) => Sentence().IsMatch(row.Text.Trim());

    /// <summary>
    /// R and pandas write no heading above the names of rows. R mostly quotes those names, and pandas indents the header.
    /// </summary>
    private static bool HasRowNames(Row row, string[] cells, RowPattern pattern, Separator separator)
    {
        var example = pattern.Example;
        if (cells.Length == 0 || cells.Length != example.Count - 1 || Width(cells) < cells.Length)
            return false;
        var last = example[example.Count - 1];
        var isQuotedName = example[0].IsQuoted && row[0].IsQuoted && pattern.Places.Any(place => !example[place].IsQuoted);
        var isIndented = separator.HidesBlanks() && row[0].Start > End(example[0]) && End(row[row.Count - 1]) == End(last);

        // Unquoted labels are weaker evidence: a decimal comma also makes a cell too many, as does a last column with no heading.
        var isLabel = example[0].Kind == CellKind.Text && last.IsValue && cells.Length > 1 && separator != Separator.Comma;
        return isQuotedName || isIndented || (isLabel && !IsSentence(row) && !HeadingOfLabels().IsMatch(cells[0]));
    }

    private static int End(Cell cell) => cell.Start + cell.Length;

    /// <summary>As when "Elapsed time   Signal level" or "# x, y" stands over numbers parted by spaces.</summary>
    private static string[]? PartedOtherwise(Row row, Separator separator, int widest)
    {
        if (separator == Separator.Sheet)
            return null;
        var text = row.Text.TrimStart("#%/! \t").ToString();
        var candidates = row.Width == 1 || separator.HidesBlanks() ? OtherSeparators : [Separator.Gaps];
        return candidates.Select(other => Splitter.Split(text, other).Contents()).FirstOrDefault(cells => Width(cells) == widest);
    }

    /// <summary>The last columns, of notes, may lack their headings or their cells.</summary>
    private static bool CoversValues(Row row, string[] cells, RowPattern pattern, Separator separator)
    {
        if (Width(cells) <= pattern.Places[^1] || pattern.Places.Any(place => cells[place].Length == 0))
            return false;
        if (Width(cells) < pattern.Example.Width)
            return pattern.Example[0].IsValue;
        var mayHoldUnits = separator == Separator.Comma && HasSpacedComma(row) && !HasSpacedComma(pattern.Example);
        return !separator.HidesBlanks() && !mayHoldUnits;
    }

    [GeneratedRegex(@"^\p{Lu}\p{Ll}{2,}( \p{Ll}{2,})+$")]
    private static partial Regex Sentence();

    [GeneratedRegex("(id|name|label|sample|group|run)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HeadingOfLabels();

    /// <summary>As in the title "Oven at 21,5 °C".</summary>
    [GeneratedRegex(" [0-9]+,[0-9]")]
    private static partial Regex CommaInNumber();
}
