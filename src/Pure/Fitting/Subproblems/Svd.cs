using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>The singular value decomposition U·Σ·Vᵀ of a small square matrix, by Jacobi's rotations of its rows.</summary>
/// <param name="Rows">The rows of Σ·Vᵀ, each followed by its entry of Uᵀb.</param>
/// <param name="Squares">The squared singular values; 0 for those that are lost in the matrix's errors.</param>
internal sealed record Svd(double[][] Rows, double[] Squares)
{
    /// <summary>Sweeps converge quadratically, in about ten. This only guards against rounding.</summary>
    private const int MostSweeps = 40;

    /// <summary>A row whose square is below this share of the largest is far below ε in norm, and is not worth turning.</summary>
    private const double NegligibleSquare = 1e-36;

    /// <summary>Two rows are orthogonal if the squared cosine between them is below this: about (14ε)².</summary>
    private const double OrthogonalSquare = 1e-29;

    public int Rank => Squares.Count(square => square > 0);

    /// <param name="matrix">Rows, each followed by its entry of b.</param>
    /// <param name="scales">What each column is multiplied by.</param>
    /// <param name="tolerance">The least singular value that counts, as a fraction of the largest.</param>
    public static Svd Of(double[][] matrix, double[] scales, double tolerance)
    {
        var rows = Scaled(matrix, scales);
        var squares = new double[rows.Length];
        MeasureRows(rows, squares);
        for (var sweep = 0; sweep < MostSweeps && Sweep(rows, squares); sweep++)
            MeasureRows(rows, squares);
        var least = tolerance * tolerance * squares.Max();
        for (var i = 0; i < squares.Length; i++)
            squares[i] = squares[i] > least ? squares[i] : 0;
        return new Svd(rows, squares);
    }

    private static double[][] Scaled(double[][] matrix, double[] scales)
    {
        var n = scales.Length;
        var rows = Jagged.Of(n, n + 1);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
                rows[i][j] = matrix[i][j] * scales[j];
            rows[i][n] = matrix[i][n];
        }

        return rows;
    }

    private static void MeasureRows(double[][] rows, double[] squares)
    {
        for (var i = 0; i < rows.Length; i++)
            squares[i] = Dot(rows[i], rows[i]);
    }

    /// <summary>Makes each pair of rows orthogonal in turn. False if all were so already.</summary>
    private static bool Sweep(double[][] rows, double[] squares)
    {
        var negligible = NegligibleSquare * squares.Max();
        var hasRotated = false;
        for (var i = 0; i < rows.Length; i++)
        {
            for (var k = i + 1; k < rows.Length; k++)
            {
                if (Math.Min(squares[i], squares[k]) > negligible)
                    hasRotated |= Rotate(rows[i], rows[k], ref squares[i], ref squares[k]);
            }
        }

        return hasRotated;
    }

    /// <summary>Of two rows, without their entries of b.</summary>
    private static double Dot(double[] a, double[] b)
    {
        var n = a.Length - 1;
        return Reductions.Dot(a.AsSpan(0, n), b.AsSpan(0, n));
    }

    /// <summary>The smaller of the two rotations that make the rows orthogonal, with their squares kept up to date.</summary>
    private static bool Rotate(double[] a, double[] b, ref double aa, ref double bb)
    {
        var ab = Dot(a, b);
        if (!(ab * ab > OrthogonalSquare * aa * bb))
            return false;
        var half = (bb - aa) / 2;
        var tan = ab / (half + Math.CopySign(Math.Sqrt(half * half + ab * ab), half));
        var cos = 1 / Math.Sqrt(1 + tan * tan);
        var sin = cos * tan;
        for (var j = 0; j < a.Length; j++)
        {
            var first = a[j];
            a[j] = cos * first - sin * b[j];
            b[j] = sin * first + cos * b[j];
        }

        aa -= tan * ab;
        bb += tan * ab;
        return true;
    }
}
