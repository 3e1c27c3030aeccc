namespace CgFunctional.Pure.Linear;

/// <summary>
/// Linear systems: start, step, stop. It serves both the pure <see cref="LinearSolver"/> and the facade. The usual method's own recurrences
/// are in <see cref="CgStep"/>.
/// </summary>
internal static class LinearStepper
{
    public static LinearIterate Start(LinearRun run, ReadOnlySpan<double> guess)
    {
        var x = run.FirstPoint(guess);
        var isZero = guess.IsEmpty && run.System.Subspace.IsWhole;
        var (r, rr, _) = isZero ? (run.B, run.Vectors.Dot(run.B, run.B), 0) : run.Residual(x); // r ← b − A·x
        return new LinearIterate(x, r, rr, new Candidate(x, rr), Refinement.From(run, x, r, rr)) { IsRecomputed = true };
    }

    /// <summary>One iteration.</summary>
    public static Next<LinearIterate> Step(LinearRun run, Next<LinearIterate> at) =>
        at.Then(Refinement.ReplaceResidual, run) // only the true residual may end a solve
            .Then(Stop, run) // is ‖r‖ small enough, or the budget spent?
            .Then(Escalation.Consider, run) // would a stronger preconditioner pay?
            .Then(Advance, run); // x ← x + α·p, r ← r − α·A·p, p ← M⁻¹·r + β·p

    private static Next<LinearIterate> Advance(LinearRun run, in LinearIterate at) => run.System.Method.Advance(run.At(at), at);

    private static Next<LinearIterate> Stop(LinearRun run, in LinearIterate at)
    {
        if (at.IsRecomputed && run.IsWithin(at, run.System.Tolerance))
            return new LinearHalt(at, SolveStatus.Converged);
        if (at.Iteration == 0 && Breakdown.AtStart(run, at) is { } breakdown)
            return breakdown;
        if (!double.IsFinite(at.RR))
            return new LinearHalt(at, SolveStatus.NotFinite);
        if (at.Refinement.HasStalled)
            return new LinearHalt(at, SolveStatus.Stalled);
        if (at.Iteration >= run.System.MaxIterations)
            return new LinearHalt(at, SolveStatus.IterationLimit);
        if (run.Workspace.Cancellation.IsCancellationRequested)
            return new LinearHalt(at, SolveStatus.Cancelled);
        return at;
    }
}
