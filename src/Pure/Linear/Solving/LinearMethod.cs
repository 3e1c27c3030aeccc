using System.Collections.Immutable;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Linear;

namespace CgFunctional;

/// <summary>How a linear solve picks its directions. The numbers are those of the Notes. Immutable.</summary>
public abstract class LinearMethod
{
    private protected LinearMethod() { }

    /// <summary>Algorithm 5.2, or 5.3 with a preconditioner: one product a step. The method to use.</summary>
    public static LinearMethod ConjugateGradient { get; } = new ConjugateGradient();

    /// <summary>Algorithm 5.1, the preliminary form: the same iterates at two products a step. It takes no preconditioner.</summary>
    public static LinearMethod Preliminary { get; } = new TextbookMethod(null);

    /// <summary>
    /// The conjugate direction method: an exact step along each of these in turn. They solve the system if they are n conjugate ones.
    /// </summary>
    public static LinearMethod ConjugateDirections(IEnumerable<double[]> directions) => new TextbookMethod(Copy(directions));

    /// <summary>
    /// The conjugate direction method on these vectors made conjugate by Gram-Schmidt, in O(n³) for n of them. Dependent ones are dropped.
    /// </summary>
    public static LinearMethod ConjugateGramSchmidt(LinearOperator matrix, IEnumerable<double[]> vectors)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var kernels = Vectors.Serial;
        var conjugate = new List<(double[] P, double[] AP, double Curvature)>();
        foreach (var p in Copy(vectors))
        {
            matrix.RequireLength(p.Length, nameof(vectors));
            var size = kernels.Measure(p).Max;

            // The second sweep removes what rounding left of the first.
            foreach (var (earlier, product, curvature) in Enumerable.Repeat(conjugate, 2).SelectMany(sweep => sweep))
                kernels.AddScaled(p, -kernels.Dot(p, product) / curvature, earlier, p);
            var image = new double[p.Length];
            if (!(kernels.Measure(p).Max <= 1e-12 * size))
                conjugate.Add((p, image, matrix.MultiplyThenDot(p, image, kernels)));
        }

        return new TextbookMethod([.. conjugate.Select(direction => direction.P)]);
    }

    /// <summary>The iterate one step on.</summary>
    internal abstract Next<LinearIterate> Advance(LinearRun run, in LinearIterate at);

    private static ImmutableArray<double[]> Copy(IEnumerable<double[]> directions)
    {
        ImmutableArray<double[]> copies =
        [
            .. (directions ?? throw new ArgumentNullException(nameof(directions))).Select(direction => direction.ToArray()),
        ];
        foreach (var direction in copies)
        {
            Require.FiniteVector(direction);
            Require.That(direction.Any(entry => entry != 0), $"A direction is zero.", nameof(directions));
        }

        return copies;
    }
}
