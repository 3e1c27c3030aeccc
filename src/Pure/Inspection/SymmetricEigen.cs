namespace CgFunctional.Pure.Inspection;

/// <summary>Eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's rotations, which need only square roots.</summary>
internal static class SymmetricEigen
{
    /// <summary>The matrix is overwritten. Each row of the second result is an eigenvector.</summary>
    public static (double[] Values, double[][] Vectors) Of(double[][] a)
    {
        var n = a.Length;
        double[][] vectors = [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, n).Select(j => i == j ? 1.0 : 0).ToArray())];
        for (var (sweep, rotated) = (0, true); sweep < 30 && rotated; sweep++)
        {
            rotated = false;
            for (var p = 0; p < n; p++)
            {
                for (var q = p + 1; q < n; q++)
                {
                    if (!(Math.Abs(a[p][q]) > 1e-14 * (Math.Abs(a[p][p]) + Math.Abs(a[q][q]))))
                        continue;
                    var theta = (a[q][q] - a[p][p]) / (2 * a[p][q]);
                    var tangent = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt(theta * theta + 1));
                    var c = 1 / Math.Sqrt(tangent * tangent + 1);
                    var s = tangent * c;
                    for (var k = 0; k < n; k++)
                        (a[k][p], a[k][q]) = (c * a[k][p] - s * a[k][q], s * a[k][p] + c * a[k][q]);
                    for (var k = 0; k < n; k++)
                    {
                        (a[p][k], a[q][k]) = (c * a[p][k] - s * a[q][k], s * a[p][k] + c * a[q][k]);
                        (vectors[p][k], vectors[q][k]) = (c * vectors[p][k] - s * vectors[q][k], s * vectors[p][k] + c * vectors[q][k]);
                    }

                    rotated = true;
                }
            }
        }

        return ([.. Enumerable.Range(0, n).Select(i => a[i][i])], vectors);
    }
}
