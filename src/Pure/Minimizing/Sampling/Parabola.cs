using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>φ(t) = f(x + t·u) along a ray u, as the parabola through the centre and two samples an interval h apart.</summary>
/// <param name="Ray">u.</param>
/// <param name="Interval">h.</param>
/// <param name="FirstDifference">h·φ′(0).</param>
/// <param name="SecondDifference">h²·φ″(0).</param>
internal readonly record struct Parabola(Ray Ray, double Interval, double FirstDifference = 0, double SecondDifference = 0)
{
    /// <summary>0 if there is a sample on each side; otherwise the sign of the side that has both.</summary>
    public int Side { get; init; }

    /// <summary>The sign of a side on which f or its gradient was not finite; 0 if there is none.</summary>
    public int UndefinedSide { get; init; }

    /// <summary>The samples are on one side because f was not finite on the other.</summary>
    public bool IsBesideWall { get; init; }

    /// <summary>No interval showed a change in f.</summary>
    public bool IsFlat { get; init; }

    /// <summary>H·(h·u), from the caller's gradient at both samples; null without one.</summary>
    public double[]? HessianProduct { get; init; }

    public bool IsCentral => Side == 0;

    public double Slope => FirstDifference / Interval;

    /// <summary>f rises into the only side that is open, so steeply that the bound is active whatever the curvature.</summary>
    public bool IsHeldByBound => Side * FirstDifference > Math.Abs(SecondDifference);

    /// <summary>Two calls of f: at ±h, or at h and 2h on one side.</summary>
    public static Parabola Sample(Sampler sampler, Ray ray, double interval, int side = 0)
    {
        var a = sampler.Rounded(ray, side == 0 ? -interval : side * interval);
        var b = sampler.Rounded(ray, side == 0 ? interval : 2 * side * interval);
        var gradientA = NewGradient(sampler);
        var gradientB = NewGradient(sampler);
        var riseA = sampler.Rise(ray, a, gradientA);
        var riseB = sampler.Rise(ray, b, gradientB);
        var (first, second) = a == 0 || a == b ? (0, 0) : Differences.Parabola(a / interval, riseA, b / interval, riseB);
        return new Parabola(ray, interval, first, second)
        {
            Side = side,
            UndefinedSide = SideIfUndefined(a, riseA, gradientA) ?? SideIfUndefined(b, riseB, gradientB) ?? 0,
            HessianProduct = ChangeOverInterval(gradientA, gradientB, b - a, interval),
        };
    }

    /// <summary>With both differences taken from the caller's gradient, which is more precise than values, if there is one.</summary>
    public Parabola ByGradient(Sampler sampler) =>
        HessianProduct is null
            ? this
            : this with
            {
                FirstDifference = Interval * sampler.Dot(Ray, sampler.Centre.G),
                SecondDifference = Interval * sampler.Dot(Ray, HessianProduct),
            };

    /// <summary>A second difference over the square of the interval.</summary>
    public double AsCurvature(double secondDifference) => secondDifference / Interval / Interval;

    private static double[]? NewGradient(Sampler sampler) =>
        sampler.Run.Objective.IsDifferenced ? null : new double[sampler.Centre.X.Length];

    private static int? SideIfUndefined(double step, double rise, double[]? gradient)
    {
        if (double.IsFinite(rise) && Array.TrueForAll(gradient ?? [], double.IsFinite))
            return null;
        return step < 0 ? -1 : 1;
    }

    /// <summary>It takes the place of <paramref name="to"/>.</summary>
    private static double[]? ChangeOverInterval(double[]? from, double[]? to, double distance, double interval)
    {
        if (from is null || to is null)
            return null;
        for (var i = 0; i < to.Length; i++)
            to[i] = distance == 0 ? 0 : (to[i] - from[i]) * (interval / distance);
        return to;
    }
}
