using System.Buffers;
using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>The lines that are no data wherever they stand: blank ones, rules and fences, comments and those that the user skips.</summary>
internal static class Asides
{
    private static readonly string[] CommentMarks = ["#", "%", "//", "*", "!", "@"];

    private static readonly SearchValues<char> RuleCharacters = SearchValues.Create("-=_+:|,; \t");

    /// <summary>Every other row is data, until the table's edges are known.</summary>
    public static LineRole[] Of(Grid grid, TableOptions options, TableContent content)
    {
        var mark = options.CommentMark ?? (content == TableContent.Records ? "" : null);
        var roles = new LineRole[grid.Rows.Length];
        for (var index = 0; index < roles.Length; index++)
            roles[index] = RoleOf(grid.Rows.ItemRef(index), mark, options);
        return roles;
    }

    /// <summary>The usual mark of a comment that begins this text, or null.</summary>
    public static string? MarkOf(ReadOnlySpan<char> text)
    {
        foreach (var mark in CommentMarks)
        {
            if (text.StartsWith(mark))
                return mark;
        }

        return null;
    }

    /// <summary>A comment that is a whole row of data, with the mark run into its label, as in "#S4,4,9.0".</summary>
    public static bool CouldBeLabelled(in Row row, RowPattern pattern)
    {
        var first = row.Span(row.Lead);
        var isRunIn = MarkOf(first) is { } mark && first.Length > mark.Length && first is not ['#', ' ', ..];
        return isRunIn && pattern.HasLabels && row.Count == pattern.Example.Count && pattern.IsPlainData(row);
    }

    /// <summary>As "#4": a label among labels, and a row that was put aside among numbers.</summary>
    public static bool IsNumberedLabel(in Row row) =>
        row.Span(row.Lead) is ['#', _, ..] label && !label[1..].ContainsAnyExceptInRange('0', '9');

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static LineRole RoleOf(in Row row, string? commentMark, TableOptions options)
    {
        foreach (var range in options.Skipped)
        {
            if (range.Contains(row.Line))
                return LineRole.Skipped;
        }

        if (row[0].IsValue && commentMark is null)
            return LineRole.Data;
        if (row.Width == 0 || IsRule(row) || row.Text.StartsWith("```"))
            return LineRole.Blank;
        return IsComment(row, commentMark) ? LineRole.Comment : LineRole.Data;
    }

    private static bool IsRule(in Row row) =>
        !row.Text.ContainsAnyExcept(RuleCharacters)
        && (row.CountOf(CellKind.Text) > 0 || (row.Width > 1 && row.Text.Contains("---", default)));

    private static bool IsComment(in Row row, string? mark)
    {
        if (mark is not null)
            return mark.Length > 0 && row.Text.TrimStart().StartsWith(mark);

        // A spreadsheet fills a cell with # where its number is too wide, and Fortran with *.
        var isOverflow =
            row.Span(0) is [_, _, _, ..] first && !first.ContainsAnyExcept("#*") && row.ValueCount > 0 && row.CountOf(CellKind.Text) == 1;
        return !isOverflow
            && row[0] is { Kind: CellKind.Text, IsQuoted: false }
            && MarkOf(row.Span(0)) is not null
            && !IsNumberedLabel(row);
    }
}
