using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>What solves with one matrix share, whatever their right-hand sides.</summary>
internal sealed record LinearSystem(
    LinearOperator Matrix,
    LinearMethod Method,
    Preconditioner Preconditioner,
    Subspace Subspace,
    double Tolerance,
    int MaxIterations
)
{
    public const double DefaultTolerance = 1e-8;

    /// <summary>
    /// A diagonal preconditioner's inverse, if it can be applied within other passes. It keeps the fixed rows at zero, but would lead
    /// out into a null space.
    /// </summary>
    public double[]? InverseDiagonal { get; } =
        Subspace.Basis.Length == 0 && Preconditioner.InverseDiagonal is { } inverse ? Matrix.Numbering.Inward(inverse) : null;

    /// <summary>Present if no preconditioner was named.</summary>
    public Escalation? Escalation { get; private init; }

    public static LinearSystem Of(
        LinearOperator matrix,
        LinearMethod? method,
        Preconditioner? preconditioner,
        NullSpace? nullSpace,
        double tolerance,
        int? maxIterations,
        int threads = 1
    )
    {
        ArgumentNullException.ThrowIfNull(matrix);
        method ??= LinearMethod.ConjugateGradient;
        var escalation =
            preconditioner is null && method is ConjugateGradient && matrix is SparseMatrix ? new Escalation(matrix, threads) : null;
        preconditioner ??=
            method is ConjugateGradient && matrix.Structure is not null ? Preconditioners.Jacobi(matrix) : Preconditioners.None;
        preconditioner.RequireLength(matrix.Order);
        Require.That(
            method is ConjugateGradient || preconditioner == Preconditioners.None,
            $"Only the conjugate gradient method takes a preconditioner.",
            nameof(preconditioner)
        );
        var limit = (int)Require.AtLeast(maxIterations ?? (int)Math.Min(1000 + 50L * matrix.Order, int.MaxValue), 0, nameof(maxIterations));
        if (method is ConjugateGradient)
            matrix = matrix.Renumbered;
        return new LinearSystem(
            matrix,
            method,
            preconditioner,
            Subspace.Of(matrix, nullSpace, Vectors.Serial),
            Require.Tolerance(tolerance, nameof(tolerance)),
            limit
        )
        {
            Escalation = escalation,
        };
    }
}

/// <summary>What stays the same throughout one solve.</summary>
/// <param name="System">The matrix and the method.</param>
/// <param name="B">The right-hand side, less its part in a given null space, times <paramref name="Scale"/>.</param>
/// <param name="Scale">A power of two that brings b near 1.</param>
/// <param name="BNorm">The 2-norm of <paramref name="B"/>.</param>
/// <param name="NullShare">The part of ‖b‖ that lay in the null space.</param>
/// <param name="Workspace">Where vectors come from.</param>
internal sealed record LinearRun(LinearSystem System, double[] B, double Scale, double BNorm, double NullShare, Workspace Workspace)
{
    /// <summary>How much larger the relative residual may be once each row is divided by its diagonal entry.</summary>
    private const double ScaledAllowance = 10;

    private readonly double scaledB = Scaled(System, B);
    private LinearRun? stronger;

    public Vectors Vectors => Workspace.Vectors;

    /// <summary>This run, with the preconditioner that an iterate has come to.</summary>
    public LinearRun At(in LinearIterate at) =>
        at.Stronger is not { Preconditioner: var chosen } || chosen == System.Preconditioner ? this
        : stronger?.System.Preconditioner == chosen ? stronger
        : stronger = this with
        {
            System = new LinearSystem(System.Matrix, System.Method, chosen, System.Subspace, System.Tolerance, System.MaxIterations),
        };

    /// <summary>
    /// What must meet the tolerance: the relative residual, and that with the rows scaled. A few huge rows, as where a penalty fixes boundary
    /// values, would otherwise make up all of ‖b‖ and hide the rest.
    /// </summary>
    public double Shortfall(double[] r, double rr) =>
        scaledB > 0 ? Math.Max(Relative(rr), Scaled(System, r) / scaledB / ScaledAllowance) : Relative(rr);

    public Candidate Judged(double[] x, double[] r, double rr) =>
        new(x, Shortfall(r, rr) is var share && share > Relative(rr) ? share * BNorm * (share * BNorm) : rr);

    /// <summary>‖D⁻¹v‖, without overflow; 0 if the diagonal is not known.</summary>
    private static double Scaled(LinearSystem system, double[] v)
    {
        if (system.Matrix.Structure?.Diagonal is not { } diagonal)
            return 0;
        double largest = 0;
        double sum = 0;
        for (var i = 0; i < v.Length; i++)
        {
            var size = diagonal[i] == 0 || v[i] == 0 ? 0 : Math.Abs(v[i] / diagonal[i]);
            (largest, sum) =
                size > largest
                    ? (size, 1 + sum * (largest / size) * (largest / size))
                    : (largest, size > 0 ? sum + size / largest * (size / largest) : sum);
        }

        return largest * Math.Sqrt(sum);
    }

    public static LinearRun Of(LinearSystem system, ReadOnlySpan<double> b, Workspace workspace)
    {
        system.Matrix.RequireLength(b.Length, nameof(b));
        Require.FiniteVector(b);
        var vectors = workspace.Vectors;
        var scaled = system.Matrix.Numbering.Inward([.. b]);
        var scale = vectors.Measure(scaled).Max is var size and > 0 ? Rounding.UnitScale(size) : 1;
        vectors.Scale(scale, scaled, scaled);
        var whole = vectors.Measure(scaled).Euclidean;
        var removed = Math.Sqrt(system.Subspace.Basis.Sum(unit => vectors.Dot(scaled, unit) * vectors.Dot(scaled, unit)));
        system.Subspace.RemoveNullPart(scaled, vectors);
        if (vectors.Measure(scaled).Euclidean <= 16 * Rounding.Epsilon * removed)
            Array.Clear(scaled);
        return new LinearRun(system, scaled, scale, vectors.Measure(scaled).Euclidean, whole > 0 ? removed / whole : 0, workspace);
    }

    public double Relative(double residualSquared) => BNorm == 0 ? 0 : Math.Sqrt(residualSquared) / BNorm;

    /// <summary>A·p within the subspace, and p·A·p.</summary>
    public (double[] Q, double Curvature) Multiply(double[] p)
    {
        var q = Workspace.New();
        var curvature = System.Matrix.MultiplyThenDot(p, q, Vectors);
        System.Subspace.Project(q, Vectors);
        return (q, curvature);
    }

    /// <summary>M⁻¹·r within the subspace, and r·M⁻¹·r.</summary>
    public (double[] Z, double RZ) Precondition(double[] r)
    {
        var z = Workspace.New();
        var numbering = System.Matrix.Numbering;
        if (System.Preconditioner.Renumbered is var (rows, solve) && rows == numbering.Rows)
        {
            solve(r, z, Vectors.Threads);
        }
        else if (numbering.Rows is null)
        {
            System.Preconditioner.Solve(r, z);
        }
        else
        {
            var solved = Workspace.New();
            System.Preconditioner.Solve(numbering.Outward(r, z), solved);
            numbering.Inward(solved, z);
        }

        System.Subspace.Project(z, Vectors);
        return (z, Vectors.Dot(r, z));
    }

    /// <summary>b − A·x within the subspace, and its square; and the square with the fixed rows too.</summary>
    public (double[] R, double RR, double Whole) Residual(double[] x)
    {
        var r = Workspace.New();
        System.Matrix.MultiplyThenDot(x, r, Vectors);
        var whole = Vectors.AddScaledThenDot(B, -1, r, r, r);
        if (System.Subspace.IsWhole)
            return (r, whole, whole);
        var outside = System.Subspace.Fixed.Sum(row => r[row] * r[row]);
        System.Subspace.Project(r, Vectors);
        var rr = Vectors.Dot(r, r);
        return (r, rr, rr + outside);
    }
}
