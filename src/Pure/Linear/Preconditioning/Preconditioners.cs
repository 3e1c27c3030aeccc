using CgFunctional.Pure;
using CgFunctional.Pure.Linear;
using static System.FormattableString;

namespace CgFunctional;

/// <summary>
/// Preconditioners built from a sparse or dense matrix, reusable across solves. Each is positive definite if the matrix is
/// definite. If the matrix is not, building still succeeds, and the solve reports it.
/// </summary>
public static class Preconditioners
{
    /// <summary>M = I: plain conjugate gradients.</summary>
    public static Preconditioner None { get; } = new("none", null, (input, output) => input.CopyTo(output));

    /// <summary>M = diag(A). The default: it costs almost nothing, and runs on all threads.</summary>
    public static Preconditioner Jacobi(LinearOperator matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return Preconditioner.Diagonal("jacobi", matrix.Structure?.PositiveDiagonal ?? matrix.PositiveEntries().Diagonal());
    }

    /// <summary>Symmetric successive over-relaxation, for 0 &lt; ω &lt; 2.</summary>
    public static Preconditioner Ssor(LinearOperator matrix, double omega = 1)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Require.That(omega is > 0 and < 2, $"omega must lie between 0 and 2, but is {omega}.", nameof(omega));
        return new Preconditioner(
            Invariant($"ssor (omega {omega})"),
            matrix.Order,
            TriangularFactor.Ssor(matrix.PositiveEntries(), omega).Solve
        );
    }

    /// <summary>
    /// The entries within <paramref name="bandwidth"/> of the diagonal, factored exactly, with a <see cref="Preconditioner.Shift"/> if that
    /// band is not positive definite.
    /// </summary>
    public static Preconditioner Banded(LinearOperator matrix, int bandwidth = 5)
    {
        Require.AtLeast(bandwidth, 0);
        return Factored(Invariant($"banded (bandwidth {bandwidth})"), matrix, rows => FillPattern.OfBand(rows, bandwidth));
    }

    /// <summary>
    /// Incomplete Cholesky with <paramref name="fill"/> levels of extra fill, and a <see cref="Preconditioner.Shift"/> if a pivot would not
    /// be positive.
    /// </summary>
    public static Preconditioner IncompleteCholesky(LinearOperator matrix, int fill = 0)
    {
        Require.Between(fill, 0, 100);
        return Factored(Invariant($"ic (fill {fill})"), matrix, rows => FillPattern.OfLevel(rows, fill));
    }

    private static Preconditioner Factored(string name, LinearOperator matrix, Func<SparseRows, SparseRows> pattern)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var entries = matrix.PositiveEntries();
        return TriangularFactor.Incomplete(entries, pattern(entries)) is var (factor, shift)
            ? new Preconditioner(name, matrix.Order, factor.Solve) { Shift = shift }
            : new Preconditioner(name, matrix.Order, None.Solve) { DisprovesMatrix = true };
    }
}
