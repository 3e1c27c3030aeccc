using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>The step that all linear methods share. It serves both the pure solver and the facade.</summary>
internal static class LinearStepper
{
    public static LinearIterate Start(LinearRun run, ReadOnlySpan<double> start)
    {
        var matrix = run.System.Matrix;
        var subspace = run.System.Subspace;
        var x = run.Workspace.New();
        Array.Clear(x);
        if (!start.IsEmpty)
        {
            matrix.RequireLength(start.Length, nameof(start));
            Require.FiniteVector(start);
        }

        // Zero solves A·x = 0 exactly, whatever the start.
        if (!start.IsEmpty && run.BNorm > 0)
            run.Vectors.Scale(run.Scale, matrix.Numbering.Inward([.. start]), x);
        subspace.Project(x, run.Vectors);
        foreach (var row in subspace.Fixed)
            x[row] = matrix.Structure?.Diagonal[row] is { } pivot and not 0 ? run.B[row] / pivot : 0;
        var (r, rr, _) = start.IsEmpty && subspace.IsWhole ? (run.B, run.Vectors.Dot(run.B, run.B), 0) : run.Residual(x);
        var checkAt = Math.Max(run.System.Tolerance, Rounding.Epsilon * run.Relative(rr));
        return new LinearIterate(x, r, rr, new Candidate(x, rr), new Refinement(run.Judged(x, r, rr), checkAt)) { IsRecomputed = true };
    }

    /// <summary>One iteration.</summary>
    public static Next<LinearIterate> Step(LinearRun run, Next<LinearIterate> at) =>
        at.Then(Refinement.ReplaceResidual, run).Then(Check, run).Then(Escalation.Consider, run).Then(Advance, run);

    private static Next<LinearIterate> Check(LinearRun run, in LinearIterate at) =>
        at.IsRecomputed && run.Relative(at.RR) <= run.System.Tolerance && run.Shortfall(at.R, at.RR) <= run.System.Tolerance
            ? new LinearHalt(at, SolveStatus.Converged)
        : at.Iteration == 0 && Breakdown.AtStart(run, at) is { } halt ? halt
        : !double.IsFinite(at.RR) ? new LinearHalt(at, SolveStatus.NotFinite)
        : at.Refinement.HasStalled ? new LinearHalt(at, SolveStatus.Stalled)
        : at.Iteration >= run.System.MaxIterations ? new LinearHalt(at, SolveStatus.IterationLimit)
        : run.Workspace.Cancellation.IsCancellationRequested ? new LinearHalt(at, SolveStatus.Cancelled)
        : new Next<LinearIterate>(in at);

    private static Next<LinearIterate> Advance(LinearRun run, in LinearIterate at) => run.System.Method.Advance(run.At(at), at);
}
