namespace CgFunctional.Pure.Roots;

/// <summary>
/// Monotone equations F(x) = 0: start, step, stop. It is the method of Solodov and Svaiter, "A globally convergent inexact Newton method
/// for systems of monotone equations", along the directions of a CG rule, with F in the place of the gradient.
/// </summary>
internal static class ProjectionMethod
{
    public static RootState Start(RootRun run, ReadOnlySpan<double> start)
    {
        var x = run.Workspace.New();
        start.CopyTo(x);
        run.Project?.Invoke(x);
        var here = run.Evaluate(x);
        var at = new RootState(here, D: run.Workspace.Scaled(-1, here.F), FirstStep: 1, Iteration: 0, Calls: 1);
        return double.IsFinite(here.Norm) ? at : at.Ended(MinimizeStatus.NotFinite);
    }

    /// <summary>One iteration.</summary>
    public static RootState Step(RootRun run, RootState at)
    {
        if (Stop(run, at) is { } status)
            return at.Ended(status);
        var (found, calls) = Backtracking.Search(run, at); // z ← x + α·d, with F(z)·(x − z) > 0
        if (found is not { } trial)
            return at.Ended(run.HasCallsAfter(calls) ? MinimizeStatus.Stalled : MinimizeStatus.EvaluationLimit, calls);
        if (run.IsRoot(trial.Z) && run.IsFeasible(trial.Z.X))
            return at.MovedTo(trial, calls);

        var x = Hyperplane.Project(at.Here.X, trial, run.Search.Relaxation, run.Workspace); // nearer to every root
        var wasProjected = run.MakeFeasible(x);
        var next = run.Evaluate(x);
        if (!double.IsFinite(next.Norm) || x.AsSpan().SequenceEqual(at.Here.X))
            return at.Ended(MinimizeStatus.Stalled, calls + 1);
        return RootDirections.Turn(run, at, trial, next) with { Calls = calls + 1, WasProjected = wasProjected }; // d ← −F + β·d
    }

    private static MinimizeStatus? Stop(RootRun run, RootState at)
    {
        if (run.IsRoot(at.Here))
            return MinimizeStatus.Converged;
        if (at.Iteration >= run.Stop.MaxIterations)
            return MinimizeStatus.IterationLimit;
        return run.Workspace.Cancellation.IsCancellationRequested ? MinimizeStatus.Cancelled : null;
    }
}
