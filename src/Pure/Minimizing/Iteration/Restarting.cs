namespace CgFunctional.Pure.Minimizing;

/// <summary>Goes back to the steepest direction. The reason is in the next step's report.</summary>
internal static class Restarting
{
    /// <summary>The iterate, with all that it has learnt of directions and curvature thrown away.</summary>
    public static Next<Arrived> From(Run run, scoped in Iterate at, RestartReason reason) =>
        run.Next(
            new Arrived(
                run.Share(
                    at with
                    {
                        Memory = run.Method.Memory == 0 && at.Memory.Count == 0 && reason != RestartReason.Rescaled ? at.Memory : default,
                        Past = null,
                        Interpolation = at.Interpolation.Unproven,
                    }
                ),
                Continuation.Restart(reason)
            )
        );

    /// <summary>After a search that found no step: a restart if that is allowed and could help, and otherwise the end.</summary>
    public static Next<Arrived> Recover(Run run, in OnLine line, scoped in SearchResult failed)
    {
        var isUphill = failed.Move.Kind == MoveKind.Uphill;
        if (failed.Move.Kind is MoveKind.Uphill or MoveKind.Fail && run.Restart.Repairs && !line.Direction.IsSteepest)
            return From(run, failed.Recorded(line.At), isUphill ? RestartReason.NotDescent : RestartReason.SearchFailed);
        var status =
            failed.Move.Kind == MoveKind.Unbounded ? MinimizeStatus.Unbounded
            : isUphill && !line.Direction.IsSteepest ? MinimizeStatus.NotDescent
            : isUphill && run.Method.Preconditioner is not null ? MinimizeStatus.PreconditionerNotPositiveDefinite
            : failed.Refusal ?? MinimizeStatus.Stalled;
        return new Stopped(status, new Arrived(line.Iterate, Continuation.Along(line.Direction)), failed.Counts, failed.Best);
    }
}
