using CgFunctional.Pure;

namespace CgFunctional;

/// <summary>Settings for <see cref="Cg"/>'s minimizers. Immutable, so one instance can serve many threads.</summary>
public sealed record MinimizeOptions
{
    /// <summary>
    /// If set, the run has converged when the gradient's norm is at most this, and nothing else is checked. Left unset, it reads 1e-6, and
    /// the run also makes sure that it is at a minimum, whatever the units.
    /// </summary>
    public double GradientTolerance
    {
        get => Tolerance ?? StopRule.Default.GradientTolerance;
        init => Tolerance = value;
    }

    /// <summary>Limits on the variables. The start is moved inside, and the objective is never called outside.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>
    /// A positive typical size for each variable, where the start does not show it. It guides differences and first steps.
    /// </summary>
    public IReadOnlyList<double>? TypicalSizes { get; init; }

    /// <summary>A positive step for the central differences in each variable, in place of those that the run would choose.</summary>
    public IReadOnlyList<double>? DifferenceSteps { get; init; }

    /// <summary>Stop as <see cref="MinimizeStatus.SmallValueChange"/> when a step changes f by at most this fraction of it.</summary>
    public double? ValueTolerance { get; init; }

    /// <summary>
    /// Stop as <see cref="MinimizeStatus.SmallStep"/> when a step changes x by at most this fraction of it, in the infinity norm.
    /// </summary>
    public double? StepTolerance { get; init; }

    /// <summary>Stop as <see cref="MinimizeStatus.TargetReached"/> when f is at most this.</summary>
    public double? TargetValue { get; init; }

    /// <summary>The norm that the tolerance applies to. Default: the infinity norm.</summary>
    public Norm Norm { get; init; }

    /// <summary>The most steps. Default 200,000.</summary>
    public int MaxIterations { get; init; } = StopRule.Default.MaxIterations;

    /// <summary>The most calls to the objective, of any kind and for any purpose. Default: no limit.</summary>
    public long MaxEvaluations { get; init; } = StopRule.Default.MaxEvaluations;

    /// <summary>A rule to run as published. Null selects the default method.</summary>
    public Rule? Rule { get; init; }

    /// <summary>Null selects the rule's own search, or the default method's.</summary>
    public LineSearch? LineSearch { get; init; }

    /// <summary>Null selects <see cref="Restart.Descent"/> for a named rule, and <see cref="Restart.Adaptive"/> otherwise.</summary>
    public Restart? Restart { get; init; }

    /// <summary>
    /// Steps remembered by the quasi-Newton preconditioner, at two vectors each. Null selects 0 for a named rule, and
    /// otherwise as many as suit the number of variables.
    /// </summary>
    public int? Memory { get; init; }

    /// <summary>A fixed approximation of the Hessian, for badly scaled problems.</summary>
    public Preconditioner? Preconditioner { get; init; }

    /// <summary>The longest step, in the 2-norm. Default: no limit.</summary>
    public double MaxStep { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Threads for the solver's vector work from n = 131,072, and for <c>Real.Sum</c>. The result's bits do not depend on it, and your
    /// own code stays on the caller's thread. Default 1.
    /// </summary>
    public int Threads { get; init; } = 1;

    /// <summary>Called at the start and after each step. Return false to end the run as <see cref="MinimizeStatus.Cancelled"/>.</summary>
    public Func<StepReport, bool>? Progress { get; init; }

    /// <summary>Keep every step's report in <see cref="MinimizeResult.Trace"/>.</summary>
    public bool Trace { get; init; }

    /// <summary>Where to save the run, so that <c>Cg.Resume</c> can take it up again.</summary>
    public CheckpointOptions? Checkpoint { get; init; }

    internal static MinimizeOptions Default { get; } = new();

    internal double? Tolerance { get; init; }

    internal Objective Apply(Objective objective) =>
        objective.With(Bounds, Positive(TypicalSizes, nameof(TypicalSizes)), Positive(DifferenceSteps, nameof(DifferenceSteps)));

    internal Method ToMethod()
    {
        var method = Rule is null ? Method.Default : Method.Of(Rule);
        method = Memory is { } memory ? method.WithMemory(memory) : method;
        if (LineSearch is null && Restart is null && Preconditioner is null && double.IsPositiveInfinity(MaxStep))
            return method;
        return method with
        {
            LineSearch = LineSearch ?? method.LineSearch,
            Restart = Restart ?? method.Restart,
            Preconditioner = Preconditioner,
            MaxStep = MaxStep,
        };
    }

    internal StopRule ToStopRule() =>
        new()
        {
            Tolerance = Tolerance,
            ValueTolerance = ValueTolerance,
            StepTolerance = StepTolerance,
            TargetValue = TargetValue,
            Norm = Norm,
            MaxIterations = MaxIterations,
            MaxEvaluations = MaxEvaluations,
        };

    private static double[]? Positive(IReadOnlyList<double>? values, string name) =>
        values is null || values.All(value => value > 0 && double.IsFinite(value))
            ? values?.ToArray()
            : throw new ArgumentException($"Every entry of {name} must be positive and finite.", name);
}
