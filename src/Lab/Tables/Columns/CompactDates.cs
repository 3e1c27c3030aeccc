using System.Globalization;

namespace CgFunctional.Lab.Tables;

/// <summary>Dates written as 20240131. As numbers they jump at the end of each month.</summary>
internal static class CompactDates
{
    /// <exception cref="InputException">Every cell could be such a date, it matters, and the user has not said.</exception>
    public static bool AreIn(Column column)
    {
        var rows = column.Rows.Where(row => !column.IsMissing(row));
        if (column.Table.Options.DateOrder == DateOrder.None || !rows.Any() || !rows.All(row => Parse(column.Span(row)) is not null))
            return false;
        if (column.Table.Options.DateOrder == DateOrder.Ymd)
            return true;
        var months = rows.Select(row => column.Text(row)[.."yyyyMM".Length]).Distinct();
        return months.Skip(1).Any()
            ? throw column.Error(rows.First(), "is ambiguous. It is a date with --dates ymd, and a number with --dates none.")
            : false;
    }

    public static Moment? Parse(ReadOnlySpan<char> text) =>
        text is ['1', '9', ..] or ['2', '0', ..]
        && DateOnly.TryParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? new Moment(MomentForm.Date, new WrittenDate(day.Year, day.Month, day.Day, DateOrder.Ymd, IsDotted: false), TimeSpan.Zero)
            : null;
}
