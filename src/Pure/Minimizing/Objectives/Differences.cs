using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>How a run takes differences, as last calibrated. Values of f are in the caller's units.</summary>
/// <param name="Widths">The central step of each variable; null before the first calibration.</param>
/// <param name="Forward">The forward step as a fraction of the central one; 0 once only central differences will do.</param>
/// <param name="Resolution">The smallest derivative that every central difference can show.</param>
/// <param name="Value">f at the calibration.</param>
/// <param name="Iteration">When it was made.</param>
internal sealed record Stencil(double[]? Widths, double Forward, double Resolution, double Value, int Iteration)
{
    public static Stencil Uncalibrated { get; } = new(null, 0, 0, 0, 0);

    /// <summary>The height of tiny kinks or jumps in f, once an inspection has met them. It counts as noise.</summary>
    public double Roughness { get; init; }

    public bool IsCentral => Forward == 0;
}

/// <summary>Gradients by differences, within any bounds.</summary>
internal static class Differences
{
    /// <summary>∛ε, which balances truncation against rounding where f and x are near 1.</summary>
    public const double RelativeStep = 6.0554544523933395e-6;

    public static double StepAt(double x) => RelativeStep * Math.Max(1, Math.Abs(x));

    /// <summary>The least step that x can resolve.</summary>
    public static double LeastStep(double x) => Math.Max(64 * Rounding.Epsilon * Math.Abs(x), 1e-300);

    /// <summary>
    /// The slope and curvature at 0 of the parabola that rises by <paramref name="riseA"/> at a and <paramref name="riseB"/> at b.
    /// </summary>
    public static (double Slope, double Curvature) Parabola(double a, double riseA, double b, double riseB) =>
        (riseA / a * (b / (b - a)) - riseB / b * (a / (b - a)), 2 * (riseB / b - riseA / a) / (b - a));

    /// <summary>
    /// Returns the calls made, at most 2n, and leaves x as it found it. After a cancellation the gradient is NaN.
    /// </summary>
    public static long Fill(
        Objective objective,
        Stencil stencil,
        Span<double> x,
        double value,
        Span<double> gradient,
        CancellationToken cancellation
    )
    {
        long calls = 0;
        for (var i = 0; i < x.Length; i++)
        {
            var (below, above) = objective.RoomOf(i, x[i]);
            var width = objective.Steps?[i] ?? stencil.Widths?[i] ?? StepAt(x[i]);
            var step = Math.Max(stencil.IsCentral ? width : width * stencil.Forward, LeastStep(x[i]));
            var isTwoSided = step <= Math.Min(below, above);
            step =
                isTwoSided ? step
                : above >= below ? Math.Min(step, above / 2)
                : -Math.Min(step, below / 2);
            var (a, riseA) = Rise(x, i, step);
            var (b, riseB) = stencil.IsCentral || !double.IsFinite(riseA) ? Rise(x, i, isTwoSided ? -step : 2 * step) : (0, double.NaN);

            // At the edge of the domain, one side has to do.
            gradient[i] =
                a == 0 && b == 0 ? 0
                : a == 0 || a == b || !double.IsFinite(riseA) ? riseB / b
                : !double.IsFinite(riseB) ? riseA / a
                : Parabola(a, riseA, b, riseB).Slope;
        }

        if (cancellation.IsCancellationRequested)
            gradient.Fill(double.NaN);
        return calls;

        (double Step, double Rise) Rise(Span<double> point, int i, double step)
        {
            var centre = point[i];
            var moved = objective.Inside(i, point[i] + step);
            if (moved == centre || cancellation.IsCancellationRequested || objective.Value is not { } f)
                return (moved - centre, double.NaN);
            point[i] = moved;
            calls += 1;
            var rise = f(point) - value;
            point[i] = centre;
            return (moved - centre, rise);
        }
    }
}
