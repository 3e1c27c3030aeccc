using static System.FormattableString;

namespace CgFunctional.Pure.Linear;

/// <summary>Puts the end of a solve into words: what happened, what to try next, and what was done to the system on the way.</summary>
internal static class LinearMessages
{
    public static string Of(LinearRun run, LinearHalt halt, double relative) =>
        string.Join(' ', Notes(run, halt, relative).Prepend(Advice(run, halt, relative)));

    private static string Advice(LinearRun run, LinearHalt halt, double relative)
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
                $"A is singular, to working precision, and b is outside its range. The best iterate has relative residual {relative:G3}. {AfterSingular(run)}"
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

    private static string AfterSingular(LinearRun run) =>
        run.UnsolvableRow is { } row
            ? Invariant($"Row {run.System.Matrix.Numbering.Row(row) + 1} (counting from 1) is empty, but b is not 0 there.")
            : "Give the null space to project out, or raise the tolerance.";

    /// <summary>The steps with the last preconditioner, if they were more than ten for each digit gained, and the matrix is not at fault.</summary>
    private static int? SlowCycles(LinearHalt halt, double relative)
    {
        const int StepsPerDigit = 10;
        const int LeastDigits = 6;
        if (halt.Status is not (SolveStatus.Converged or SolveStatus.IterationLimit or SolveStatus.Cancelled))
            return null;
        var steps = halt.At.Iteration - (halt.At.Stronger?.From ?? 0);
        var digits = -PortableMath.Log(relative) / PortableMath.Log(10);
        return steps > StepsPerDigit * Math.Max(digits, LeastDigits) ? steps : null;
    }

    private static IEnumerable<string> Notes(LinearRun run, LinearHalt halt, double relative)
    {
        var at = halt.At;
        var structure = run.System.Matrix.Structure;
        var shift = run.System.Preconditioner.Shift;
        if (at.Stronger is { } stronger)
            yield return Invariant($"After {stronger.From} steps with jacobi, {stronger.Preconditioner} took over.");
        if (run.System.Preconditioner.Remedy is { } remedy && SlowCycles(halt, relative) is { } cycles)
            yield return Invariant($"Multigrid converged badly, in {cycles:N0} cycles where 10 to 40 are usual. {remedy}");
        if (shift > 0)
            yield return Invariant($"The preconditioner's diagonal was shifted by {shift:G3} times itself to keep its pivots positive.");
        if (run.SignAt(at) < 0)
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
}
