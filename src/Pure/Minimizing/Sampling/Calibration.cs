using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>The noise in f at a point, and a difference interval for each variable that suits it.</summary>
/// <param name="Background">The run's, with the new stencil and noise.</param>
/// <param name="Gradient">A place for the gradient.</param>
/// <param name="HasGradient">Choosing the intervals has filled it in.</param>
/// <param name="Counts">Evaluations, with those that this took.</param>
/// <param name="Refusal">The limit or cancellation that cut it short.</param>
internal readonly record struct Calibration(
    Background Background,
    double[] Gradient,
    bool HasGradient,
    Counts Counts,
    MinimizeStatus? Refusal
)
{
    /// <summary>A first calibration is made only if the budget has so many calls for each variable, and so many for the noise.</summary>
    private const long CallsPerVariable = 16;

    /// <inheritdoc cref="CallsPerVariable"/>
    private const long CallsForNoise = 60;

    public static Calibration Measure(Run run, in Iterate at, bool isCentral)
    {
        var sampler = new Sampler(run, at);
        var intervals = run.Workspace.New();
        var gradient = run.Workspace.New();
        var isAffordable = at.Stencil.Intervals is not null || sampler.CallsLeft >= CallsPerVariable * intervals.Length + CallsForNoise;
        var noise = isAffordable ? NoiseEstimate.Of(sampler, scratch: gradient) : Rounding.Epsilon * Math.Abs(at.Point.Value);
        var selects = isAffordable && run.Objective.Steps is null;
        var resolution = 0.0;
        for (var i = 0; i < intervals.Length && sampler.Refusal is null; i++)
        {
            var guess = GuessedInterval(run.Objective, at, i);
            var parabola = selects ? IntervalSelection.Fit(sampler, Ray.OfAxis(i), guess, noise) : new Parabola(Ray.OfAxis(i), guess);
            intervals[i] = parabola.IsFlat ? guess : parabola.Interval;
            gradient[i] = parabola.IsFlat ? 0 : parabola.Slope;
            if (!parabola.IsFlat)
                resolution = Math.Max(resolution, noise / (2 * parabola.Interval));
        }

        var forward = selects && !isCentral ? ForwardFraction(at.Point.Value, noise) : 0;
        var background = at.Background with
        {
            Stencil = new Stencil(intervals, forward, resolution / at.Scale, at.Point.Value / at.Scale, at.Progress.Iteration)
            {
                Roughness = at.Stencil.Roughness,
            },
            Noise = at.Noise with { Measured = NoiseEstimate.Band / 2 * noise },
        };
        var counts = sampler.Counts with { Gradients = at.Counts.Gradients + (selects ? 1 : 0) };
        return new Calibration(background, gradient, selects, counts, sampler.Refusal);
    }

    /// <summary>The caller's, or the last calibration's, or else the usual share of the variable's size.</summary>
    private static double GuessedInterval(Objective objective, in Iterate at, int i) =>
        objective.Steps?[i] ?? at.Stencil.Intervals?[i] ?? Differences.RelativeStep * objective.SizeOf(i, at.Point.X[i]);

    /// <summary>The best forward step is 2·√(noise/f″), and the central interval is √(target/f″).</summary>
    private static double ForwardFraction(double value, double noise) => 2 * Math.Sqrt(noise / IntervalSelection.Target(value, noise));
}
