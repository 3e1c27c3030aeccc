using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>What stays the same throughout a run.</summary>
internal sealed record Run(Method Method, Objective Objective, StopRule Stop, Workspace Workspace) : IStepContext
{
    public Method Method { get; } =
        Method is { Rule.Context.Lookback: > 0 } and ({ Memory: > 0 } or { Preconditioner: not null })
            ? throw new ArgumentException("A rule that reads earlier steps runs without memory or a preconditioner.", nameof(Method))
            : Method;

    public MemorySize Memory { get; } = MemorySize.For(Method, Workspace.Length);

    LineSearch IStepContext.LineSearch => Method.LineSearch;

    (double Beta, Direction Mix)? IStepContext.Turn(in Products step) =>
        Method.Rule.Context?.Lookback > 0 || Method.Memory > 0 || Method.Preconditioner is not null
            ? null
            : Method.Rule.Context?.Turn(step, Method.LineSearch, [], [], Vectors.Serial, [])
                ?? (Method.Rule.Beta(step), Method.Rule.Direction(step));

    public Vectors Vectors => Workspace.Vectors;

    /// <summary>The method's restart policy, as it applies at its memory.</summary>
    public Restart Restart { get; } = Method.Restart.AtMemory(Method.Memory);

    /// <summary>The same run by plain conjugate gradients.</summary>
    public Run WithoutMemory => field ??= new(Method.WithMemory(0), Objective, Stop, Workspace);

    public Evaluator EvaluatorAt(in Iterate at) => new(Objective, Workspace, Stop.MaxEvaluations, at.Scale, at.Counts, at.Stencil);

    public bool MeetsTolerance(in Point point, double scale) => Stop.Size(point.Stationarity) / scale <= Stop.GradientTolerance;
}

/// <summary>Why a minimization cannot go on.</summary>
/// <param name="Status">The cause.</param>
/// <param name="State">The last whole state, from which a run resumes with the same bits.</param>
/// <param name="Counts">Evaluations, with those of the unfinished transition.</param>
/// <param name="Best">The best point, with those of the unfinished transition.</param>
internal sealed record Stopped(MinimizeStatus Status, Arrived State, Counts Counts, Incumbent Best) : Halt
{
    /// <summary>What an inspection of the point found.</summary>
    public string? Finding { get; init; }

    public MinimumCheck Check { get; init; }

    public Stopped(MinimizeStatus status, in Arrived state)
        : this(status, state, state.At.Counts, state.At.Best) { }
}
