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

    /// <summary>A Rayleigh quotient above this share of the largest is surely positive, and needs no closer look.</summary>
    private const double SurelyPositive = 1e-13;

    /// <summary>
    /// Without the entries, flatness is believed only once r·r has grown by this factor, as it does when b is outside the range.
    /// </summary>
    private const double ResidualGrowth = 1e4;

    /// <summary>An operator known only by its products is checked at the first steps, and then now and again.</summary>
    public static bool ChecksSymmetryAfter(LinearRun run, int iteration) =>
        run.System.Matrix.Structure is null && (iteration < 16 || iteration % 16 == 0);

    /// <summary>What can be seen before the first step.</summary>
    public static LinearHalt? AtStart(LinearRun run, in LinearIterate at)
    {
        var matrix = run.System.Matrix;
        var preconditioner = run.System.Preconditioner;
        if (BadDiagonalEntry(matrix) is { } cause)
            return new LinearHalt(at, SolveStatus.NotPositiveDefinite, cause);
        if (preconditioner.DisprovesMatrix)
            return new LinearHalt(at, SolveStatus.NotPositiveDefinite, "no diagonal shift lets it be factored");
        if (matrix.Structure is null && ReadsItsOutput(run, at.R, (x, y) => matrix.MultiplyThenDot(x, y, run.Vectors)))
            return Accumulates(at, "operator");
        var isCallersOwn = run.IsPreconditioned && preconditioner.Length is null;
        return isCallersOwn && ReadsItsOutput(run, at.R, (x, y) => preconditioner.Solve(x, y)) ? Accumulates(at, "preconditioner") : null;
    }

    /// <summary>
    /// What r·M⁻¹·r shows. The preconditioner of a negative definite matrix may be negative too, but cannot change its sign.
    /// </summary>
    public static LinearHalt? OfPreconditioner(LinearRun run, in LinearIterate at, in Conjugate along)
    {
        if (!double.IsFinite(along.RZ))
            return new LinearHalt(at, SolveStatus.NotFinite);
        if (along.RZ > 0)
            return null;
        var keepsSign = at.Direction is null || at.Last.Beta > 0;
        return along.RZ < 0 && run.SignAt(at) < 0 && keepsSign ? null : new LinearHalt(at, SolveStatus.PreconditionerNotPositiveDefinite);
    }

    /// <summary>What a direction's product shows. <paramref name="pMp"/> is its squared length in the preconditioner's metric.</summary>
    public static LinearHalt? Along(LinearRun run, in LinearIterate at, in Image now, double pMp)
    {
        if (!double.IsFinite(now.Curvature))
            return new LinearHalt(at, SolveStatus.NotFinite);
        if (at.Earlier is { } earlier && Asymmetry(run.Vectors, earlier, now) is { } cause)
            return new LinearHalt(at, SolveStatus.InvalidOperator, cause);
        var sign = run.SignAt(at);
        var curvature = sign == 0 ? Math.Abs(now.Curvature) : sign * now.Curvature;
        return curvature > SurelyPositive * Math.Abs(at.LargestRayleighQuotient * pMp) ? null : OfLowCurvature(run, at, now, curvature);
    }

    /// <summary>Sizes are taken against the diagonal D, so that a badly scaled matrix is not mistaken for a singular one.</summary>
    private static LinearHalt? OfLowCurvature(LinearRun run, in LinearIterate at, in Image now, double curvature)
    {
        var diagonal = run.System.Matrix.Structure?.PositiveDiagonal;
        double pDp = 0;
        double qDq = 0;
        for (var i = 0; i < now.P.Length; i++)
        {
            var weight = diagonal?[i] ?? Math.Abs(at.LargestRayleighQuotient);
            pDp += now.P[i] * weight * now.P[i];
            qDq += now.Q[i] / weight * now.Q[i];
        }

        if (curvature > 0)
        {
            var isFlat = curvature <= Flat * pDp && (diagonal is not null || at.RR > ResidualGrowth * at.Lowest.RR);
            return isFlat ? new LinearHalt(at, SolveStatus.Singular) : null;
        }

        if (qDq <= NullProduct * NullProduct * pDp || run.Vectors.Measure(now.Q).Max == 0)
            return new LinearHalt(at, SolveStatus.Singular);
        var cause = Invariant($"it is indefinite, as the direction p of step {at.Iteration + 1} shows by the sign of p·Ap");
        return new LinearHalt(at, SolveStatus.NotPositiveDefinite, cause);
    }

    private static string? BadDiagonalEntry(LinearOperator matrix)
    {
        if (matrix.Structure is not { } structure)
            return null;
        var row = Array.FindIndex(structure.PositiveDiagonal, entry => entry <= 0);
        return row < 0
            ? null
            : Invariant($"its diagonal entry in row {matrix.Numbering.Row(row) + 1} (counting from 1) is {structure.Diagonal[row]}");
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
        var largest = run.Vectors.Measure(clean).Max;
        var size = largest > 0 ? largest : 1;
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
