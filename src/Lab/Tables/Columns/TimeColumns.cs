using System.Globalization;

namespace CgFunctional.Lab.Tables;

/// <summary>
/// Reads dates as days, and times as seconds. Columns of one form that are read together share an origin, so that their differences
/// keep their meaning.
/// </summary>
internal static class TimeColumns
{
    public static IEnumerable<ColumnValues> Read(IEnumerable<Column> columns, IReadOnlyList<Column> outcomes)
    {
        foreach (var group in columns.Select(Timeline.Of).GroupBy(line => line.Form))
        {
            var tellWhen = group.All(line => line.IsDate || (line.IsAxis && !outcomes.Contains(line.Column)));
            var origin = tellWhen ? group.Min(line => line.Earliest) : 0;
            foreach (var line in group)
                yield return new ColumnValues(line.Column, line.Since(origin), [line.Note(origin)]);
        }
    }

    /// <param name="Column">The column.</param>
    /// <param name="Form">That of all its cells.</param>
    /// <param name="Ticks">After the calendar's start, or after midnight.</param>
    /// <param name="PassesMidnight">A day was added to a clock where it fell back.</param>
    private sealed record Timeline(Column Column, MomentForm Form, long?[] Ticks, bool PassesMidnight)
    {
        public long Earliest => Ticks.Min() ?? 0;

        /// <summary>
        /// A clock that only rises, after the first hour of a day and before its end, tells when. Any other tells how long.
        /// </summary>
        public bool IsAxis => PassesMidnight || (Rises(Ticks) && Earliest >= Hour(Form) && Ticks.Max() < 24 * Hour(Form));

        public bool IsDate => Form is MomentForm.Date or MomentForm.ZonedDate;

        public static Timeline Of(Column column)
        {
            Moment?[] moments = [.. column.Rows.Select(row => MomentAt(column, row))];
            var first = Math.Max(0, Array.FindIndex(moments, moment => moment is not null));
            var form = moments[first]?.Form ?? MomentForm.Date;
            var other = Array.FindIndex(moments, moment => moment is not null && moment.Value.Form != form);
            if (other >= 0)
            {
                throw column.Error(
                    other,
                    $"is not written as '{Names.Shorten(column.Text(first))}' above it is. Use one form in a column."
                );
            }

            var order = DateOrders.Of(column, moments);
            long?[] ticks = [.. moments.Select((moment, row) => moment is null ? (long?)null : TicksOf(moment.Value, order, column, row))];
            var line = new Timeline(column, form, ticks, PassesMidnight: false);
            return line.IsDate ? line : line.AsClock();
        }

        public double[] Since(long origin)
        {
            double unit = IsDate ? TimeSpan.TicksPerDay : TimeSpan.TicksPerSecond;
            return [.. Ticks.Select(ticks => (ticks - origin) / unit ?? double.NaN)];
        }

        public string Note(long origin)
        {
            var midnight = PassesMidnight ? " It is taken to pass midnight where it falls back." : "";
            var time = new TimeSpan(origin);
            var fraction = time.ToString(@"\.FFFFFFF", CultureInfo.InvariantCulture).TrimEnd('.');
            var since = Form switch
            {
                MomentForm.Clock => $"seconds since {(long)time.TotalHours}:{time.Minutes:00}:{time.Seconds:00}{fraction}",
                MomentForm.ShortClock => $"minutes (or seconds, if it is m:ss) since {(long)time.TotalMinutes}:{time.Seconds:00}{fraction}",
                MomentForm.ZonedDate => $"days since {DateAt(origin)} UTC",
                _ => $"days since {DateAt(origin)}",
            };
            return $"{Column.Title} is in {since}.{midnight}";
        }

        private Timeline AsClock()
        {
            var hour = Hour(Form);
            var mayBeOfTwelveHours = Ticks.Min() >= hour && Unwrapped([.. Ticks.Select(ticks => ticks - hour)], 12 * hour) is not null;
            if (mayBeOfTwelveHours)
            {
                throw Column.Error(
                    Array.IndexOf(Ticks, Earliest),
                    "is ambiguous, since the clock may have passed noon. Write AM and PM, or 24 hours."
                );
            }

            return Unwrapped(Ticks, 24 * hour) is { } unwrapped ? this with { Ticks = unwrapped, PassesMidnight = true } : this;
        }

        private static string DateAt(long ticks)
        {
            var moment = new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks));
            return moment.ToString(moment == moment.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
        }

        /// <summary>What its first field counts.</summary>
        private static long Hour(MomentForm form) => form == MomentForm.ShortClock ? TimeSpan.TicksPerMinute : TimeSpan.TicksPerHour;

        private static bool Rises(long?[] ticks)
        {
            var known = ticks.OfType<long>().ToList();
            return known.SequenceEqual(known.Order());
        }

        private static Moment? MomentAt(Column column, int row)
        {
            if (column.IsMissing(row))
                return null;
            return column[row].Kind == CellKind.Moment
                ? Moment.Parse(column.Text(row))
                : CompactDates.Parse(column.Span(row))
                    ?? throw column.Error(
                        row,
                        $"is not a date or a time. Mend it, or leave the line out with --skip {column.Table[row].Lines}."
                    );
        }

        private static long TicksOf(Moment moment, DateOrder order, Column column, int row)
        {
            if (moment.Date is not { } written)
                return moment.Time.Ticks;
            var date = written.In(order) ?? throw column.Error(row, "is not a day of the calendar.");
            return date.DayNumber * TimeSpan.TicksPerDay + moment.Time.Ticks;
        }

        /// <summary>
        /// Null unless the clock falls back, and each time from the last third of one day to the first third of the next.
        /// </summary>
        private static long?[]? Unwrapped(long?[] ticks, long day)
        {
            var unwrapped = new long?[ticks.Length];
            var days = 0;
            var last = 0L;
            foreach (var (row, now) in ticks.Index().Where(each => each.Item is not null))
            {
                if (now >= day || (now < last && (last < 2 * day / 3 || now > day / 3)))
                    return null;
                days += now < last ? 1 : 0;
                unwrapped[row] = now + days * day;
                last = now ?? last;
            }

            return days > 0 ? unwrapped : null;
        }
    }
}
