using System.Collections.Immutable;
using CgFunctional.Pure;

namespace CgFunctional;

/// <summary>
/// Vectors that a singular matrix takes to zero. A solve removes them from b and from x, which gives the shortest least-squares solution.
/// Immutable.
/// </summary>
public sealed class NullSpace
{
    private readonly Func<int, IEnumerable<double[]>> vectors;

    private NullSpace(Func<int, IEnumerable<double[]>> vectors) => this.vectors = vectors;

    /// <summary>The constants, as for a Neumann problem or the Laplacian of a connected graph.</summary>
    public static NullSpace Constant { get; } =
        new(order =>
            [
                [.. Enumerable.Repeat(1.0, order)],
            ]
        );

    /// <summary>The span of copies of these vectors. They need not be orthogonal, or independent.</summary>
    public static NullSpace From(params IEnumerable<double[]> vectors)
    {
        ImmutableArray<double[]> copies =
        [
            .. (vectors ?? throw new ArgumentNullException(nameof(vectors))).Select(vector => vector.ToArray()),
        ];
        foreach (var vector in copies)
            Require.FiniteVector(vector);
        return new NullSpace(_ => copies.Select(vector => vector.ToArray()));
    }

    /// <summary>Fresh copies.</summary>
    internal IEnumerable<double[]> Vectors(int order) => vectors(order);
}
