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

    /// <summary>M = diag(A). Where the default starts: it costs almost nothing, and runs on all threads.</summary>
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

    /// <summary>
    /// Algebraic multigrid, whose work grows in proportion to the unknowns for diffusion, elasticity and graphs. The threads are for its
    /// set-up, and change no bit.
    /// </summary>
    /// <param name="matrix">Its unknowns may come in any order.</param>
    /// <param name="modes">
    /// Vectors of little energy, such as <see cref="RigidBodyModes(ReadOnlySpan{double}, int)"/>. By default, a constant in each component.
    /// </param>
    /// <param name="threads">How many to use.</param>
    public static Preconditioner Multigrid(LinearOperator matrix, IEnumerable<double[]>? modes = null, int threads = 1)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        double[][]? given = modes is null ? null : [.. modes];
        Require.That(given is null or { Length: >= 1 and <= 12 }, $"Give from 1 to 12 modes, not {given?.Length}.", nameof(modes));
        foreach (var mode in given ?? [])
        {
            Require.FiniteVector(mode);
            matrix.RequireLength(mode.Length, nameof(mode));
        }

        return Pure.Linear.Multigrid.Build(matrix, new Survey(matrix.PositiveEntries()), given, (int)Require.AtLeast(threads, 1));
    }

    /// <summary>The modes of an elastic body, from x, y and (in three dimensions) z of each node in turn.</summary>
    public static double[][] RigidBodyModes(ReadOnlySpan<double> coordinates, int dimension)
    {
        Require.FiniteVector(coordinates);
        Require.That(
            coordinates.Length % Require.Between(dimension, 2, 3) == 0,
            $"{coordinates.Length} coordinates are not {dimension} for each node.",
            nameof(coordinates)
        );
        return Pure.Linear.Multigrid.RigidBodyModes([.. coordinates], dimension);
    }

    /// <summary>The same where supports were removed, or the unknowns come in another order.</summary>
    /// <param name="coordinates">x, y and (in three dimensions) z of each node of the whole mesh in turn.</param>
    /// <param name="dimension">2 or 3.</param>
    /// <param name="unknowns">For each row of the matrix, the node that it moves and along which axis, counting from 0.</param>
    public static double[][] RigidBodyModes(ReadOnlySpan<double> coordinates, int dimension, IEnumerable<(int Node, int Axis)> unknowns)
    {
        ArgumentNullException.ThrowIfNull(unknowns);
        var modes = RigidBodyModes(coordinates, dimension);
        var nodes = coordinates.Length / dimension;
        int Place((int Node, int Axis) unknown) =>
            (uint)unknown.Node < nodes && (uint)unknown.Axis < dimension
                ? unknown.Node * dimension + unknown.Axis
                : throw new ArgumentOutOfRangeException(
                    nameof(unknowns),
                    Invariant(
                        $"There is no axis {unknown.Axis} of node {unknown.Node}: there are {nodes} nodes of {dimension} axes, counted from 0."
                    )
                );
        int[] places = [.. unknowns.Select(Place)];
        return Array.ConvertAll(modes, mode => Array.ConvertAll(places, place => mode[place]));
    }

    private static Preconditioner Factored(string name, LinearOperator matrix, Func<SparseRows, SparseRows> pattern)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var entries = matrix.PositiveEntries();
        return TriangularFactor.Incomplete(entries, pattern(entries)) is { } found
            ? new Preconditioner(name, matrix.Order, found.Factor.Solve) { Shift = found.Shift }
            : new Preconditioner(name, matrix.Order, None.Solve) { DisprovesMatrix = true };
    }
}
