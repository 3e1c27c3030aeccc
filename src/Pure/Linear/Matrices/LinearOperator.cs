using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Linear;

namespace CgFunctional;

/// <summary>The symmetric matrix of a linear system: a <see cref="SparseMatrix"/>, a dense one, or a function. Immutable.</summary>
public abstract class LinearOperator
{
    private protected LinearOperator(int order) => Order = (int)Require.AtLeast(order, 1);

    /// <summary>The number of rows, and of columns.</summary>
    public int Order { get; }

    /// <summary>Present where the entries are known.</summary>
    internal virtual Structure? Structure => null;

    /// <summary>The same matrix with its unknowns in the order that is fastest to multiply.</summary>
    internal virtual LinearOperator Renumbered => this;

    internal virtual Numbering Numbering => default;

    /// <summary>A copy of a dense matrix.</summary>
    /// <exception cref="ArgumentException">It is not square, finite and symmetric.</exception>
    public static LinearOperator FromDense(double[,] matrix) => new DenseMatrix(matrix ?? throw new ArgumentNullException(nameof(matrix)));

    /// <summary>
    /// A matrix known only by its products. A solve checks that it is symmetric and overwrites its output. The function runs on the
    /// caller's thread.
    /// </summary>
    public static LinearOperator FromFunction(int order, LinearMap multiply) =>
        new MatrixFree(order, multiply ?? throw new ArgumentNullException(nameof(multiply)));

    /// <summary>The product A·x.</summary>
    public double[] Multiply(ReadOnlySpan<double> x)
    {
        RequireLength(x.Length, nameof(x));
        var product = new double[Order];
        MultiplyThenDot([.. x], product, Vectors.Serial);
        return product;
    }

    /// <summary>into = A·x; returns x·into.</summary>
    internal abstract double MultiplyThenDot(double[] x, double[] into, Vectors vectors);

    /// <summary>into = b − A·x, rounded once, if the entries are known.</summary>
    internal virtual bool TryAccurateResidual(double[] b, double[] x, double[] into) => false;

    /// <summary>The entries of the positive definite matrix that CG works with, for building a preconditioner.</summary>
    internal virtual SparseRows PositiveEntries() =>
        throw new ArgumentException(
            "A matrix-free operator has no entries to build a preconditioner from. Use Preconditioner.FromDiagonal or FromInverse."
        );

    internal void RequireLength(int length, string name) =>
        Require.That(length == Order, $"{name} has {length} entries, but the matrix has order {Order}.", name);

    private sealed class MatrixFree(int order, LinearMap multiply) : LinearOperator(order)
    {
        internal override double MultiplyThenDot(double[] x, double[] into, Vectors vectors)
        {
            multiply(x, into);
            return vectors.Dot(x, into);
        }
    }
}
