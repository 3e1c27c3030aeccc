using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

// A phase refers to its large parts, which are written once. Passing it on then costs a few words.

/// <summary>
/// A run between two steps: where it is, and how it is to go on. This is the phase that callers see and checkpoints hold.
/// </summary>
internal readonly struct Arrived(Shared<Iterate> iterate, Continuation course)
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
    Conjugacy? last,
    RestartReason restart,
    bool isNewtonLike = false
)
{
    public readonly Shared<Iterate> Iterate = iterate;

    /// <summary>The preconditioned gradient M⁻¹·g, which without a preconditioner is g.</summary>
    public readonly double[] Z = z;

    /// <summary>g·z.</summary>
    public readonly double GZ = gz;

    /// <summary>M approximates the Hessian, so the natural step is 1.</summary>
    public readonly bool IsNewtonLike = isNewtonLike;

    /// <summary>The last step as the rule is to see it; null on a restart.</summary>
    public readonly Conjugacy? Last = last;

    /// <summary>Why there is no last step.</summary>
    public readonly RestartReason Restart = restart;

    public ref readonly Iterate At => ref Iterate.Value;
}

/// <summary>A run that has a direction to search along.</summary>
internal readonly struct OnLine(Shared<Iterate> iterate, Shared<SearchDirection> direction)
{
    public readonly Shared<Iterate> Iterate = iterate;
    public readonly Shared<SearchDirection> SharedDirection = direction;

    public ref readonly Iterate At => ref Iterate.Value;

    public ref readonly SearchDirection Direction => ref SharedDirection.Value;

    /// <summary>The run as it was before this line's search, from which that can be made again.</summary>
    public Arrived Unsearched => new(Iterate, Continuation.Along(SharedDirection));
}

/// <summary>The last step, in the inner products of a preconditioner M: gradients meet through M⁻¹, and directions through M.</summary>
/// <param name="D">Its direction.</param>
/// <param name="Z0">M⁻¹·g0; null where the secant equation M⁻¹·y = α·d makes it needless.</param>
/// <param name="Step">Its products.</param>
/// <param name="StepsSinceRestart">Steps since the last restart, this one included.</param>
internal readonly record struct Conjugacy(double[] D, double[]? Z0, Shared<Products> Step, int StepsSinceRestart)
{
    public ref readonly Products Products => ref Step.Value;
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
    Metric Metric
)
{
    public bool Descends => Slope < 0 && double.IsFinite(Slope) && double.IsFinite(Length.Max);

    /// <summary>A restart would only give this direction again.</summary>
    public bool IsSteepest => StepsSinceRestart == 0 && !IsNewtonLike;
}

/// <summary>z = M⁻¹·g, g·z and d·M·d at the start of a line. Without a fixed preconditioner there is no z.</summary>
internal readonly record struct Metric(double[]? Z, double GZ, double DMD);

/// <summary>The step that led to a point: its direction, and the gradient at its start.</summary>
internal readonly record struct TakenStep(SearchDirection Direction, double[] G0);

/// <summary>
/// How a run goes on from a point: by a restart, by the rule after a step, or along a direction that is still to be searched.
/// </summary>
internal readonly struct Continuation
{
    private Continuation(Shared<SearchDirection> direction, double[]? g0, RestartReason reason)
    {
        SharedDirection = direction;
        G0 = g0;
        Reason = reason;
    }

    /// <summary>The last direction chosen; nowhere on a restart.</summary>
    public Shared<SearchDirection> SharedDirection { get; }

    /// <summary>The gradient before the last step, if that is what the run goes on from.</summary>
    public double[]? G0 { get; }

    /// <summary>Why the run restarts, if it does.</summary>
    public RestartReason Reason { get; }

    public SearchDirection? Direction => SharedDirection.IsNowhere ? null : SharedDirection.Value;

    public TakenStep? Step => G0 is null ? null : new TakenStep(SharedDirection.Value, G0);

    public bool IsUnsearched => G0 is null && !SharedDirection.IsNowhere;

    public static Continuation Restart(RestartReason reason) => new(default, null, reason);

    public static Continuation After(Shared<SearchDirection> direction, double[] g0) => new(direction, g0, RestartReason.None);

    public static Continuation Along(Shared<SearchDirection> direction) => new(direction, null, RestartReason.None);
}
