using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>The singular value decomposition U·Σ·Vᵀ of a small square matrix, by Jacobi's rotations of its rows.</summary>
/// <param name="Rows">The rows of Σ·Vᵀ, each followed by its entry of Uᵀb.</param>
/// <param name="Squares">The squared singular values; 0 for those that are lost in the matrix's errors.</param>
internal sealed record Spectrum(double[][] Rows, double[] Squares)
{
    public bool IsDeficient(int columns) => Squares.Count(square => square > 0) < columns;

    /// <param name="matrix">Rows, each followed by its entry of b.</param>
    /// <param name="scales">What each column is multiplied by.</param>
    /// <param name="tolerance">The least singular value that counts, as a fraction of the largest.</param>
    public static Spectrum Of(double[][] matrix, double[] scales, double tolerance)
    {
        var n = scales.Length;
        var rows = Triangle.Columns(n, n + 1);
        var squares = new double[n];
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= n; j++)
                rows[i][j] = matrix[i][j] * (j < n ? scales[j] : 1);
        }

        for (var (sweep, hasTurned) = (0, true); hasTurned; sweep++)
        {
            for (var i = 0; i < n; i++)
                squares[i] = Dot(rows[i], rows[i], n);
            var negligible = 1e-36 * squares.Max();
            hasTurned = false;
            for (var i = 0; i < n && sweep < 40; i++)
            {
                for (var k = i + 1; k < n; k++)
                {
                    hasTurned |=
                        Math.Min(squares[i], squares[k]) > negligible && Orthogonalize(rows[i], rows[k], ref squares[i], ref squares[k]);
                }
            }
        }

        var least = tolerance * tolerance * squares.Max();
        for (var i = 0; i < n; i++)
            squares[i] = squares[i] > least ? squares[i] : 0;
        return new Spectrum(rows, squares);
    }

    private static double Dot(double[] a, double[] b, int n) =>
        n < Lanes.Count ? Tails.Dot(0, a.AsSpan(0, n), b.AsSpan(0, n)) : Reductions.Dot(a.AsSpan(0, n), b.AsSpan(0, n));

    private static bool Orthogonalize(double[] a, double[] b, ref double aa, ref double bb)
    {
        var ab = Dot(a, b, a.Length - 1);
        if (!(ab * ab > 1e-29 * aa * bb))
            return false;
        var half = (bb - aa) / 2;
        var tan = ab / (half + Math.CopySign(Math.Sqrt(half * half + ab * ab), half));
        var cos = 1 / Math.Sqrt(1 + tan * tan);
        var sin = cos * tan;
        for (var j = 0; j < a.Length; j++)
            (a[j], b[j]) = (cos * a[j] - sin * b[j], sin * a[j] + cos * b[j]);
        aa -= tan * ab;
        bb += tan * ab;
        return true;
    }
}
