namespace CgFunctional.Pure.Minimizing;

/// <summary>The tests that end a run.</summary>
internal static class Stopping
{
    public static Next<Arrived> Check(Run run, in Arrived state) =>
        (Fault(state.At) ?? Verdict(run, state.At) ?? Limit(run, state.At)) is { } status
            ? new Stopped(status, state)
            : new Next<Arrived>(in state);

    /// <summary>The tests that may be passed only by a point that was really evaluated.</summary>
    public static MinimizeStatus? Verdict(Run run, in Iterate at)
    {
        var stop = run.Stop;
        if (run.MeetsTolerance(at.Point, at.Scale) && (stop.HasTolerance || Settling.LooksSettled(run, at)))
            return MinimizeStatus.Converged;
        if (at.Point.Value / at.Scale <= stop.TargetValue)
            return MinimizeStatus.TargetReached;
        if (at.Progress.Iteration == 0)
            return null;
        if (stop.ValueTolerance is { } small && Math.Abs(at.Progress.Last.F - at.Progress.Last.F0) <= small * Math.Abs(at.Progress.Last.F))
            return MinimizeStatus.SmallValueChange;
        if (stop.StepTolerance is { } brief && at.History.LastDistance <= brief * run.Vectors.Measure(at.Point.X).Max)
            return MinimizeStatus.SmallStep;
        return (!stop.HasTolerance || run.Objective.IsDifferenced) && (at.Progress.HasStalled || Settling.IsHidden(run, at))
            ? MinimizeStatus.Stalled
            : null;
    }

    private static MinimizeStatus? Fault(in Iterate at) =>
        at.Point.IsFinite ? null
        : double.IsFinite(at.Point.Value) && Evaluator.Unwritten(at.Point.G) >= 0 ? MinimizeStatus.GradientMismatch
        : MinimizeStatus.NotFinite;

    private static MinimizeStatus? Limit(Run run, in Iterate at) =>
        at.Progress.Range <= 0 ? MinimizeStatus.Unbounded
        : at.Progress.HasStalled ? MinimizeStatus.Stalled
        : at.Progress.Iteration >= run.Stop.MaxIterations ? MinimizeStatus.IterationLimit
        : run.Workspace.Cancellation.IsCancellationRequested ? MinimizeStatus.Cancelled
        : null;
}
