using CgFunctional.Pure.Objectives;

namespace CgFunctional.Pure.Iteration;

/// <summary>The tests that end a run.</summary>
internal static class Stopping
{
    public static Next<Arrived> Check(Run run, in Arrived state) =>
        Status(run, state.At) is { } status ? new Stopped(status, state) : new Next<Arrived>(in state);

    private static MinimizeStatus? Status(Run run, in Iterate at) =>
        !at.Point.IsFinite
            ? double.IsFinite(at.Point.Value) && Evaluator.Unwritten(at.Point.G) >= 0
                ? MinimizeStatus.GradientMismatch
                : MinimizeStatus.NotFinite
            : run.MeetsTolerance(at.Point.Gradient, at.Scale)
                ? MinimizeStatus.Converged
                : at.Progress.Range <= 0
                    ? MinimizeStatus.Unbounded
                    : at.Progress.HasStalled
                        ? MinimizeStatus.Stalled
                        : at.Progress.Iteration >= run.Stop.MaxIterations
                            ? MinimizeStatus.IterationLimit
                            : run.Workspace.Cancellation.IsCancellationRequested
                                ? MinimizeStatus.Cancelled
                                : null;
}
