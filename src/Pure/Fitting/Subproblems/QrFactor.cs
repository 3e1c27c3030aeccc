using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>
/// Builds the R of [J r] = Q·R from blocks of rows, by Householder's reflections. So memory does not grow with the rows, and the
/// condition number is not squared.
/// </summary>
internal sealed class QrFactor(int n)
{
    /// <summary>A column whose squares sum to less than this is taken as 0, since a reflection would underflow.</summary>
    private const double LeastSquare = 1e-290;

    /// <summary>Rows of n + 1 entries, the last of which belongs to Qᵀr.</summary>
    public double[][] Rows { get; } = Jagged.Of(n, n + 1);

    /// <summary>The cost of the rows taken in so far.</summary>
    public double Cost { get; set; }

    /// <summary>Jᵀr = Rᵀ·Qᵀr.</summary>
    public double[] Gradient()
    {
        var gradient = new double[n];
        for (var j = 0; j < n; j++)
            gradient[j] = ColumnDot(j, n);
        return gradient;
    }

    /// <summary>Those of J, which Q does not change.</summary>
    public double[] ColumnNorms()
    {
        var norms = new double[n];
        for (var j = 0; j < n; j++)
            norms[j] = Math.Sqrt(ColumnDot(j, j));
        return norms;
    }

    /// <summary>Room for a block of rows: n columns of J, then the residuals, then what each row is weighted by.</summary>
    public static double[][] NewBlock(int n, int rows) => Jagged.Of(n + 2, rows);

    /// <summary>Weights and takes in a block, which is overwritten.</summary>
    public void Absorb(double[][] block, int firstRow, int count, Weighting weighting)
    {
        Cost += weighting.Apply(firstRow, block[n].AsSpan(0, count), block[n + 1]);
        for (var j = 0; j < n && !weighting.IsPlain; j++)
        {
            for (var i = 0; i < count; i++)
                block[j][i] = Ops.Chain(block[j][i], block[n + 1][i]);
        }

        Absorb(block, count);
    }

    public void Absorb(QrFactor other)
    {
        Cost += other.Cost;
        Absorb([.. Enumerable.Range(0, n + 1).Select(j => other.Rows.Select(row => row[j]).ToArray())], n);
    }

    private void Absorb(double[][] block, int count)
    {
        for (var j = 0; j < n; j++)
            Eliminate(j, block, count);
    }

    /// <summary>The reflection that zeroes column j of the block against row j of R, applied to the later columns.</summary>
    private void Eliminate(int j, double[][] block, int count)
    {
        var column = block[j].AsSpan(0, count);
        var row = Rows[j];
        var square = Reductions.Dot(column, column);
        if (square < LeastSquare)
            return;
        var diagonal = -Math.CopySign(Math.Sqrt(row[j] * row[j] + square), row[j]);

        // Householder's vector is this entry followed by the column.
        var head = row[j] - diagonal;
        for (var k = j + 1; k <= n; k++)
        {
            var other = block[k].AsSpan(0, count);
            var multiple = (head * row[k] + Reductions.Dot(column, other)) / diagonal / head;
            row[k] += multiple * head;
            TensorPrimitives.FusedMultiplyAdd(column, multiple, other, other);
        }

        row[j] = diagonal;
    }

    private double ColumnDot(int j, int other)
    {
        var sum = 0.0;
        for (var i = 0; i <= j; i++)
            sum += Rows[i][j] * Rows[i][other];
        return sum;
    }
}
