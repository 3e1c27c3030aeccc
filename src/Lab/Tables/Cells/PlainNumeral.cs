using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>
/// Nearly every number is a sign, digits, perhaps one mark and perhaps an exponent. This reads those in one pass, and agrees with
/// <see cref="Numeral"/> on all that it accepts.
/// </summary>
internal static class PlainNumeral
{
    /// <summary>So many digits make a whole number that a double holds exactly.</summary>
    private const int MostExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The length of the plain number that begins the text, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Scan(ReadOnlySpan<char> text, bool takesComma, out MarkShown mark)
    {
        mark = MarkShown.None;
        var start = text is ['-', ..] ? 1 : 0;
        var end = EndOfDigits(text, start);
        if (end == start)
            return 0;
        var couldBeThousands = end - start <= 3 && text[start] != '0';
        var point = end;
        if (end + 1 < text.Length && (text[end] == '.' || (takesComma && text[end] == ',')) && char.IsAsciiDigit(text[end + 1]))
            end = EndOfDigits(text, end + 1);
        var length = EndOfExponent(text, end);
        if (end > point)
            mark = MarkOf(text[point], isInDoubt: couldBeThousands && length == end && end - point == 4);
        return length <= Numeral.Longest ? length : 0;
    }

    /// <summary>
    /// For up to 15 digits with at most the decimal mark among them. Both they and the power of ten are then exact, so their quotient is
    /// rounded correctly (Clinger, "How to read floating point numbers accurately").
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryValue(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        var digits = text is ['-', ..] ? text[1..] : text;
        if (digits.Length > MostExactDigits || digits is not [>= '0' and <= '9', ..])
            return false;
        var whole = 0L;
        var places = 0;
        for (var at = 0; at < digits.Length; at++)
        {
            if (char.IsAsciiDigit(digits[at]))
                whole = 10 * whole + (digits[at] - '0');
            else if (digits[at] == decimalMark && places == 0 && at + 1 < digits.Length)
                places = digits.Length - at - 1;
            else
                return false;
        }

        var size = whole / PowersOfTen[places];
        value = digits.Length < text.Length ? -size : size;
        return true;
    }

    private static MarkShown MarkOf(char mark, bool isInDoubt) =>
        mark == '.'
            ? (isInDoubt ? MarkShown.PointOrThousands : MarkShown.Point)
            : (isInDoubt ? MarkShown.CommaOrThousands : MarkShown.Comma);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfDigits(ReadOnlySpan<char> text, int at)
    {
        while ((uint)at < (uint)text.Length && char.IsAsciiDigit(text[at]))
            at++;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfExponent(ReadOnlySpan<char> text, int at)
    {
        if (at + 1 >= text.Length || text[at] is not ('e' or 'E'))
            return at;
        var start = at + (text[at + 1] is '+' or '-' ? 2 : 1);
        var end = EndOfDigits(text, start);
        return end - start is >= 1 and <= 3 ? end : at;
    }
}
