namespace CgFunctional.Pure.Minimizing;

/// <summary>A summary of the steps so far, from which a run tells rounding, stalling and unboundedness.</summary>
internal readonly record struct Progress
{
    /// <summary>At this multiple of its starting size, x has lost every digit of the start.</summary>
    private const double RangeFactor = 1e30;

    /// <summary>What a step keeps of <see cref="Magnitude"/>, as in Hager and Zhang's running estimate of |f|.</summary>
    private const double Fading = 0.7;

    /// <summary><see cref="RecentDistance"/> weighs about the last one step in so many.</summary>
    private const double RecentShare = 20;

    /// <summary>Any run gets this many steps without a gain.</summary>
    private const int Patience = 200;

    /// <summary>Steps taken.</summary>
    public int Iteration { get; init; }

    /// <summary>The conditions that the last one met.</summary>
    public StepConditions Conditions { get; init; }

    /// <summary>A fading maximum of |f|.</summary>
    public double Magnitude { get; init; }

    /// <summary>The lowest f evaluated.</summary>
    public double LowestValue { get; init; }

    /// <summary>The lowest ‖g‖∞.</summary>
    public double LowestGradient { get; init; }

    /// <summary>The iteration that last lowered either.</summary>
    public int LastGain { get; init; }

    /// <summary>The iteration that reached <see cref="LowestGradient"/>.</summary>
    public int LastGradientGain { get; init; }

    /// <summary>The distance left before the run is called unbounded.</summary>
    public double Range { get; init; }

    /// <summary>The length of the last step, in the infinity norm.</summary>
    public double LastDistance { get; init; }

    /// <summary>A fading sum of the steps' lengths.</summary>
    public double RecentDistance { get; init; }

    /// <summary>Steps in a row along which f was nearly quadratic.</summary>
    public int QuadraticSteps { get; init; }

    /// <summary>Waiting as long again as the run took to its last gain at most doubles the cost of giving up.</summary>
    public bool HasStalled => Iteration - LastGain > Patience + LastGain;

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

    public Progress After(in Products step, StepConditions conditions, double lowestValue, double gradientMax, double distance) =>
        new()
        {
            Iteration = step.K,
            Conditions = conditions,
            Magnitude = Math.Max(Math.Abs(step.F), Fading * Magnitude),
            LowestValue = Math.Min(LowestValue, lowestValue),
            LowestGradient = Math.Min(LowestGradient, gradientMax),
            LastGain = lowestValue < LowestValue || gradientMax < LowestGradient ? step.K : LastGain,
            LastGradientGain = gradientMax < LowestGradient ? step.K : LastGradientGain,
            Range = Range - distance,
            LastDistance = distance,
            RecentDistance = RecentDistance * (step.K / (step.K + RecentShare)) + distance,
            QuadraticSteps = IsQuadratic(step) ? QuadraticSteps + 1 : 0,
        };

    /// <summary>The trapezoid rule, which is exact on a quadratic, gives the change in f to three digits, or to its rounding.</summary>
    private static bool IsQuadratic(in Products step)
    {
        var trapezoid = step.Alpha * (step.G0D + step.GD) / 2;
        return Math.Abs(step.F - step.F0 - trapezoid) <= 1e-3 * Math.Abs(trapezoid) + 1e-14 * Math.Abs(step.F);
    }
}
