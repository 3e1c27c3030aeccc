using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The noise in f, from third differences of its values at tiny spacings, after Moré and Wild, "Estimating computational noise". The
/// smooth part of a difference grows with the cube of the spacing and noise does not, so a level is believed when two spacings agree.
/// </summary>
internal static class NoiseEstimate
{
    /// <summary>The most that noise alone makes two values differ by, in units of the typical error of one.</summary>
    public const double Band = 8;

    /// <summary>A difference of so many times the noise is surely more than noise.</summary>
    public const double Significant = 20;

    /// <summary>Two levels within this factor agree. A smooth f would part them by a thousand, at ten times the spacing.</summary>
    private const double Agreement = 30;

    /// <summary>Spacings are shares of each variable's size. At the first, a smooth third difference is below rounding.</summary>
    private const double FirstSpacing = 1e-6;

    /// <summary>At a finer spacing than this, the rounding of x shows.</summary>
    private const double FinestSpacing = 1e-13;

    /// <summary>The typical rounding error of a float, as a share of its value.</summary>
    private const double SingleRounding = 4e-8;

    /// <summary>The level where the spacing is too fine to change f.</summary>
    private const double TooFine = -1;

    /// <summary>The level where the spacing is so coarse that the shape of f hides the noise.</summary>
    private const double TooCoarse = double.PositiveInfinity;

    /// <summary>The typical error of one value, and never less than its rounding or the roughness that the run has met.</summary>
    public static double Of(Sampler sampler, double[] scratch)
    {
        var ray = Scattered(sampler, scratch);
        var level = Array.Exists(scratch, rate => rate != 0) ? AgreedLevel(sampler, ray) : 0;
        var roughness = sampler.At.Stencil.Roughness * sampler.At.Scale;
        return Math.Max(Math.Max(double.IsFinite(level) ? level : 0, roughness), Least(sampler.At));
    }

    /// <summary>The rounding of f.</summary>
    public static double Least(in Iterate at) => Math.Max(Rounding.Epsilon * Math.Abs(at.Point.Value), Rounding.Tiny);

    /// <summary>
    /// The height of kinks or jumps that are many and tiny, or 0. From far enough they are noise: their level stops growing with the
    /// spacing, which that of a lone kink never does. The samples keep clear of the centre, where a lone one would be.
    /// </summary>
    public static double Roughness(Sampler sampler, double noise)
    {
        var ray = Scattered(sampler, new double[sampler.Centre.X.Length]);
        var older = 0.0;
        var old = 0.0;
        for (var spacing = 1e-7; spacing < 0.05 && 8 * spacing < sampler.LongestStep(ray); spacing *= 3)
        {
            var level = LevelAt(sampler, ray, spacing, offset: 1);
            if (SteadyLevel(older, old, level, noise) is { } steady)
                return steady <= Largest(sampler.At) / Agreement ? steady : 0;
            older = old;
            old = level;
        }

        return 0;
    }

    /// <summary>The largest of three levels, if they hardly grow. Over these spacings, that of a lone kink would grow ninefold.</summary>
    private static double? SteadyLevel(double first, double second, double third, double noise)
    {
        var least = Math.Min(first, Math.Min(second, third));
        var most = Math.Max(first, Math.Max(second, third));
        return least > Significant * noise && third <= 2 * first && most <= 6 * least ? most : null;
    }

    /// <summary>Anything larger is the shape of f.</summary>
    private static double Largest(in Iterate at) => 0.03 * (Math.Abs(at.Point.Value) + at.TotalDecrease);

    /// <summary>Noise above this is believed only if it makes f go both up and down.</summary>
    private static double LargestMonotone(in Iterate at) => 1e-6 * (Math.Abs(at.Point.Value) + at.TotalDecrease);

    /// <summary>A ray that moves every variable by about its size, within its bounds. f is often singular on those.</summary>
    private static Ray Scattered(Sampler sampler, double[] into)
    {
        var x = sampler.Centre.X;
        var objective = sampler.Run.Objective;
        for (var i = 0; i < x.Length; i++)
            into[i] = Within(objective.RoomOf(i, x[i]), objective.SizeOf(i, x[i]) * Scatter.At(i));
        return Ray.Along(into);
    }

    private static double Within(Room room, double step)
    {
        if (room.AllowsBothSides(Math.Abs(step)))
            return step;
        var open = room.Narrower > 0 ? room.Wider : 0;
        return Math.CopySign(Math.Min(Math.Abs(step), open), room.WiderSide);
    }

    private static double AgreedLevel(Sampler sampler, Ray ray)
    {
        var (spacing, level) = FirstThatChanges(sampler, ray);
        if (IsRounding(sampler, level) || (level <= Largest(sampler.At) && HoldsAtWiderSpacing(sampler, ray, spacing, level)))
            return level;
        while (spacing > FinestSpacing)
        {
            spacing /= 100;
            var finer = LevelAt(sampler, ray, spacing);

            // A smooth difference would have fallen by a million.
            var hasHeld = finer >= Math.Min(level / 300, LargestMonotone(sampler.At));
            if (IsRounding(sampler, finer) || (hasHeld && finer <= Largest(sampler.At)))
                return finer;
            level = finer;
        }

        return level <= Largest(sampler.At) ? level : 0;
    }

    /// <summary>Widens the spacing, gently at first, until the values of f differ.</summary>
    private static (double Spacing, double Level) FirstThatChanges(Sampler sampler, Ray ray)
    {
        var spacing = Math.Min(FirstSpacing, sampler.LongestStep(ray) / 1e6);
        var level = LevelAt(sampler, ray, spacing);
        foreach (var factor in (ReadOnlySpan<double>)[20, 20, 1000, 1000, 1000, 1000, 1000])
        {
            if (level != TooFine || !(1e4 * spacing < sampler.LongestStep(ray)))
                break;
            spacing *= factor;
            level = LevelAt(sampler, ray, spacing);
        }

        return (spacing, level);
    }

    private static bool HoldsAtWiderSpacing(Sampler sampler, Ray ray, double spacing, double level)
    {
        var wider = LevelAt(sampler, ray, 10 * spacing);
        return wider <= Agreement * level || (wider == TooCoarse && level > LargestMonotone(sampler.At));
    }

    private static bool IsRounding(Sampler sampler, double level) =>
        level <= Agreement * (Rounding.Epsilon * Math.Abs(sampler.Centre.Value));

    /// <summary>The level at one spacing; or <see cref="TooFine"/>, <see cref="TooCoarse"/>, or NaN where f is not finite.</summary>
    private static double LevelAt(Sampler sampler, Ray ray, double spacing, double offset = 0)
    {
        if (DifferenceTable.Sample(sampler, ray, spacing, offset) is not { } table)
            return double.NaN;
        var quantum = Quantization(table, sampler.At);
        if (quantum > 0 && table.IsMonotone && (table.MostlyRepeats || table.ThirdDifference > Agreement * quantum))
            return quantum;
        if (table.MostlyRepeats)
            return TooFine;
        if (table.IsMonotone && table.ThirdDifference > LargestMonotone(sampler.At))
            return TooCoarse;
        return Math.Max(table.ThirdDifference, quantum);
    }

    /// <summary>Values that all fit single precision, or that repeat, show their rounding error directly. Otherwise this is 0.</summary>
    private static double Quantization(in DifferenceTable table, in Iterate at)
    {
        if (table.IsSinglePrecision && double.IsFinite(table.LeastChange))
            return SingleRounding * Math.Abs(at.Point.Value);
        return table.Repeats > 0 && table.LeastChange <= LargestMonotone(at) ? table.LeastChange / 3 : 0;
    }
}
