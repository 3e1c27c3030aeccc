using System.Runtime.InteropServices;
using static System.FormattableString;

namespace CgFunctional.Pure.Linear;

/// <summary>Turns a halted solve into its outcome.</summary>
internal static class LinearEnding
{
    public static LinearOutcome Conclude(LinearRun run, LinearHalt halt)
    {
        var (at, status, _) = halt;
        run = run.At(at);
        var best = status == SolveStatus.Converged && run.System.Subspace.Fixed.Length == 0 ? new Candidate(at.X, at.RR) : Best(run, halt);
        var shortfall = run.Relative(best.RR);
        var size = run.Vectors.Measure(best.X).Max;
        var relative =
            (status == SolveStatus.Converged && run.System.Subspace.Fixed.Length == 0)
            || status == SolveStatus.InvalidOperator
            || run.System.Matrix.Structure is null
                ? shortfall
                : run.Relative(run.Residual(best.X).Whole);
        var emptyRow = run.System.Subspace.Fixed.FirstOrDefault(
            row => run.System.Matrix.Structure?.Diagonal[row] == 0 && run.B[row] != 0,
            -1
        );
        (status, relative) =
            size != 0 && !double.IsNormal(size / run.Scale) ? (SolveStatus.NotFinite, double.NaN)
            : shortfall <= run.System.Tolerance && status is SolveStatus.IterationLimit or SolveStatus.Singular or SolveStatus.Stalled
                ? (SolveStatus.Converged, relative)
            : shortfall > run.System.Tolerance && status == SolveStatus.Converged
                ? (emptyRow >= 0 ? SolveStatus.Singular : SolveStatus.Stalled, relative)
            : (status, relative);
        return new LinearOutcome(
            status,
            string.Join(' ', Notes(run, at).Prepend(Advice(run, halt with { Status = status }, relative, emptyRow))),
            ImmutableCollectionsMarshal.AsImmutableArray(run.System.Matrix.Numbering.Outward(run.Workspace.Scaled(1 / run.Scale, best.X))),
            at.Iteration,
            relative
        );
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
            .Select(x => run.Residual(x) is var (r, _, whole) ? run.Judged(x, r, whole) : default)
            .MinBy(candidate => double.IsNaN(candidate.RR) ? double.PositiveInfinity : candidate.RR);
    }

    private static IEnumerable<string> Notes(LinearRun run, LinearIterate at)
    {
        var structure = run.System.Matrix.Structure;
        var shift = run.System.Preconditioner.Shift;
        if (at.Stronger is var (stronger, from))
            yield return Invariant($"After {from} steps with jacobi, {stronger} took over.");
        if (shift > 0)
            yield return Invariant($"The preconditioner's diagonal was shifted by {shift:G3} times itself to keep its pivots positive.");
        if ((structure?.Sign ?? Math.Sign(at.Stiffest)) < 0)
            yield return "The matrix is negative, so the signs of A and b were turned, which leaves x the same.";
        var empty = structure?.Fixed.Count(row => structure.Diagonal[row] == 0) ?? 0;
        if (empty > 0)
            yield return Invariant($"{empty:N0} empty row{(empty == 1 ? " has" : "s have")} 0 in x.");
        if (structure?.Fixed.Length - empty is { } decided and > 0)
            yield return Invariant($"{decided:N0} row{(decided == 1 ? " fixes its own unknown" : "s fix their own unknowns")}.");
        if (run.System.Subspace.Basis.Length > 0)
        {
            yield return Invariant(
                $"The null space was projected out of x, the residual and b, of which it held the part {run.NullShare:G3}."
            );
        }
    }

    private static string Advice(LinearRun run, LinearHalt halt, double relative, int emptyRow)
    {
        var steps = halt.At.Iteration;
        var tolerance = run.System.Tolerance;
        return halt.Status switch
        {
            SolveStatus.Converged => Invariant(
                $"The relative residual {relative:G3}, recomputed from x, meets the tolerance {tolerance:G3}."
            ),
            SolveStatus.IterationLimit or SolveStatus.Stalled when relative <= tolerance =>
                "The residual is small only because a few huge rows make up b; with the rows scaled, it is not. Use a preconditioner, or allow more iterations.",
            SolveStatus.IterationLimit => Invariant(
                $"Stopped after {steps} iterations; the best has relative residual {relative:G3}. Allow more iterations, or try a stronger preconditioner."
            ),
            SolveStatus.Cancelled => Invariant(
                $"Stopped on request after {steps} iterations; the best has relative residual {relative:G3}. Start from this x to go on."
            ),
            SolveStatus.Stalled when run.System.Method is TextbookMethod && !halt.At.Refinement.HasStalled => Invariant(
                $"The directions ran out at relative residual {relative:G3}. Give n conjugate ones."
            ),
            SolveStatus.Stalled => Invariant(
                $"Rounding holds the recomputed relative residual at {relative:G3}, above the tolerance {tolerance:G3}. Raise the tolerance, or rescale the matrix."
            ),
            SolveStatus.Singular => Invariant(
                $"A is singular, to working precision, and b is outside its range. The best iterate has relative residual {relative:G3}. "
            )
                + (
                    emptyRow >= 0
                        ? Invariant(
                            $"Row {run.System.Matrix.Numbering.Row(emptyRow) + 1} (counting from 1) is empty, but b is not 0 there."
                        )
                        : "Give the null space to project out, or raise the tolerance."
                ),
            SolveStatus.NotPositiveDefinite =>
                $"The matrix is not positive definite: {halt.Cause}. Check its signs and boundary conditions, or use a method for indefinite systems, such as MINRES.",
            SolveStatus.PreconditionerNotPositiveDefinite => Invariant(
                $"The preconditioner ({run.System.Preconditioner}) is not positive definite: r·M⁻¹r <= 0 at step {steps + 1}. Check its signs, or solve without it."
            ),
            SolveStatus.InvalidOperator => halt.Cause ?? "",
            _ =>
                "A product or the solution left the range of doubles, or was NaN. Check the operator and the preconditioner, or rescale the system.",
        };
    }
}
