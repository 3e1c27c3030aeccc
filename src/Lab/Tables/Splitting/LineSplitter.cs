using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>Cuts one record into cells. A quote counts only at the start of a cell, and two quotes inside it are one.</summary>
internal static class LineSplitter
{
    /// <summary>False if a quote is still open at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryAddCells(GridBuilder grid, ReadOnlySpan<char> text, Separator separator)
    {
        for (var start = 0; start <= text.Length; start++)
        {
            start = SkipPadding(text, start, separator);
            if (start == text.Length && separator.HidesBlanks())
                break;
            var end = start + PlainNumeral.Scan(text[start..], takesComma: separator != Separator.Comma, out var mark);
            if (end > start && (end == text.Length || Parts(text[end..], separator)))
                grid.Add(new Cell(start, end - start, CellKind.Number, mark, IsQuoted: false));
            else if (!TryAddCell(grid, text, start, separator, out end))
                return false;
            start = end;
        }

        return true;
    }

    /// <summary>The place of the first quote that is not doubled, or -1.</summary>
    public static int ClosingQuote(ReadOnlySpan<char> text, int from)
    {
        for (var at = from; at < text.Length; at++)
        {
            if (text[at] == '"' && text[++at..] is not ['"', ..])
                return at - 1;
        }

        return -1;
    }

    public static bool EndsCell(ReadOnlySpan<char> text, int at, Separator separator)
    {
        var next = SkipPadding(text, at, separator);
        return next == text.Length || (separator.HidesBlanks() ? next > at : text[next] == separator.Character());
    }

    private static bool TryAddCell(GridBuilder grid, ReadOnlySpan<char> text, int start, Separator separator, out int end)
    {
        var opensQuote = text[start..] is ['"', ..];
        var quote = opensQuote ? ClosingQuote(text, start + 1) : -1;
        if (quote >= 0 && EndsCell(text, quote + 1, separator))
        {
            grid.Add(Cell.At(text, start + 1, quote, isQuoted: true));
            end = separator.HidesBlanks() ? quote : EndOfCell(text, quote, separator);
            return true;
        }

        end = EndOfCell(text, start, separator);
        if (opensQuote && quote < 0)
            return false;
        grid.Add(Cell.At(text, start, end));
        return true;
    }

    /// <summary>Whether the text begins with what surely ends a number's cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Parts(ReadOnlySpan<char> rest, Separator separator) =>
        separator switch
        {
            Separator.Spaces => rest is [' ' or '\t', not ('%' or '€'), ..],
            Separator.Gaps => rest is ['\t', ..] or [' ', ' ', ..],
            _ => rest[0] == separator.Character(),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipPadding(ReadOnlySpan<char> text, int at, Separator separator)
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && separator != Separator.Tab)))
            at++;
        return at;
    }

    private static int EndOfCell(ReadOnlySpan<char> text, int start, Separator separator)
    {
        if (separator.HidesBlanks())
            return EndOfWords(text, start, separator);
        var length = separator.Character() is { } mark ? text[start..].IndexOf(mark) : -1;
        return length < 0 ? text.Length : start + length;
    }

    private static int EndOfWords(ReadOnlySpan<char> text, int start, Separator separator)
    {
        var end = EndOfWord(text, start);
        while (text[end..] is [' ', not (' ' or '\t'), ..])
        {
            var length = separator == Separator.Gaps ? EndOfWord(text, end + 1) - end - 1 : UnitLength(text[(end + 1)..], text[start]);
            if (length == 0)
                break;
            end += 1 + length;
        }

        return end;
    }

    private static int EndOfWord(ReadOnlySpan<char> text, int start)
    {
        var length = text[start..].IndexOfAny(' ', '\t');
        return length < 0 ? text.Length : start + length;
    }

    /// <summary>A unit in brackets stays with its name, and a lone percent or euro sign with its number.</summary>
    private static int UnitLength(ReadOnlySpan<char> rest, char cellStart)
    {
        const int LongestUnit = 30;
        var near = rest[..Math.Min(rest.Length, LongestUnit)];
        var length = near[0] switch
        {
            '(' when char.IsLetter(cellStart) => near.IndexOf(')') + 1,
            '[' when char.IsLetter(cellStart) => near.IndexOf(']') + 1,
            '%' or '€' when cellStart is (>= '0' and <= '9') or '-' => 1,
            _ => 0,
        };
        return rest[length..] is [] or [' ' or '\t', ..] ? length : 0;
    }
}
