using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

// The parts of a phase are fields, since reading a property would copy them.

/// <summary>
/// A run between two steps: where it is, and how it is to go on. This is the phase that callers see and checkpoints hold.
/// </summary>
internal readonly struct Arrived(Shared<Iterate> iterate, in Continuation course)
{
    public readonly Shared<Iterate> Iterate = iterate;
    public readonly Continuation Continuation = course;

    public ref readonly Iterate At => ref Iterate.Value;

    public StepReport Report(Norm norm) =>
        new()
        {
            Iteration = At.Progress.Iteration,
            Value = At.Here.Merit.Value,
            GradientNorm = At.Here.Merit.GradientNorm(norm),
            Alpha = At.LastStep.Alpha,
            Beta = Continuation.Direction?.Beta ?? 0,
            Restart = Continuation.Direction?.Restart ?? Continuation.Reason,
            Conditions = At.Progress.Conditions,
            Interpolated = At.Interpolation.IsEstimate,
            FunctionEvaluations = At.Counts.Values,
            GradientEvaluations = At.Counts.Gradients,
        };
}

/// <summary>A run that is about to choose a direction.</summary>
internal readonly struct Preconditioned(
    Shared<Iterate> iterate,
    double[] z,
    double gz,
    in Conjugacy? last,
    RestartReason restart,
    bool isNewtonLike = false
)
{
    public readonly Shared<Iterate> Iterate = iterate;

    /// <summary>The preconditioned gradient M⁻¹·g, which without a preconditioner is g; and g·z.</summary>
    public readonly (double[] Z, double GZ) Gradient = (z, gz);

    /// <summary>M approximates the Hessian, so the natural step is 1.</summary>
    public readonly bool IsNewtonLike = isNewtonLike;

    /// <summary>The last step as the rule is to see it; null on a restart.</summary>
    public readonly Conjugacy? Last = last;

    /// <summary>Why there is no last step.</summary>
    public readonly RestartReason Restart = restart;

    public ref readonly Iterate At => ref Iterate.Value;
}

/// <summary>A run that has a direction to search along.</summary>
internal readonly struct OnLine(Shared<Iterate> iterate, in SearchDirection direction)
{
    public readonly Shared<Iterate> Iterate = iterate;
    public readonly SearchDirection Direction = direction;

    public ref readonly Iterate At => ref Iterate.Value;

    /// <summary>The run as it was before this line's search, from which that can be made again.</summary>
    public Arrived Unsearched => new(Iterate, Continuation.Along(Direction));
}

/// <summary>The last step, in the inner products of a preconditioner M: gradients meet through M⁻¹, and directions through M.</summary>
/// <param name="D">Its direction.</param>
/// <param name="Z0">M⁻¹·g0; null where the secant equation M⁻¹·y = α·d makes it needless.</param>
/// <param name="Products">Its products.</param>
/// <param name="StepsSinceRestart">Steps since the last restart, this one included.</param>
internal readonly record struct Conjugacy(double[] D, double[]? Z0, Products Products, int StepsSinceRestart)
{
    public readonly Products Products = Products;
}

/// <summary>A direction d, and how it was made.</summary>
/// <param name="D">d.</param>
/// <param name="Slope">g·d.</param>
/// <param name="Length">The norms of d.</param>
/// <param name="Beta">The rule's β.</param>
/// <param name="Restart">Why the rule was overridden.</param>
/// <param name="StepsSinceRestart">Steps between the last restart and the start of this line.</param>
/// <param name="IsNewtonLike">The natural step is 1.</param>
/// <param name="Metric">What the next direction needs to know of a fixed preconditioner.</param>
internal readonly record struct SearchDirection(
    double[] D,
    double Slope,
    Norms Length,
    double Beta,
    RestartReason Restart,
    int StepsSinceRestart,
    bool IsNewtonLike,
    Metric? Metric
)
{
    public bool Descends => Slope < 0 && double.IsFinite(Slope) && double.IsFinite(Length.Max);

    /// <summary>A restart would only give this direction again.</summary>
    public bool IsSteepest => StepsSinceRestart == 0 && !IsNewtonLike;
}

/// <summary>z = M⁻¹·g, g·z and d·M·d at the start of a line.</summary>
internal readonly record struct Metric(double[] Z, double GZ, double DMD);

/// <summary>The step that led to a point: its direction, and the gradient at its start.</summary>
internal readonly record struct TakenStep(SearchDirection Direction, double[] G0);

/// <summary>
/// How a run goes on from a point: by a restart, by the rule after a step, or along a direction that is still to be searched.
/// </summary>
internal readonly struct Continuation
{
    /// <summary>The last direction chosen; null on a restart.</summary>
    public readonly SearchDirection? Direction;

    /// <summary>The gradient before the last step, if that is what the run goes on from.</summary>
    public readonly double[]? G0;

    private Continuation(in SearchDirection? direction, double[]? g0, RestartReason reason)
    {
        Direction = direction;
        G0 = g0;
        Reason = reason;
    }

    /// <summary>Why the run restarts, if it does.</summary>
    public RestartReason Reason { get; }

    public TakenStep? Step => G0 is null ? null : new TakenStep(Direction.GetValueOrDefault(), G0);

    public bool IsUnsearched => G0 is null && Direction.HasValue;

    public static Continuation Restart(RestartReason reason) => new(null, null, reason);

    public static Continuation After(in SearchDirection direction, double[] g0) => new(direction, g0, RestartReason.None);

    public static Continuation Along(in SearchDirection direction) => new(direction, null, RestartReason.None);
}
