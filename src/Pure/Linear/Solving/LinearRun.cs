using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>What stays the same throughout one solve.</summary>
/// <param name="System">The matrix and the method.</param>
/// <param name="B">The right-hand side, less its part in a given null space, times <paramref name="Scale"/>.</param>
/// <param name="Scale">A power of two that brings b near 1.</param>
/// <param name="BNorm">The 2-norm of <paramref name="B"/>.</param>
/// <param name="NullShare">The part of ‖b‖ that lay in the null space.</param>
/// <param name="Workspace">Where vectors come from.</param>
internal sealed record LinearRun(LinearSystem System, double[] B, double Scale, double BNorm, double NullShare, Workspace Workspace)
    : ICgSystem
{
    /// <summary>How much larger the relative residual may be once each row is divided by its diagonal entry.</summary>
    private const double ScaledAllowance = 10;

    private readonly double scaledB = Scaled(System, B);
    private LinearRun? stronger;

    public Vectors Vectors => Workspace.Vectors;

    public bool IsPreconditioned => System.Preconditioner != Preconditioners.None;

    public double[]? InverseDiagonal => System.InverseDiagonal;

    /// <summary>An empty row in which b is not 0, if there is one.</summary>
    public int? UnsolvableRow =>
        System.Subspace.Fixed.Where(row => System.Matrix.Structure?.Diagonal[row] == 0 && B[row] != 0).Cast<int?>().FirstOrDefault();

    public double[] Successor(double[] vector) => Workspace.New();

    /// <summary>−1 for a negative definite matrix, from its diagonal or else from the steps so far; 0 while that is not known.</summary>
    public int SignAt(in LinearIterate at) => System.Matrix.Structure?.Sign ?? Math.Sign(at.LargestRayleighQuotient);

    /// <summary>The caller's guess or else 0, in the run's units, with each fixed row solved.</summary>
    public double[] FirstPoint(ReadOnlySpan<double> start)
    {
        var x = Workspace.New();
        Array.Clear(x);
        if (!start.IsEmpty)
        {
            System.Matrix.RequireLength(start.Length, nameof(start));
            Require.FiniteVector(start);

            // Zero solves A·x = 0 exactly, whatever the guess.
            if (BNorm > 0)
                Vectors.Scale(Scale, System.Matrix.Numbering.Inward([.. start]), x);
        }

        System.Subspace.Project(x, Vectors);
        foreach (var row in System.Subspace.Fixed)
        {
            var pivot = System.Matrix.Structure?.Diagonal[row] ?? 0;
            x[row] = pivot == 0 ? 0 : B[row] / pivot;
        }

        return x;
    }

    /// <summary>This run, with the preconditioner that an iterate has come to.</summary>
    public LinearRun At(in LinearIterate at)
    {
        if (at.Stronger?.Preconditioner is not { } chosen || chosen == System.Preconditioner)
            return this;
        if (stronger?.System.Preconditioner == chosen)
            return stronger;
        var system = new LinearSystem(System.Matrix, System.Method, chosen, System.Subspace, System.Tolerance, System.MaxIterations);
        return stronger = this with { System = system };
    }

    /// <summary>
    /// What must meet the tolerance: the relative residual, and that with the rows scaled. A few huge rows, as where a penalty fixes
    /// boundary values, would otherwise make up all of ‖b‖ and hide the rest.
    /// </summary>
    public double ScaledResidual(double[] r, double rr) =>
        scaledB > 0 ? Math.Max(Relative(rr), Scaled(System, r) / scaledB / ScaledAllowance) : Relative(rr);

    /// <summary>The plain residual is tested first, since it costs no pass.</summary>
    public bool IsWithin(in LinearIterate at, double tolerance) => Relative(at.RR) <= tolerance && ScaledResidual(at.R, at.RR) <= tolerance;

    /// <summary>A point whose true residual is known, ranked by its <see cref="ScaledResidual"/>.</summary>
    public Candidate Judged(double[] x, double[] r, double rr)
    {
        var scaled = ScaledResidual(r, rr);
        return new Candidate(x, scaled > Relative(rr) ? scaled * BNorm * (scaled * BNorm) : rr);
    }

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
            if (size > largest)
            {
                sum = 1 + sum * (largest / size) * (largest / size);
                largest = size;
            }
            else if (size > 0)
            {
                sum += size / largest * (size / largest);
            }
        }

        return largest * Math.Sqrt(sum);
    }

    public static LinearRun Of(LinearSystem system, ReadOnlySpan<double> b, Workspace workspace)
    {
        system.Matrix.RequireLength(b.Length, nameof(b));
        Require.FiniteVector(b);
        var vectors = workspace.Vectors;
        var scaled = system.Matrix.Numbering.Inward([.. b]);
        var size = vectors.Measure(scaled).Max;
        var scale = size > 0 ? Rounding.UnitScale(size) : 1;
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
    public Image Multiply(double[] p)
    {
        var q = Workspace.New();
        var curvature = System.Matrix.MultiplyThenDot(p, q, Vectors);
        System.Subspace.Project(q, Vectors);
        return new Image(p, q, curvature);
    }

    /// <summary>M⁻¹·r within the subspace, and r·M⁻¹·r.</summary>
    public (double[] Z, double RZ) Precondition(double[] r)
    {
        var z = Workspace.New();
        var numbering = System.Matrix.Numbering;
        if (System.Preconditioner.Renumbered is { } renumbered && renumbered.Rows == numbering.Rows)
        {
            renumbered.Solve(r, z, Vectors.Threads);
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
