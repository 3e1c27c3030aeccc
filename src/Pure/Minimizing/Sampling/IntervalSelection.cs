using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Chooses a difference interval over which f curves well above its noise, and no more, after Gill, Murray, Saunders and Wright,
/// "Computing forward-difference intervals for numerical optimization".
/// </summary>
internal static class IntervalSelection
{
    private const int MostTries = 24;

    /// <summary>An interval between these multiples of the ideal one is not worth two more calls.</summary>
    private const double Shortest = 0.35;

    /// <inheritdoc cref="Shortest"/>
    private const double Longest = 14;

    /// <summary>A second difference that is noise says little of the right interval, so one try changes it by a limited factor.</summary>
    private const double MostShrinking = 1e-4;

    /// <inheritdoc cref="MostShrinking"/>
    private const double MostGrowth = 1e3;

    /// <summary>Where f is 0, its noise is far below what rounding x does to it. Intervals then stay this factor clear of that.</summary>
    private const double ClearOfRounding = 1e3;

    /// <summary>The second difference to aim at: ν^⅔·|f|^⅓ balances truncation against noise ν in a central difference.</summary>
    public static double Target(double value, double noise)
    {
        var balanced = Math.Abs(value) > noise ? Math.ScaleB(noise, Math.ILogB(Math.Abs(value) / noise) / 3) : 0;
        return Math.Max(10 * NoiseEstimate.Significant * noise, balanced);
    }

    /// <summary>The parabola at a good interval, which is sought from a guess and up to a limit.</summary>
    public static Parabola Fit(Sampler sampler, Ray ray, double guess, double noise, double limit = double.PositiveInfinity)
    {
        var room = sampler.RoomAlong(ray);
        var least = sampler.LeastStep(ray);
        if (room.Wider < least)
            return new Parabola(ray, guess) { Side = 1, IsFlat = true };
        var range = new IntervalRange(sampler.At.ValueIsZero ? ClearOfRounding * least : least, limit);
        var search = new Search(range.Clamp(guess), room, range);
        var parabola = new Parabola(ray, guess, double.NaN, double.NaN);
        for (var tries = 0; tries < MostTries && sampler.Refusal is null && !search.IsBracketed; tries++)
        {
            var tried = Parabola.Sample(sampler, ray, search.Feasible, search.Side);
            if (tried.UndefinedSide != 0)
            {
                search = search.Avoiding(tried);
                continue;
            }

            parabola = tried with { IsBesideWall = search.HasMetWall && !tried.IsCentral };
            var excess = Excess(tried, sampler.Centre.Value, noise);
            if (excess < Shortest && !search.CanGrow(guess))
                return parabola with { IsFlat = IsWithinNoise(tried, noise) };
            if (excess >= Shortest && (excess <= Longest || !search.CanShrink(guess, sampler.At.ValueIsZero)))
                break;
            search = search.After(excess);
        }

        return parabola;
    }

    /// <summary>How many times too long an interval is: by its second difference, or on a steep and straight f by its first.</summary>
    private static double Excess(in Parabola parabola, double value, double noise)
    {
        var second = Target(value, noise);
        var first = 10 * Math.Sqrt(second) * Math.Sqrt(Math.Max(second, Math.Abs(value)));
        return Math.Max(Math.Sqrt(Math.Abs(parabola.SecondDifference) / second), Math.Abs(parabola.FirstDifference) / first);
    }

    private static bool IsWithinNoise(in Parabola parabola, double noise) =>
        Math.Abs(parabola.SecondDifference) + Math.Abs(parabola.FirstDifference) <= NoiseEstimate.Band * noise;

    private readonly record struct IntervalRange(double Least, double Most)
    {
        public double Clamp(double interval) => Math.Max(Math.Min(interval, Most), Least);
    }

    /// <summary>The interval to try next, and what earlier tries have shown.</summary>
    private readonly record struct Search(double Interval, Room Room, IntervalRange Range)
    {
        /// <summary>f is taken to be defined only up to this fraction of a step at which it was not.</summary>
        private const double BeforeWall = 1.0 / 16;

        public bool HasMetWall { get; init; }

        public int Side => Room.AllowsBothSides(Interval) ? 0 : Room.WiderSide;

        /// <summary>The interval, shortened if the bounds require it.</summary>
        public double Feasible => Math.Abs(Room.StepsFor(Interval).First);

        /// <summary>One interval was too short and another too long, and there is little between them.</summary>
        public bool IsBracketed => TooLong < 4 * TooShort;

        private double TooShort { get; init; }

        private double TooLong { get; init; } = double.PositiveInfinity;

        public bool CanGrow(double guess) => !(Feasible < Interval || Interval >= Math.Min(Range.Most, guess / Rounding.Epsilon));

        public bool CanShrink(double guess, bool valueIsZero)
        {
            var isNearRounding = valueIsZero && (TooShort > 0 || Feasible < 1 / ClearOfRounding * guess);
            return !(Feasible <= Range.Least || isNearRounding);
        }

        /// <summary>After a sample at which f was not finite. That side is then treated as a bound.</summary>
        public Search Avoiding(in Parabola undefined)
        {
            var reach = BeforeWall * undefined.Interval;
            return this with
            {
                Interval = undefined.IsCentral ? Interval : reach / 2,
                Room = undefined.UndefinedSide < 0 ? Room with { Below = reach } : Room with { Above = reach },
                HasMetWall = true,
            };
        }

        /// <summary>After an interval that was so many times too long: the one that a parabola would need, or else a bisection.</summary>
        public Search After(double excess)
        {
            var next = excess < 1 ? this with { TooShort = Feasible } : this with { TooLong = Feasible };
            var ideal = Range.Clamp(Feasible * Math.Clamp(1 / excess, MostShrinking, MostGrowth));
            var isNew = ideal > next.TooShort && ideal < next.TooLong;
            return next with { Interval = isNew ? ideal : Math.Sqrt(next.TooShort) * Math.Sqrt(next.TooLong) };
        }
    }
}
