namespace CgFunctional.Pure.Ground;

/// <summary>What all finite differences share (Nocedal and Wright, "Numerical Optimization", section 8.1).</summary>
internal static class Differences
{
    /// <summary>∛ε, which balances truncation against rounding where f and x are near 1.</summary>
    public const double RelativeStep = 6.0554544523933395e-6;

    public static double StepAt(double x) => RelativeStep * Math.Max(1, Math.Abs(x));

    /// <summary>The least step that x can resolve: 64 units in its last place.</summary>
    public static double LeastStep(double x) => Math.Max(64 * Rounding.Epsilon * Math.Abs(x), Rounding.Tiny);

    /// <summary>
    /// The slope and curvature at 0 of the parabola that rises by <paramref name="riseA"/> at a and <paramref name="riseB"/> at b.
    /// </summary>
    public static (double Slope, double Curvature) Parabola(double a, double riseA, double b, double riseB)
    {
        var slope = riseA / a * (b / (b - a)) - riseB / b * (a / (b - a));
        var curvature = 2 * (riseB / b - riseA / a) / (b - a);
        return (slope, curvature);
    }
}
