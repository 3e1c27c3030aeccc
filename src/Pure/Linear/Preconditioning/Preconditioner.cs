using System.Collections.Immutable;
using System.Numerics.Tensors;
using CgFunctional.Pure;

namespace CgFunctional;

/// <summary>Writes a linear function of <paramref name="input"/> into all of <paramref name="output"/>. The two never overlap.</summary>
public delegate void LinearMap(ReadOnlySpan<double> input, Span<double> output);

/// <summary>
/// A fixed symmetric positive definite M, close to the Hessian or the system's matrix and cheap to solve with. Immutable.
/// </summary>
public sealed class Preconditioner
{
    internal Preconditioner(string name, int? length, LinearMap solve)
    {
        Name = name;
        Length = length;
        Solve = solve;
    }

    /// <summary>The name shown in results.</summary>
    public string Name { get; }

    /// <summary>The α for which an incomplete factorization of A + α·diag(A) succeeded; otherwise 0.</summary>
    public double Shift { get; internal init; }

    /// <summary>For multigrid, the number of unknowns on each level, finest first; otherwise empty.</summary>
    public ImmutableArray<int> Levels { get; internal init; } = [];

    /// <summary>For multigrid, the memory that it holds; otherwise 0.</summary>
    public long Bytes { get; internal init; }

    /// <summary>For multigrid, what would help if it converges badly.</summary>
    internal string? Remedy { get; init; }

    /// <summary>The same solve on so many threads, for vectors that are in the order of these rows.</summary>
    internal (int[]? Rows, Action<double[], double[], int> Solve)? Renumbered { get; init; }

    /// <summary>The order of M, where it is known.</summary>
    internal int? Length { get; }

    internal LinearMap Solve { get; }

    /// <summary>Building it showed that its matrix is not positive definite.</summary>
    internal bool DisprovesMatrix { get; init; }

    /// <summary>The diagonal of M⁻¹ if M is diagonal, which lets a kernel apply it in passing.</summary>
    internal double[]? InverseDiagonal { get; private init; }

    /// <summary>M = diag(<paramref name="diagonal"/>): an estimate of the second derivatives, not of their inverses.</summary>
    public static Preconditioner FromDiagonal(ReadOnlySpan<double> diagonal)
    {
        Require.FiniteVector(diagonal);
        return Diagonal("diagonal", diagonal);
    }

    /// <inheritdoc cref="FromDiagonal(ReadOnlySpan{double})"/>
    public static Preconditioner FromDiagonal(double[] diagonal) => FromDiagonal(diagonal.AsSpan());

    /// <summary>M given by its inverse: <paramref name="solve"/> writes M⁻¹·input.</summary>
    public static Preconditioner FromInverse(LinearMap solve, string name = "custom")
    {
        ArgumentNullException.ThrowIfNull(solve);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new Preconditioner(name, null, solve);
    }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    internal static Preconditioner Diagonal(string name, ReadOnlySpan<double> diagonal)
    {
        var inverse = new double[diagonal.Length];
        TensorPrimitives.Divide(1, diagonal, inverse);
        return new Preconditioner(name, inverse.Length, (input, output) => TensorPrimitives.Multiply(input, inverse, output))
        {
            InverseDiagonal = inverse,
        };
    }

    internal void RequireLength(int length) =>
        Require.That(
            Length is null || Length == length,
            $"The preconditioner has order {Length}, but there are {length} variables.",
            "preconditioner"
        );
}
