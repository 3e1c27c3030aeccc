namespace CgFunctional.Pure.Minimizing;

/// <summary>A summary of the steps so far, from which a run tells rounding, stalling and unboundedness.</summary>
/// <param name="Magnitude">A fading maximum of |f|.</param>
/// <param name="LowestValue">The lowest f evaluated.</param>
/// <param name="LowestGradient">The lowest ‖g‖∞.</param>
/// <param name="LastGain">The iteration that last lowered either.</param>
/// <param name="Range">The distance left before the run is called unbounded.</param>
/// <param name="QuadraticSteps">Steps in a row along which f was nearly quadratic.</param>
/// <param name="Last">The last step's products; zero before the first.</param>
/// <param name="Conditions">The conditions that it met.</param>
internal readonly record struct Progress(
    double Magnitude,
    double LowestValue,
    double LowestGradient,
    int LastGain,
    double Range,
    int QuadraticSteps,
    Products Last,
    StepConditions Conditions
)
{
    /// <summary>At this multiple of its starting size, x has lost every digit of the start.</summary>
    private const double RangeFactor = 1e30;

    /// <summary>The iteration that reached <see cref="LowestGradient"/>.</summary>
    public int LastGradientGain { get; init; }

    public int Iteration => Last.K;

    /// <summary>Waiting as long again as the run took to its last gain at most doubles the cost of giving up.</summary>
    public bool HasStalled => Iteration - LastGain > 200 + LastGain;

    public static Progress From(in Point start, double size) => new Progress { Range = RangeFactor * Math.Max(1, size) }.Anew(start);

    /// <summary>With the records of f and the gradient begun again at a point.</summary>
    public Progress Anew(in Point point) =>
        this with
        {
            Magnitude = Math.Abs(point.Value),
            LowestValue = point.Value,
            LowestGradient = point.Gradient.Max,
            LastGain = Iteration,
            LastGradientGain = Iteration,
            QuadraticSteps = 0,
        };

    public Progress After(in Products step, StepConditions conditions, double lowestValue, double gradientMax, double distance)
    {
        var trapezoid = step.Alpha * (step.G0D + step.GD) / 2;
        return new Progress(
            Math.Max(Math.Abs(step.F), 0.7 * Magnitude),
            Math.Min(LowestValue, lowestValue),
            Math.Min(LowestGradient, gradientMax),
            lowestValue < LowestValue || gradientMax < LowestGradient ? step.K : LastGain,
            Range - distance,
            Math.Abs(step.F - step.F0 - trapezoid) <= 1e-3 * Math.Abs(trapezoid) + 1e-14 * Math.Abs(step.F) ? QuadraticSteps + 1 : 0,
            step,
            conditions
        )
        {
            LastGradientGain = gradientMax < LowestGradient ? step.K : LastGradientGain,
        };
    }
}
