using System.Numerics;
using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>
/// Nearly every number is a sign, digits, perhaps one mark and perhaps an exponent. This reads those in one pass, and agrees with
/// <see cref="Numeral"/> on all that it accepts.
/// </summary>
internal static class PlainNumeral
{
    /// <summary>So many digits fit in 64 bits, as does 5 to the power below.</summary>
    private const int MostDigits = 19;
    private const int MostPlaces = 27;

    private static readonly ulong[] PowersOfFive = FirstPowersOfFive();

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
    /// The nearest double, as the framework's slower parser gives it. False for too many digits or places, or any other mark.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryValue(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        var start = text is ['-', ..] ? 1 : 0;
        var digits = 0UL;
        var point = AppendDigits(text, start, ref digits);
        var end = point < text.Length && text[point] == decimalMark ? AppendDigits(text, point + 1, ref digits) : point;
        var decimals = Math.Max(0, end - point - 1);
        if (point == start || point - start + decimals > MostDigits || EndOfExponent(text, end) < text.Length)
            return false;
        var places = decimals - (end < text.Length ? Exponent(text[(end + 1)..]) : 0);
        if (places is < 0 or > MostPlaces)
            return false;
        var size = places == 0 || digits == 0 ? digits : OverPowerOfTen(digits, places);
        value = start == 0 ? size : -size;
        return true;
    }

    /// <summary>
    /// Divides by 5 to the power in whole numbers, and by 2 to the power in the exponent. The quotient has at least 63 bits, and its last
    /// is set if anything remains, so that it rounds to 53 as the exact one would.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double OverPowerOfTen(ulong digits, int places)
    {
        var divisor = PowersOfFive[places];
        var shift = BitOperations.LeadingZeroCount(digits) + BitOperations.Log2(divisor);
        var (quotient, remainder) = UInt128.DivRem((UInt128)digits << shift, divisor);
        return Math.ScaleB((ulong)quotient | (remainder == 0 ? 0UL : 1UL), -shift - places);
    }

    private static ulong[] FirstPowersOfFive()
    {
        var powers = new ulong[MostPlaces + 1];
        for (var k = 0; k < powers.Length; k++)
            powers[k] = k == 0 ? 1 : 5 * powers[k - 1];
        return powers;
    }

    /// <summary>Returns where they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AppendDigits(ReadOnlySpan<char> text, int at, ref ulong digits)
    {
        for (; (uint)at < (uint)text.Length && char.IsAsciiDigit(text[at]); at++)
            digits = unchecked(10 * digits + (uint)(text[at] - '0'));
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Exponent(ReadOnlySpan<char> text)
    {
        var size = 0UL;
        AppendDigits(text, text[0] is '+' or '-' ? 1 : 0, ref size);
        return text[0] == '-' ? -(int)size : (int)size;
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
