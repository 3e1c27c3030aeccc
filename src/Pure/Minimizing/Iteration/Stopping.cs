namespace CgFunctional.Pure.Minimizing;

/// <summary>The tests that end a run. Each gives the status, or null to go on.</summary>
internal static class Stopping
{
    public static MinimizeStatus? Fault(in Iterate at)
    {
        if (at.Point.IsFinite)
            return null;
        var isUnwritten = double.IsFinite(at.Point.Value) && Evaluator.Unwritten(at.Point.G) >= 0;
        return isUnwritten ? MinimizeStatus.GradientMismatch : MinimizeStatus.NotFinite;
    }

    /// <summary>The tests that may be passed only by a point that was really evaluated.</summary>
    public static MinimizeStatus? Verdict(Run run, in Iterate at)
    {
        var stop = run.Stop;
        if (run.MeetsTolerance(at.Point, at.Scale) && (stop.HasTolerance || Stagnation.LooksConverged(run, at)))
            return MinimizeStatus.Converged;
        if (stop.TargetValue is { } target && at.Point.Value / at.Scale <= target)
            return MinimizeStatus.TargetReached;
        if (at.Progress.Iteration == 0)
            return null;
        if (stop.ValueTolerance is { } ofValue && Math.Abs(at.LastStep.F - at.LastStep.F0) <= ofValue * Math.Abs(at.LastStep.F))
            return MinimizeStatus.SmallValueChange;
        if (stop.StepTolerance is { } ofStep && at.Progress.LastDistance <= ofStep * run.Vectors.Measure(at.Point.X).Max)
            return MinimizeStatus.SmallStep;

        // An exact gradient may still reach the caller's tolerance where f shows no more progress.
        if (stop.HasTolerance && !run.Objective.IsDifferenced)
            return null;
        return at.Progress.HasStalled || Stagnation.HasReachedNoise(run, at) ? MinimizeStatus.Stalled : null;
    }

    public static MinimizeStatus? Limit(Run run, in Iterate at)
    {
        if (at.Progress.Range <= 0)
            return MinimizeStatus.Unbounded;
        if (at.Progress.HasStalled)
            return MinimizeStatus.Stalled;
        if (at.Progress.Iteration >= run.Stop.MaxIterations)
            return MinimizeStatus.IterationLimit;
        return run.Workspace.Cancellation.IsCancellationRequested ? MinimizeStatus.Cancelled : null;
    }
}
