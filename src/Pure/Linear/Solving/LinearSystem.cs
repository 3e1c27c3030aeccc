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
