using System.Collections;
using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Tables;

/// <summary>What a header says for a separator, least first.</summary>
internal enum Support
{
    None,

    /// <summary>It fits, but with allowances, or is one word over one column.</summary>
    Weak,

    /// <summary>It is parted just as the data are.</summary>
    Strong,
}

/// <summary>
/// How much sense one separator makes of a file. Nearly any separator yields some table, so readings are judged by comparison.
/// </summary>
/// <param name="Table">The reading.</param>
/// <param name="CleanLines">The lines that it makes whole rows of, with no numbers left glued together.</param>
/// <param name="CleanCount">How many those are.</param>
/// <param name="KnownHeadings">The headings that the caller knows.</param>
/// <param name="HeaderSupport">What its header says for it.</param>
internal sealed partial record Merit(Table Table, BitArray CleanLines, int CleanCount, int KnownHeadings, Support HeaderSupport)
{
    /// <summary>No other separator could do better, or as well with other cells.</summary>
    public bool IsFlawless =>
        HeaderSupport == Support.Strong
        && CleanCount == Table.RowCount + Table.Layout.Roles.AsSpan().Count(LineRole.Summary)
        && 2 * CleanCount > CleanLines.Length
        && Table.Columns.All(column => column.Heading.Length > 0);

    public static Merit Of(Table table, int lineCount)
    {
        var lines = new BitArray(lineCount);
        var count = 0;
        var layout = table.Layout;
        for (var index = 0; index < layout.Roles.Length; index++)
        {
            ref readonly var row = ref layout.Grid.Rows.ItemRef(index);
            if (layout.Roles[index] is not (LineRole.Data or LineRole.Summary) || !IsClean(row, layout.Pattern))
                continue;
            for (var line = row.Lines.From; line <= row.Lines.To; line++)
            {
                count += lines[line - 1] ? 0 : 1;
                lines[line - 1] = true;
            }
        }

        var known = table.Columns.Count(column => column.Heading.Length > 0 && table.Need.Knows(column.Heading));
        return new Merit(table, lines, count, known, SupportOf(table, known));
    }

    /// <summary>Whether the other reading can be dropped. Where each has something in its favour, both stay.</summary>
    public bool Beats(Merit other)
    {
        if (other.KnownHeadings > KnownHeadings)
            return false;
        var onlyHere = CountLacking(other);
        var onlyThere = other.CountLacking(this);

        // A title or a footer may pass for a row or two, but a wrong separator spoils most rows.
        if (2 * other.CleanCount <= CleanCount && 2 * CleanCount > other.Table.RowCount && onlyHere > 1)
            return true;
        if (onlyHere > 2 * onlyThere)
            return HeaderSupport >= other.HeaderSupport;
        return onlyThere == 0 && (HeaderSupport > other.HeaderSupport || (HeaderSupport == other.HeaderSupport && IsStronger(other)));
    }

    [GeneratedRegex(@"^[^\s,;:]+( ?[(\[].*|, .*)?$")]
    private static partial Regex OneWordAndUnit();

    private static Support SupportOf(Table table, int known)
    {
        if (table.Layout.Header is not { Fit: > HeaderFit.Misfit } header)
            return Support.None;

        // A formula that uses none of the headings says nothing for them.
        if (known == 0 && table.Need.Content == TableContent.Measurements)
            return Support.None;
        if (table.Columns.Length > 1)
            return header.Fit == HeaderFit.Exact || IsCommentPartedAlike(header, table) ? Support.Strong : Support.Weak;

        // Above one column, several words may as well be a title.
        var isOneWord = table.Columns is [var only] && OneWordAndUnit().IsMatch(only.Heading);
        return isOneWord && header.Fit > HeaderFit.Doubtful ? Support.Weak : Support.None;
    }

    private static bool IsCommentPartedAlike(Header header, Table table)
    {
        var row = table.Layout.Grid.Rows[header.Row];
        return Asides.MarkOf(row.Text.TrimStart()) is not null && row.Width >= table.Layout.Pattern.Example.Width;
    }

    private static bool IsClean(in Row row, RowPattern pattern)
    {
        if (row.Count != pattern.Example.Count)
            return false;
        foreach (var cell in row.Cells)
        {
            if (cell is { Kind: CellKind.Text, IsQuoted: false } && IsGlued(row.Span(cell)))
                return false;
        }

        return !pattern.HasTextForValue(row);
    }

    /// <summary>
    /// A label may hold a number, as Run 12 does. It does not hold two, nor one beside a separator that is seldom in a cell.
    /// </summary>
    private static bool IsGlued(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyInRange('0', '9'))
            return false;
        var hasGap = text.Contains("  ", StringComparison.Ordinal) || text.Contains(" \"", StringComparison.Ordinal);
        return hasGap || text.ContainsAny("	;|") || text[^1] == ',' || ValuesIn(text) > 1;
    }

    private static int ValuesIn(ReadOnlySpan<char> text)
    {
        var values = 0;
        foreach (var range in text.SplitAny(" ,"))
        {
            var piece = text[range];
            if (!piece.IsEmpty && !char.IsLetter(piece[0]) && Cell.At(piece, 0, piece.Length).IsValue)
                values++;
        }

        return values;
    }

    private int CountLacking(Merit other) =>
        Enumerable.Range(0, CleanLines.Length).Count(line => CleanLines[line] && !other.CleanLines[line]);

    /// <summary>Between tabs, a space belongs to its cell.</summary>
    private bool IsStronger(Merit other) =>
        Table.Separator == Separator.Tab && Table.Columns.Length > 1 && other.Table.Separator == Separator.Spaces;
}
