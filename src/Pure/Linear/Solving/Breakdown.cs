using CgFunctional.Pure.Ground;
using static System.FormattableString;

namespace CgFunctional.Pure.Linear;

/// <summary>Finds what is wrong with a matrix: not symmetric, singular or indefinite.</summary>
internal static class Breakdown
{
    /// <summary>A curvature this small beside its own terms is rounding.</summary>
    private const double Flat = 64 * Rounding.Epsilon;

    /// <summary>Where p·A·p = 0, an eigenvalue lies below −‖Ap‖²/‖A‖‖p‖². Above −1e-7‖A‖, rounded entries can explain it.</summary>
    private const double NullProduct = 3e-4;

    /// <summary>An operator known only by its products is checked at the first steps, and then now and again.</summary>
    public static bool ChecksSymmetryAfter(LinearRun run, int iteration) =>
        run.System.Matrix.Structure is null && (iteration < 16 || iteration % 16 == 0);

    /// <summary>What can be seen before the first step.</summary>
    public static LinearHalt? AtStart(LinearRun run, in LinearIterate at)
    {
        var matrix = run.System.Matrix;
        var preconditioner = run.System.Preconditioner;
        if (matrix.Structure is { } known && Array.FindIndex(known.PositiveDiagonal, entry => entry <= 0) is var row and >= 0)
        {
            return new LinearHalt(
                at,
                SolveStatus.NotPositiveDefinite,
                Invariant($"its diagonal entry in row {matrix.Numbering.Row(row) + 1} (counting from 1) is {known.Diagonal[row]}")
            );
        }

        return preconditioner.DisprovesMatrix ? new LinearHalt(at, SolveStatus.NotPositiveDefinite, "no diagonal shift lets it be factored")
            : matrix.Structure is null && ReadsItsOutput(run, at.R, (x, y) => matrix.MultiplyThenDot(x, y, run.Vectors))
                ? Accumulates(at, "operator")
            : preconditioner.Length is null
            && preconditioner != Preconditioners.None
            && ReadsItsOutput(run, at.R, (x, y) => preconditioner.Solve(x, y))
                ? Accumulates(at, "preconditioner")
            : null;
    }

    /// <summary>What a direction's product shows. <paramref name="pMp"/> is its squared length in the preconditioner's metric.</summary>
    public static LinearHalt? Along(LinearRun run, in LinearIterate at, in Image now, double pMp)
    {
        if (!double.IsFinite(now.Curvature))
            return new LinearHalt(at, SolveStatus.NotFinite);
        if (at.Earlier is { } earlier && Asymmetry(run.Vectors, earlier, now) is { } cause)
            return new LinearHalt(at, SolveStatus.InvalidOperator, cause);
        var structure = run.System.Matrix.Structure;
        var curvature = now.Curvature * (structure?.Sign ?? Math.Sign(at.Stiffest == 0 ? now.Curvature : at.Stiffest));
        if (curvature > 1e-13 * Math.Abs(at.Stiffest * pMp))
            return null;

        // Sizes are taken against the diagonal, so that a badly scaled matrix is not mistaken for a singular one.
        double pDp = 0;
        double qDq = 0;
        for (var i = 0; i < now.P.Length; i++)
        {
            var weight = structure?.PositiveDiagonal[i] ?? Math.Abs(at.Stiffest);
            pDp += now.P[i] * weight * now.P[i];
            qDq += now.Q[i] / weight * now.Q[i];
        }

        var isFlat = curvature <= Flat * pDp && (structure is not null || at.RR > 1e4 * at.Lowest.RR);
        return curvature > 0 && !isFlat ? null
            : curvature > 0 || qDq <= NullProduct * NullProduct * pDp || run.Vectors.Measure(now.Q).Max == 0
                ? new LinearHalt(at, SolveStatus.Singular)
            : new LinearHalt(
                at,
                SolveStatus.NotPositiveDefinite,
                Invariant($"it is indefinite, as the direction p of step {at.Iteration + 1} shows by the sign of p·Ap")
            );
    }

    private static LinearHalt Accumulates(in LinearIterate at, string what) =>
        new(
            at,
            SolveStatus.InvalidOperator,
            $"The {what} adds into its output, or leaves part of it unwritten. Assign every entry; the buffer is not cleared."
        );

    private static bool ReadsItsOutput(LinearRun run, double[] input, Action<double[], double[]> apply)
    {
        var clean = run.Workspace.New();
        Array.Clear(clean);
        apply(input, clean);
        var dirty = run.Workspace.New();
        var size = run.Vectors.Measure(clean).Max is var largest and > 0 ? largest : 1;
        Array.Fill(dirty, size);
        apply(input, dirty);
        return run.Vectors.Measure(run.Workspace.Sum(dirty, -1, clean)).Max > 1e-3 * size;
    }

    /// <summary>The allowance is for products in single precision or by differences.</summary>
    private static string? Asymmetry(Vectors vectors, in Image u, in Image v)
    {
        var (uAv, uSize) = vectors.DotAndNorms(u.P, v.Q);
        var (vAu, vSize) = vectors.DotAndNorms(v.P, u.Q);
        var gap = Math.Abs(uAv - vAu);
        return
            gap > 1e-3 * Math.Sqrt(Math.Abs(u.Curvature)) * Math.Sqrt(Math.Abs(v.Curvature))
            && gap > 1e-5 * (uSize.Euclidean * vectors.Measure(v.Q).Euclidean + vSize.Euclidean * vectors.Measure(u.Q).Euclidean)
            ? Invariant(
                $"The operator is not symmetric: two directions give u·Av = {uAv:G3} but v·Au = {vAu:G3}. Check it, or use a method such as GMRES."
            )
            : null;
    }
}
