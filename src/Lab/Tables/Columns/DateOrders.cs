using System.Globalization;

namespace CgFunctional.Lab.Tables;

/// <summary>Settles whether a column's dates have the day, the month or the year first. Only one order may fit them all.</summary>
internal static class DateOrders
{
    public static DateOrder Of(Column column, Moment?[] moments)
    {
        var open = moments.Select(moment => moment?.Date).OfType<WrittenDate>().Where(date => date.Order is null).Distinct().ToList();
        if (column.Table.Options.DateOrder is { } given and not DateOrder.None)
            return given;
        var fitting = Candidates(open).Where(order => open.TrueForAll(date => date.In(order) is not null)).ToList();
        if (fitting.Count == 0)
            return Candidates(open).MaxBy(order => open.Count(date => date.In(order) is not null));
        foreach (var other in fitting.Skip(1))
        {
            var row = Array.FindIndex(moments, moment => moment?.Date?.In(fitting[0]) != moment?.Date?.In(other));
            if (row >= 0 && moments[row]?.Date is { } date)
                throw column.Error(row, $"is ambiguous. It is {Reading(date, fitting[0])}, and {Reading(date, other)}.");
        }

        return fitting[0];
    }

    /// <summary>A year of two digits could come first too, and is thought to where the first field changes less than the last.</summary>
    private static IEnumerable<DateOrder> Candidates(List<WrittenDate> dates)
    {
        yield return DateOrder.Dmy;
        if (!dates.TrueForAll(date => date.IsDotted))
            yield return DateOrder.Mdy;
        var isLastSteadier = dates.DistinctBy(date => date.Third).Count() <= dates.DistinctBy(date => date.First).Count();
        if (!isLastSteadier && dates.TrueForAll(date => date.Third < 100))
            yield return DateOrder.Ymd;
    }

    private static string Reading(WrittenDate date, DateOrder order) =>
        $"{date.In(order)?.ToString("d MMMM yyyy", CultureInfo.InvariantCulture)} with --dates {order.ToString().ToLowerInvariant()}";
}
