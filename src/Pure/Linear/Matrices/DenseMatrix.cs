using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>A dense symmetric matrix, by rows.</summary>
internal sealed class DenseMatrix : LinearOperator
{
    private const int ThreadedFrom = 1024;

    private readonly double[][] rows;

    public DenseMatrix(double[,] matrix)
        : base(matrix.GetLength(0))
    {
        Require.That(matrix.GetLength(1) == Order, $"The matrix is {Order} by {matrix.GetLength(1)}; it must be square.", nameof(matrix));
        rows = [.. Enumerable.Range(0, Order).Select(i => Enumerable.Range(0, Order).Select(j => matrix[i, j]).ToArray())];
        Structure = Structure.Of(Entries());
        if (Structure.Flaw is { } flaw)
            throw new ArgumentException(flaw.Describe(0), nameof(matrix));
    }

    internal override Structure Structure { get; }

    internal override double MultiplyThenDot(double[] x, double[] into, Vectors vectors)
    {
        if (vectors.Threads > 1 && Order >= ThreadedFrom)
        {
            MultiplyThreaded(x, into, vectors.Threads);
        }
        else
        {
            for (var i = 0; i < Order; i++)
                into[i] = Reductions.Dot(rows[i], x);
        }

        return vectors.Dot(x, into);
    }

    internal override bool TryAccurateResidual(double[] b, double[] x, double[] into)
    {
        for (var i = 0; i < Order; i++)
            into[i] = Enumerable.Range(0, Order).Aggregate(new CompensatedSum(b[i]), (sum, j) => sum.Minus(rows[i][j], x[j])).Value;
        return true;
    }

    internal override SparseRows PositiveEntries() => Structure.Positive(Entries());

    private SparseRows Entries()
    {
        var starts = new int[Order + 1];
        var columns = new List<int>();
        var values = new List<double>();
        for (var i = 0; i < Order; starts[++i] = columns.Count)
        {
            columns.AddRange(Enumerable.Range(0, Order).Where(j => rows[i][j] != 0));
            values.AddRange(rows[i].Where(value => value != 0));
        }

        return new SparseRows(starts, [.. columns], [.. values]);
    }

    private void MultiplyThreaded(double[] x, double[] into, int threads) =>
        Parallel.For(0, Order, new ParallelOptions { MaxDegreeOfParallelism = threads }, i => into[i] = Reductions.Dot(rows[i], x));
}
