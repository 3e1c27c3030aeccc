using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>What stays the same throughout a run.</summary>
internal sealed class Run(Method method, Objective objective, StopRule stop, Workspace workspace) : IStepContext
{
    public Objective Objective { get; } = objective;

    public StopRule Stop { get; } = stop;

    public Workspace Workspace { get; } = workspace;

    public Method Method { get; } =
        method.Rule.Context?.Lookback > 0 && method.IsPreconditioned
            ? throw new ArgumentException("A rule that reads earlier steps runs without memory or a preconditioner.", nameof(method))
            : method;

    public MemorySize Memory { get; } = MemorySize.For(method, workspace.Length);

    LineSearch IStepContext.LineSearch => Method.LineSearch;

    (double Beta, Direction Mix)? IStepContext.Turn(in Products step) =>
        Method.Rule.Context?.Lookback > 0 || Method.IsPreconditioned
            ? null
            : Method.Rule.Context?.Turn(step, Method.LineSearch, [], [], Vectors.Serial, [])
                ?? (Method.Rule.Beta(step), Method.Rule.Direction(step));

    public Vectors Vectors => Workspace.Vectors;

    /// <summary>The method's restart policy, as it applies at its memory.</summary>
    public Restart Restart { get; } = method.Restart.AtMemory(method.Memory);

    /// <summary>The same run by plain conjugate gradients.</summary>
    public Run WithoutMemory => field ??= new(Method.WithMemory(0), Objective, Stop, Workspace);

    public Evaluator EvaluatorAt(in Iterate at) => new(Objective, Workspace, Stop.MaxEvaluations, at.Scale, at.Counts, at.Stencil);

    public bool MeetsTolerance(in Point point, double scale)
    {
        var size = Stop.Size(point.Stationarity);
        return (scale == 1 ? size : size / scale) <= Stop.GradientTolerance;
    }

    /// <summary>The gradient meets the tolerance and, if it was taken by differences, they can show one so small.</summary>
    public bool ShowsSmallGradient(in Iterate at) =>
        Math.Max(at.Here.Merit.GradientNorm(Stop.Norm), at.Stencil.Resolution) <= Stop.GradientTolerance;
}
