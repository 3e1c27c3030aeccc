namespace CgFunctional.Pure.Minimizing;

/// <summary>Goes back to the steepest direction. The reason is in the next step's report.</summary>
internal static class Restarting
{
    /// <summary>The iterate, with all that it has learnt of directions and curvature thrown away.</summary>
    public static Next<Arrived> From(Run run, scoped in Iterate at, RestartReason reason)
    {
        // Under plain CG the memory is only the variables' units, which hold until f is rescaled.
        var keepsUnits = run.Method.Memory == 0 && at.Memory.Count == 0 && reason != RestartReason.Rescaled;
        var next = at with
        {
            SharedMemory = keepsUnits ? at.SharedMemory : default,
            Past = null,
            Interpolation = at.Interpolation.Unproven,
        };
        return run.Arrive(next, Continuation.Restart(reason));
    }

    /// <summary>After a search that found no step: a restart if that is allowed and could help, and otherwise the end.</summary>
    public static Next<Arrived> Recover(Run run, scoped in OnLine line, scoped in SearchResult failed)
    {
        var mayRestart = run.Restart.Repairs && !line.Direction.IsSteepest;
        return failed.Move.Kind switch
        {
            MoveKind.Uphill when mayRestart => From(run, failed.Recorded(line.At), RestartReason.NotDescent),
            MoveKind.Fail when mayRestart => From(run, failed.Recorded(line.At), RestartReason.SearchFailed),
            _ => new Stopped(StatusAfter(run, line.Direction, failed), line.Unsearched, failed.Counts, failed.Best),
        };
    }

    private static MinimizeStatus StatusAfter(Run run, in SearchDirection direction, in SearchResult failed) =>
        failed.Move.Kind switch
        {
            MoveKind.Unbounded => MinimizeStatus.Unbounded,
            MoveKind.Uphill when !direction.IsSteepest => MinimizeStatus.NotDescent,
            MoveKind.Uphill when run.Method.Preconditioner is not null => MinimizeStatus.PreconditionerNotPositiveDefinite,
            _ => failed.Refusal ?? MinimizeStatus.Stalled,
        };
}
