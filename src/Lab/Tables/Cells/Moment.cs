using System.Globalization;
using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Tables;

/// <summary>The kinds of moment, which cannot share a column.</summary>
internal enum MomentForm
{
    Date,
    ZonedDate,

    /// <summary>h:mm:ss.</summary>
    Clock,

    /// <summary>h:mm or m:ss, which nothing tells apart.</summary>
    ShortClock,
}

/// <summary>A date as written, before the order of its fields is known.</summary>
/// <param name="First">The first field.</param>
/// <param name="Second">The second.</param>
/// <param name="Third">The third.</param>
/// <param name="Order">The order, where the spelling shows it.</param>
/// <param name="IsDotted">It is written as 01.03.2024, which is never month first.</param>
internal readonly record struct WrittenDate(int First, int Second, int Third, DateOrder? Order, bool IsDotted)
{
    /// <summary>Null if there is no such day.</summary>
    public DateOnly? In(DateOrder columnOrder)
    {
        var (year, month, day) = (Order ?? columnOrder) switch
        {
            DateOrder.Dmy => (Third, Second, First),
            DateOrder.Mdy => (Third, First, Second),
            _ => (First, Second, Third),
        };

        // As POSIX reads a year of two digits.
        if (year < 100)
            year += year < 69 ? 2000 : 1900;
        var exists = month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day) : null;
    }
}

/// <summary>A date, a time, or both, as written.</summary>
/// <param name="Form">Its kind.</param>
/// <param name="Date">The date, unless it is a clock.</param>
/// <param name="Time">After midnight, less any zone's offset. A short clock's last field counts as seconds.</param>
internal readonly partial record struct Moment(MomentForm Form, WrittenDate? Date, TimeSpan Time)
{
    private const int Longest = 48;

    private const string Months = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec";

    private const string Month = $@"(?<month>{Months})(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?";

    private const string DatePattern = $$"""
        (?<year>[0-9]{4})(?<mark>[-/.])(?<month>[0-9]{1,2})(?-i:\k<mark>)(?<day>[0-9]{1,2})
        | (?<year>[0-9]{4})年(?<month>[0-9]{1,2})月(?<day>[0-9]{1,2})日
        | (?<year>[0-9]{4})-(?<month>0[1-9]|1[0-2])
        | (?<first>[0-9]{1,2})(?<mark>[-/.])(?<second>[0-9]{1,2})(?-i:\k<mark>)(?<year>[0-9]{4}|[0-9]{2})
        | (?<day>[0-9]{1,2})\.?[-\ ]?{{Month}}[-\ ]?(?<year>[0-9]{4}|[0-9]{2})
        | {{Month}}\ (?<day>[0-9]{1,2}),?\ (?<year>[0-9]{4})
        | {{Month}}[-\ ](?<year>[0-9]{4})
        """;

    private const string TimePattern = """
        (?<hour>[0-9]{1,4}):(?<minute>[0-5][0-9])(:(?<seconds>[0-5][0-9]))?([.,](?<fraction>[0-9]{1,9}))?(\s?(?<half>[ap])m)?
        """;

    private const string ZonePattern = @"\ ?(?<zone>Z|UTC|GMT|(?<east>[-+][0-9]{2}):?(?<eastMinutes>[0-9]{2})?)";

    /// <summary>The pattern is slow to compile and to run, so it is spared the many labels that begin with no digit or month.</summary>
    public static bool IsSpeltBy(ReadOnlySpan<char> text) =>
        text.Length is >= 4 and <= Longest
        && (char.IsAsciiDigit(text[0]) ? HasMarksOfMoment(text) : Months.Contains(text[..3], StringComparison.OrdinalIgnoreCase))
        && text.ContainsAnyInRange('0', '9')
        && Spelling().IsMatch(text);

    /// <summary>Reads a text that <see cref="IsSpeltBy"/> accepts.</summary>
    public static Moment Parse(string text)
    {
        var parts = Spelling().Match(text).Groups;
        if (parts["year"].Success)
            return new Moment(parts["zone"].Success ? MomentForm.ZonedDate : MomentForm.Date, DateOf(parts), TimeOf(parts) - Offset(parts));
        return parts["seconds"].Success || parts["half"].Success
            ? new Moment(MomentForm.Clock, null, TimeOf(parts))
            : new Moment(MomentForm.ShortClock, null, new TimeSpan(0, Whole(parts["hour"]), Whole(parts["minute"])) + Fraction(parts));
    }

    /// <summary>A line of numbers, cut at the wrong separator, has none.</summary>
    private static bool HasMarksOfMoment(ReadOnlySpan<char> text) =>
        text.Contains(':') || (!text.ContainsAny(",;\t") && (text.ContainsAnyExceptInRange(' ', '9') || !text.Contains(' ')));

    private static WrittenDate DateOf(GroupCollection parts)
    {
        var year = Whole(parts["year"]);
        if (parts["first"].Success)
            return new WrittenDate(Whole(parts["first"]), Whole(parts["second"]), year, Order: null, parts["mark"].Value == ".");
        var month = parts["month"].Value;
        var number = char.IsAsciiDigit(month[0]) ? Whole(parts["month"]) : MonthNumber(month);
        return new WrittenDate(year, number, parts["day"].Success ? Whole(parts["day"]) : 1, DateOrder.Ymd, IsDotted: false);
    }

    private static int MonthNumber(string name) =>
        1 + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames, month => Names.Same(month, name));

    private static TimeSpan TimeOf(GroupCollection parts)
    {
        var hour = parts["half"].Value switch
        {
            "" => Whole(parts["hour"]),
            "a" or "A" => Whole(parts["hour"]) % 12,
            _ => Whole(parts["hour"]) % 12 + 12,
        };
        return new TimeSpan(hour, Whole(parts["minute"]), Whole(parts["seconds"])) + Fraction(parts);
    }

    /// <summary>A tick is the seventh decimal of a second.</summary>
    private static TimeSpan Fraction(GroupCollection parts) =>
        new(long.Parse(parts["fraction"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture));

    private static TimeSpan Offset(GroupCollection parts)
    {
        var size = new TimeSpan(Math.Abs(Whole(parts["east"])), Whole(parts["eastMinutes"]), 0);
        return parts["east"].ValueSpan is ['-', ..] ? -size : size;
    }

    private static int Whole(Group group) => group.Success ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        $@"^(({DatePattern})((T|,?\ +){TimePattern}({ZonePattern})?)? | {TimePattern})$",
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Spelling();
}
