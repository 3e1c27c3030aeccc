using System.Runtime.InteropServices;

namespace CgFunctional.Pure.Linear;

/// <summary>Turns a halted solve into its outcome.</summary>
internal static class LinearEnding
{
    public static LinearOutcome Conclude(LinearRun run, LinearHalt halt)
    {
        run = run.At(halt.At);

        // Such an iterate has just had its whole residual recomputed.
        var isVerified = halt.Status == SolveStatus.Converged && run.System.Subspace.Fixed.Length == 0;
        var best = isVerified ? new Candidate(halt.At.X, halt.At.RR) : Best(run, halt);
        var isResidualKnown = isVerified || halt.Status == SolveStatus.InvalidOperator || run.System.Matrix.Structure is null;
        var relative = run.Relative(isResidualKnown ? best.RR : run.Residual(best.X).Whole);
        return IsRepresentable(run, best.X)
            ? Outcome(run, halt with { Status = Reviewed(run, halt.Status, best) }, best.X, relative)
            : Outcome(run, halt with { Status = SolveStatus.NotFinite }, best.X, double.NaN);
    }

    /// <summary>In the caller's units, x neither overflows nor underflows.</summary>
    private static bool IsRepresentable(LinearRun run, double[] x)
    {
        var size = run.Vectors.Measure(x).Max;
        return size == 0 || double.IsNormal(size / run.Scale);
    }

    /// <summary>The true residual of the point that is returned has the last word.</summary>
    private static SolveStatus Reviewed(LinearRun run, SolveStatus status, Candidate best)
    {
        var residual = run.Relative(best.RR);
        return status switch
        {
            SolveStatus.IterationLimit or SolveStatus.Singular or SolveStatus.Stalled when residual <= run.System.Tolerance =>
                SolveStatus.Converged,
            SolveStatus.Converged when residual > run.System.Tolerance => run.UnsolvableRow is null
                ? SolveStatus.Stalled
                : SolveStatus.Singular,
            _ => status,
        };
    }

    private static LinearOutcome Outcome(LinearRun run, LinearHalt halt, double[] x, double relative)
    {
        var unscaled = run.System.Matrix.Numbering.Outward(run.Workspace.Scaled(1 / run.Scale, x));
        var message = LinearMessages.Of(run, halt, relative);
        return new LinearOutcome(halt.Status, message, ImmutableCollectionsMarshal.AsImmutableArray(unscaled), halt.At.Iteration, relative);
    }

    private static Candidate Verified(LinearRun run, double[] x)
    {
        var (r, _, whole) = run.Residual(x);
        return run.Judged(x, r, whole);
    }

    /// <summary>Of the last iterate, the lowest and the best verified one, that with the least true residual.</summary>
    private static Candidate Best(LinearRun run, LinearHalt halt)
    {
        var at = halt.At;
        var refinement = halt.At.Refinement;
        if (halt.Status == SolveStatus.InvalidOperator && at.Iteration == 0)
            return refinement.Verified;
        return new[] { at.X, at.Lowest.X }
            .Distinct()
            .Select(x => refinement.Whole(x, run.Workspace))
            .Append(refinement.Verified.X)
            .Distinct()
            .Select(x => Verified(run, x))
            .MinBy(candidate => double.IsNaN(candidate.RR) ? double.PositiveInfinity : candidate.RR);
    }
}
