using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// f along a ray, as the parabola through the centre and two samples. Its width is chosen so that it bends well above the noise, and no
/// more, after Gill, Murray, Saunders and Wright, "Computing forward-difference intervals for numerical optimization".
/// </summary>
/// <param name="Ray">The ray.</param>
/// <param name="Width">The distance to the nearer sample.</param>
/// <param name="Side">0 if there is a sample on each side; otherwise the sign of the side that has both.</param>
/// <param name="Tilt">The slope, times the width.</param>
/// <param name="Bend">The curvature, times the square of the width.</param>
internal readonly record struct Section(Ray Ray, double Width, int Side, double Tilt, double Bend)
{
    /// <summary>A bend of this many times the noise is beyond doubt.</summary>
    public const double Resolved = 20;

    private const int MostTries = 24;

    /// <summary>A width between these multiples of the ideal one is not worth two more calls.</summary>
    private const double Narrowest = 0.35;
    private const double Widest = 14;

    /// <summary>f was not finite on the side that has no samples.</summary>
    public bool MetWall { get; init; }

    /// <summary>No width showed a change.</summary>
    public bool IsFlat { get; init; }

    /// <summary>The Hessian times one width of the ray, from the caller's gradient at both samples; null without one.</summary>
    public double[]? Product { get; init; }

    public double Slope => Tilt / Width;

    /// <summary>The bend to aim at: ν^⅔·|f|^⅓ balances truncation against noise ν in a central difference.</summary>
    public static double Target(double value, double noise) =>
        Math.Max(10 * Resolved * noise, Math.Abs(value) > noise ? Math.ScaleB(noise, Math.ILogB(Math.Abs(value) / noise) / 3) : 0);

    /// <summary>Searches for the width, from a guess and up to a limit.</summary>
    public static Section Fit(ref Sampler sampler, Ray ray, double guess, double noise, double limit = double.PositiveInfinity)
    {
        var (below, above, least) = sampler.Room(ray);
        if (Math.Max(below, above) < least)
            return new Section(ray, guess, 1, 0, 0) { IsFlat = true };
        var target = Target(sampler.Centre.Value, noise);
        var tilt = 10 * Math.Sqrt(target) * Math.Sqrt(Math.Max(target, Math.Abs(sampler.Centre.Value)));
        least *= sampler.HasVanished ? 1e3 : 1;
        var width = Math.Max(Math.Min(guess, limit), least);
        var narrow = 0.0;
        var wide = double.PositiveInfinity;
        var metWall = false;
        var section = new Section(ray, guess, 0, double.NaN, double.NaN);
        for (var tries = 0; tries < MostTries && sampler.Refusal is null; tries++)
        {
            var side =
                width <= Math.Min(below, above) ? 0
                : above >= below ? 1
                : -1;
            var taken = side == 0 ? width : Math.Min(width, Math.Max(below, above) / 2);
            var (tried, wall) = Sample(ref sampler, ray, taken, side);
            if (wall != 0)
            {
                if (wall < 0)
                    below = taken / 16;
                if (wall > 0)
                    above = taken / 16;
                metWall = true;
                width = side == 0 ? width : taken / 32;
                continue;
            }

            section = tried with { MetWall = metWall && side != 0 };

            // How many times too wide it is.
            var excess = Math.Max(Math.Sqrt(Math.Abs(tried.Bend) / target), Math.Abs(tried.Tilt) / tilt);
            if (excess < Narrowest && (taken < width || width >= Math.Min(limit, guess / Rounding.Epsilon)))
                return section with { IsFlat = Math.Abs(tried.Bend) + Math.Abs(tried.Tilt) <= Decrement.NoiseBand * noise };
            if (
                excess >= Narrowest
                && (excess <= Widest || taken <= least || (sampler.HasVanished && (narrow > 0 || taken < 1e-3 * guess)))
            )
            {
                break;
            }
            (narrow, wide) = excess < 1 ? (taken, wide) : (narrow, taken);
            if (wide < 4 * narrow)
                break;
            width = Math.Max(Math.Min(taken * Math.Clamp(1 / excess, 1e-4, 1e3), limit), least);
            width = width > narrow && width < wide ? width : Math.Sqrt(narrow) * Math.Sqrt(wide);
        }

        return section;
    }

    /// <summary>The section at one width; or the sign of a side on which f is not finite.</summary>
    public static (Section Section, int Wall) Sample(ref Sampler sampler, Ray ray, double width, int side)
    {
        var a = sampler.Taken(ray, side == 0 ? -width : side * width);
        var b = sampler.Taken(ray, side == 0 ? width : 2 * side * width);
        double[]? atA = sampler.Run.Objective.IsDifferenced ? null : new double[sampler.Centre.X.Length];
        double[]? atB = atA is null ? null : [.. atA];
        var riseA = sampler.Rise(ray, a, atA);
        var riseB = sampler.Rise(ray, b, atB);
        var (tilt, bend) = a == 0 || a == b ? (0, 0) : Differences.Parabola(a / width, riseA, b / width, riseB);
        var wall =
            !IsFinite(riseA, atA) ? (a < 0 ? -1 : 1)
            : !IsFinite(riseB, atB) ? (b < 0 ? -1 : 1)
            : 0;
        for (var i = 0; atA is not null && atB is not null && i < atA.Length; i++)
            atB[i] = a == b ? 0 : (atB[i] - atA[i]) * (width / (b - a));
        return (new Section(ray, width, side, tilt, bend) { Product = atB }, wall);
    }

    private static bool IsFinite(double rise, double[]? gradient) =>
        double.IsFinite(rise) && Array.TrueForAll(gradient ?? [], double.IsFinite);
}
