using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>Where CG moves: zero in the fixed rows, and orthogonal to an orthonormal basis of the null space.</summary>
internal sealed record Subspace(int[] Fixed, double[][] Basis)
{
    /// <summary>A vector of size 1 with less than this left after its projection, about √ε, is a combination of the earlier ones.</summary>
    private const double Dependent = 1e-8;

    public bool IsWhole => Fixed.Length == 0 && Basis.Length == 0;

    public static Subspace Of(LinearOperator matrix, NullSpace? nullSpace, Vectors vectors)
    {
        var subspace = new Subspace(matrix.Structure?.Fixed ?? [], []);
        foreach (var (index, given) in (nullSpace?.Vectors(matrix.Order) ?? []).Index())
        {
            matrix.RequireLength(given.Length, "A vector of the null space");
            var vector = matrix.Numbering.Inward(given);
            var size = vectors.Measure(vector).Max;
            if (size > 0)
                vectors.Scale(Rounding.UnitScale(size), vector, vector);
            RequireNull(matrix, vector, index, vectors);

            // The second sweep removes what rounding left of the first.
            subspace.Project(vector, vectors);
            subspace.Project(vector, vectors);
            var length = vectors.Measure(vector).Euclidean;
            if (length > Dependent)
            {
                vectors.Scale(1 / length, vector, vector);
                subspace = subspace with { Basis = [.. subspace.Basis, vector] };
            }
        }

        return subspace;
    }

    /// <summary>Finishes a vector that is still being made.</summary>
    public void Project(double[] vector, Vectors vectors)
    {
        foreach (var row in Fixed)
            vector[row] = 0;
        RemoveNullPart(vector, vectors);
    }

    public void RemoveNullPart(double[] vector, Vectors vectors)
    {
        foreach (var unit in Basis)
            vectors.AddScaled(vector, -vectors.Dot(vector, unit), unit, vector);
    }

    /// <summary>Projecting out a vector that is not null would solve another system, and call that convergence.</summary>
    private static void RequireNull(LinearOperator matrix, double[] vector, int index, Vectors vectors)
    {
        // Without the entries, a product with scattered signs shows how large they are.
        var usual = matrix.Structure is null
            ? vectors.Measure(matrix.Multiply([.. vector.Select((_, i) => Scatter.Evenly(i) - 0.5)])).Max
            : 0;
        var product = matrix.Multiply(vector);
        var row = Enumerable
            .Range(0, vector.Length)
            .FirstOrDefault(i => !(Math.Abs(product[i]) <= 4 * Asymmetry.Tolerance * Math.Abs(matrix.Structure?.Diagonal[i] ?? usual)), -1);
        Require.That(
            row < 0,
            $"Vector {index + 1} of the null space is not null: the matrix does not take it to zero in row {matrix.Numbering.Row(Math.Max(row, 0)) + 1} (counting from 1).",
            "nullSpace"
        );
    }
}
