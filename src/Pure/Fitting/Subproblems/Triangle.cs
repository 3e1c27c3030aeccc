using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>
/// Builds the R of [J r] = Q·R from blocks of rows, by Householder's reflections. So memory does not grow with the rows, and the
/// condition number is not squared.
/// </summary>
internal sealed class Triangle(int n)
{
    /// <summary>Rows of n + 1 entries, the last of which belongs to Qᵀr.</summary>
    public double[][] Rows { get; } = Columns(n, n + 1);

    public double Cost { get; set; }

    public static double[][] Columns(int count, int length)
    {
        var columns = new double[count][];
        for (var j = 0; j < count; j++)
            columns[j] = new double[length];
        return columns;
    }

    /// <summary>Weights and takes in a block, given as n columns, the residuals, and a spare column. It is overwritten.</summary>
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

    public void Absorb(Triangle other)
    {
        Cost += other.Cost;
        Absorb([.. Enumerable.Range(0, n + 1).Select(j => other.Rows.Select(row => row[j]).ToArray())], n);
    }

    private void Absorb(double[][] block, int count)
    {
        for (var j = 0; j < n; j++)
        {
            var column = block[j].AsSpan(0, count);
            var row = Rows[j];
            var below = Reductions.Dot(column, column);
            if (below < 1e-290)
                continue;
            var diagonal = -Math.CopySign(Math.Sqrt(row[j] * row[j] + below), row[j]);
            var head = row[j] - diagonal;
            for (var k = j + 1; k <= n; k++)
            {
                var other = block[k].AsSpan(0, count);
                var share = (head * row[k] + Reductions.Dot(column, other)) / diagonal / head;
                row[k] += share * head;
                TensorPrimitives.FusedMultiplyAdd(column, share, other, other);
            }

            row[j] = diagonal;
        }
    }
}
