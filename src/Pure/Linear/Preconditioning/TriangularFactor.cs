using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>M = L·D·Lᵀ, for a sparse unit lower triangle L and a positive diagonal D.</summary>
/// <param name="Lower">L without its diagonal.</param>
/// <param name="InversePivots">The diagonal of D⁻¹.</param>
internal sealed record TriangularFactor(SparseRows Lower, double[] InversePivots)
{
    /// <summary>A pivot that has lost this many digits has broken down.</summary>
    private const double LeastPivot = 1e-12;

    /// <summary>SSOR: M ∝ (D/ω + L)·(D/ω)⁻¹·(D/ω + L)ᵀ for the diagonal D and lower triangle L of A.</summary>
    public static TriangularFactor Ssor(SparseRows a, double omega)
    {
        var lower = FillPattern.OfLevel(a, 0);
        double[] inverse = [.. a.Diagonal().Select(entry => omega / entry)];
        for (var i = 0; i < a.Order; i++)
        {
            for (var k = lower.Starts[i]; k < lower.Starts[i + 1]; k++)
                lower.Values[k] = a.At(i, lower.Columns[k]) * inverse[lower.Columns[k]];
        }

        return new TriangularFactor(lower, inverse);
    }

    /// <summary>
    /// Cholesky's factorization of A + shift·diag(A), kept to a pattern, whose values it overwrites. After Manteuffel, the shift doubles
    /// from 0.001 until the pivots are positive. By n it must succeed if A is positive definite, being then diagonally dominant; else null.
    /// </summary>
    public static (TriangularFactor Factor, double Shift)? Incomplete(SparseRows a, SparseRows pattern)
    {
        var diagonal = a.Diagonal();
        if (!diagonal.All(entry => entry > 0))
            return null;
        for (var shift = 0.0; shift <= 2.0 * a.Order; shift = Math.Max(2 * shift, 1e-3))
        {
            if (TryFactor(a, diagonal, pattern, shift) is { } factor)
                return (factor, shift);
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> input, Span<double> output)
    {
        var (starts, columns, values) = Lower;
        for (var i = 0; i < output.Length; i++)
        {
            var sum = input[i];
            for (int k = starts[i], end = starts[i + 1]; k < end; k++)
                sum -= values[k] * output[columns[k]];
            output[i] = sum;
        }

        System.Numerics.Tensors.TensorPrimitives.Multiply(output, InversePivots, output);
        for (var i = output.Length - 1; i > 0; i--)
        {
            var solved = output[i];
            for (int k = starts[i + 1] - 1, end = starts[i]; k >= end; k--)
                output[columns[k]] -= values[k] * solved;
        }
    }

    private static TriangularFactor? TryFactor(SparseRows a, double[] diagonal, SparseRows lower, double shift)
    {
        var (starts, columns, values) = lower;

        // The current row of L·D, spread out; zero outside the pattern.
        double[] row = new double[a.Order];
        double[] inverse = new double[a.Order];
        for (var i = 0; i < a.Order; i++)
        {
            var pivot = diagonal[i] * (1 + shift);
            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                var j = columns[k];
                var entry = LessEarlierTerms(a.At(i, j), lower, j, row, columns.AsSpan(starts[i]..k));
                row[j] = entry;
                values[k] = entry * inverse[j];
                pivot -= entry * values[k];
            }

            if (!(pivot > LeastPivot * diagonal[i]))
                return null;
            inverse[i] = 1 / pivot;
            foreach (var j in lower.ColumnsOf(i))
                row[j] = 0;
        }

        return new TriangularFactor(lower, inverse);
    }

    /// <summary>An entry, less the product of row j of L with the current row, which so far has only these columns.</summary>
    private static double LessEarlierTerms(double entry, SparseRows lower, int j, double[] row, ReadOnlySpan<int> present)
    {
        // A binary search costs about as much as this many entries. Without it, a dense row j would be read once for each later row.
        const int SearchCost = 16;
        if (lower.Length(j) > SearchCost * (present.Length + 1L))
        {
            foreach (var column in present)
                entry -= lower.At(j, column) * row[column];
            return entry;
        }

        for (var m = lower.Starts[j]; m < lower.Starts[j + 1]; m++)
            entry -= lower.Values[m] * row[lower.Columns[m]];
        return entry;
    }
}
