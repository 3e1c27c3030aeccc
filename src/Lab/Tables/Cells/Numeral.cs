using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Text;

namespace CgFunctional.Lab.Tables;

/// <summary>What one number's spelling says about its file's decimal mark.</summary>
internal enum MarkShown : byte
{
    /// <summary>Nothing, as in 850.</summary>
    None,

    /// <summary>As in 0.5 or 1,234,567.</summary>
    Point,

    /// <summary>As in 0,5 or 1.234.567.</summary>
    Comma,

    /// <summary>As in 1.050.</summary>
    PointOrThousands,

    /// <summary>As in 1,050.</summary>
    CommaOrThousands,

    /// <summary>The cell is a workbook's number, and was spelt by us.</summary>
    Exact,
}

/// <summary>A number as it is spelt: a sign, digits with any marks between them, and perhaps a percent sign or a currency.</summary>
internal readonly ref partial struct Numeral
{
    public const int Longest = 400;

    private static readonly SearchValues<char> Bare = SearchValues.Create("0123456789.,+-eE");
    private static readonly SearchValues<char> BareOrSeparator = SearchValues.Create("0123456789.,+-eE ;\t");

    private readonly ReadOnlySpan<char> mantissa;
    private readonly ReadOnlySpan<char> exponent;
    private readonly bool isNegative;

    private Numeral(ReadOnlySpan<char> mantissa, ReadOnlySpan<char> exponent, bool isNegative, MarkShown mark, string unit)
    {
        this.mantissa = mantissa;
        this.exponent = exponent;
        this.isNegative = isNegative;
        Mark = mark;
        Unit = unit;
    }

    public MarkShown Mark { get; }

    /// <summary>"%", a currency, or nothing.</summary>
    public string Unit { get; }

    public static bool TryRead(ReadOnlySpan<char> text, out Numeral numeral)
    {
        numeral = default;
        if (text.Length is 0 or > Longest)
            return false;
        if (!text.ContainsAnyExcept(Bare))
            return TryReadSigned(text, "", out numeral);
        var plain = Ascii.IsValid(text) ? text : Typography.Plain(text.ToString());
        return TryReadSigned(plain.TrimStart('\''), "", out numeral) || TryReadWithUnit(plain, out numeral);
    }

    /// <summary>The value of a cell that is known to be a number. Percent is read as a fraction, as a spreadsheet does.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="decimalMark">The file's mark, for a number such as 1.050 that does not show its own.</param>
    /// <param name="unit">"%", a currency, or nothing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ValueOf(ReadOnlySpan<char> text, char decimalMark, out string unit)
    {
        unit = "";
        if (PlainNumeral.TryValue(text, decimalMark, out var value))
            return value;
        if (decimalMark == '.' && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return value;
        if (!TryRead(text, out var numeral))
            return double.NaN;
        unit = numeral.Unit;
        return numeral.Value(decimalMark);
    }

    private static bool TryReadSigned(ReadOnlySpan<char> text, string unit, out Numeral numeral)
    {
        var isNegative = text is ['-', ..];
        var unsigned = text is ['-' or '+', ..] ? text[1..] : text;
        if (unsigned is not [(>= '0' and <= '9') or '.', ..])
        {
            numeral = new Numeral([], [], isNegative, MarkShown.None, unit);
            return IsInfinity(unsigned);
        }

        var letter = unsigned.IndexOfAny("eEdD");
        var mantissa = letter < 0 ? unsigned : unsigned[..letter];
        var exponent = letter < 0 ? [] : unsigned[(letter + 1)..];
        var mark = letter < 0 || IsExponent(exponent) ? MarkOf(mantissa, mayBeGrouped: letter < 0) : null;
        numeral = new Numeral(mantissa, exponent, isNegative, mark ?? MarkShown.None, unit);
        return mark is not null;
    }

    private static bool TryReadWithUnit(ReadOnlySpan<char> text, out Numeral numeral)
    {
        numeral = default;
        if (!text.ContainsAnyInRange('0', '9') || !text.ContainsAnyExcept(BareOrSeparator) || !WithUnit().IsMatch(text))
            return false;
        var parts = WithUnit().Match(text.ToString()).Groups;
        var sign = parts["minus"].Success ? "-" : "";
        return TryReadSigned(sign + parts["number"].Value, parts["unit"].Value, out numeral);
    }

    private static bool IsInfinity(ReadOnlySpan<char> text) =>
        text is "∞"
        || text.Equals("inf", StringComparison.OrdinalIgnoreCase)
        || text.Equals("infinity", StringComparison.OrdinalIgnoreCase);

    private static bool IsExponent(ReadOnlySpan<char> text) => text.Length <= 6 && IsDigits(text is ['+' or '-', ..] ? text[1..] : text);

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>Null if the digits and marks spell no number, under either decimal mark.</summary>
    private static MarkShown? MarkOf(ReadOnlySpan<char> mantissa, bool mayBeGrouped)
    {
        var last = mantissa.LastIndexOfAnyExceptInRange('0', '9');
        if (last < 0)
            return MarkShown.None;
        var isDecimal = IsDecimal(mantissa[..last], mantissa[last], mantissa[(last + 1)..]);
        var isWhole = mayBeGrouped && IsGrouped(mantissa, mantissa[last]);
        return (mantissa[last], isDecimal, isWhole) switch
        {
            (_, false, false) => null,
            ('.', true, true) => MarkShown.PointOrThousands,
            (',', true, true) => MarkShown.CommaOrThousands,
            ('.', true, false) or (',', false, true) => MarkShown.Point,
            (',', true, false) or ('.', false, true) => MarkShown.Comma,
            _ => MarkShown.None,
        };
    }

    private static bool IsDecimal(ReadOnlySpan<char> whole, char mark, ReadOnlySpan<char> fraction)
    {
        if (mark is not ('.' or ','))
            return false;

        // Programs write .5 and 5., but never so with a comma.
        if (whole.IsEmpty || fraction.IsEmpty)
            return mark == '.' && (IsDigits(whole) || (whole.IsEmpty && IsDigits(fraction)));
        var last = whole.LastIndexOfAnyExceptInRange('0', '9');
        return last < 0 || (whole[last] != mark && IsGrouped(whole, whole[last]));
    }

    /// <summary>In threes, or with commas in twos before the last three, as in India.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> digits, char separator)
    {
        if (digits.Length < 5 || digits[^4] != separator || digits[0] == '0' || separator is not ('.' or ',' or ' ' or '\'' or '’'))
            return false;
        var head = digits[..^4];
        return IsDigits(digits[^3..]) && (IsInGroupsOf(3, head, separator) || (separator == ',' && IsInGroupsOf(2, head, separator)));
    }

    private static bool IsInGroupsOf(int size, ReadOnlySpan<char> digits, char separator)
    {
        while (digits.Length > size && digits[^(size + 1)] == separator && IsDigits(digits[^size..]))
            digits = digits[..^(size + 1)];
        return digits.Length <= size && IsDigits(digits);
    }

    /// <summary>A percent sign or a currency after the number, or a currency before it. Accountants bracket a negative sum.</summary>
    [GeneratedRegex(
        """
            ^(?<number>[-+]?[0-9][0-9.,'’\ ]*?([eE][-+]?[0-9]+)?)\ ?(?<unit>%|\p{Sc}|kr\.?|zł|Kč|Ft|元|円|EUR|USD|GBP|CHF)$
            | ^(?<minus>-)?(?<unit>(US|[ACR])?\p{Sc}|(kr\.?|EUR|USD|GBP|CHF)(?=\ ))\ *(?<number>-?[0-9][0-9.,'’\ ]*)$
            | ^(?<minus>\()(?<unit>\p{Sc})\ *(?<number>[0-9][0-9.,]*)\)$
            | ^(?<unit>\p{Sc})\ *(?<minus>\()(?<number>[0-9][0-9.,]*)\)$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex WithUnit();

    private double Value(char fileMark)
    {
        if (mantissa.IsEmpty)
            return isNegative ? double.NegativeInfinity : double.PositiveInfinity;
        var mark = Mark switch
        {
            MarkShown.Point => '.',
            MarkShown.Comma => ',',
            _ => fileMark,
        };
        Span<char> plain = stackalloc char[mantissa.Length + 12];
        var length = 0;
        foreach (var c in mantissa)
        {
            if (c == mark || char.IsAsciiDigit(c))
                plain[length++] = c == mark ? '.' : c;
        }

        // Moving the exponent rounds once, where dividing by 100 would round twice.
        var power = (exponent.IsEmpty ? 0 : int.Parse(exponent, CultureInfo.InvariantCulture)) - (Unit == "%" ? 2 : 0);
        plain[length++] = 'e';
        power.TryFormat(plain[length..], out var written, provider: CultureInfo.InvariantCulture);
        var size = double.Parse(plain[..(length + written)], NumberStyles.Float, CultureInfo.InvariantCulture);
        return isNegative ? -size : size;
    }
}
