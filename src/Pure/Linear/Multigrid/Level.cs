using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// One level of a V-cycle, on a matrix with a unit diagonal. It smooths by Gauss-Seidel within fixed blocks of rows, forwards on the way
/// down and backwards on the way up. Couplings between blocks weigh on the diagonal, which keeps the cycle positive definite: see Baker,
/// Falgout, Kolev and Yang, "Multigrid smoothers for ultraparallel computing".
/// </summary>
internal sealed class Level
{
    /// <summary>Smaller blocks would smooth worse. Their number depends on the order alone, so threads cannot change a bit.</summary>
    private const int BlockRows = 1 << 16;
    private const int SplitFrom = 1 << 14;

    private readonly Block[] blocks;
    private readonly CompactRows prolongation;
    private readonly CompactRows restriction;
    private readonly double[] relaxation;

    public Level(SparseRows a, SparseRows p, SparseRows r, double[] coarseScales, int threads)
    {
        var n = a.Order;
        relaxation = new double[n];
        blocks = new Block[n < SplitFrom ? 1 : 2 * ((n - 1) / (2 * BlockRows) + 1)];
        Shares.Each(blocks.Length, threads, b =>
        {
            var from = (int)((long)n * b / blocks.Length);
            var to = (int)((long)n * (b + 1) / blocks.Length);
            var (lower, outer) = CompactRows.Split(a, from, to);
            blocks[b] = new Block(from, to, lower, outer);
            foreach (var (row, _, value) in outer)
                relaxation[row] += Math.Abs(value) / 2;
            for (var i = from; i < to; i++)
                relaxation[i] = 1 / (1 + relaxation[i]);
        });
        var transfers = new CompactRows[2];
        Shares.Each(2, n < SplitFrom ? 1 : threads, k =>
            transfers[k] = k == 0 ? CompactRows.Of(p, null, coarseScales) : CompactRows.Of(r, coarseScales, null)
        );
        prolongation = transfers[0];
        restriction = transfers[1];
    }

    public int Order => relaxation.Length;

    public long Bytes =>
        prolongation.Bytes + restriction.Bytes + 8L * Order + blocks.Sum(block => block.Lower.Bytes + 12L * block.Outer.Length);

    /// <summary>Smooths from x = 0, and restricts the residual.</summary>
    public void Down(double[] b, double[] x, double[] residual, double[] coarse, int threads)
    {
        Shares.Each(blocks.Length, threads, k => Forward(blocks[k], b, x, residual));
        Shares.Each(blocks.Length, threads, k => SubtractOuter(blocks[k], x, residual));
        Shares.Each(blocks.Length, threads, k => Restrict(k, residual, coarse));
    }

    /// <summary>Corrects x, and smooths it. b is overwritten.</summary>
    public void Up(double[] b, double[] x, double[] coarse, int threads)
    {
        if (coarse.Length > 0)
            Shares.Each(blocks.Length, threads, k => Prolong(k, coarse, x));
        Shares.Each(blocks.Length, threads, k => SubtractOuter(blocks[k], x, b));
        Shares.Each(blocks.Length, threads, k => Backward(blocks[k], b, x));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractOuter(Block block, double[] x, double[] from)
    {
        foreach (var (row, column, value) in block.Outer)
            from[row] -= value * x[column];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prolong(int share, double[] coarse, double[] x)
    {
        var (from, to, _, _) = blocks[share];
        for (var i = from; i < to; i++)
            x[i] += prolongation.Dot(i, ref MemoryMarshal.GetArrayDataReference(coarse));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restrict(int share, double[] residual, double[] coarse)
    {
        var from = (int)((long)coarse.Length * share / blocks.Length);
        var to = (int)((long)coarse.Length * (share + 1) / blocks.Length);
        for (var i = from; i < to; i++)
            coarse[i] = restriction.Dot(i, ref MemoryMarshal.GetArrayDataReference(residual));
    }

    /// <summary>The matrix is symmetric, so each row of the lower triangle serves again as a column of the upper, for the residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Block block, double[] b, double[] x, double[] residual)
    {
        var (from, to, lower, _) = block;
        for (var i = from; i < to; i++)
        {
            var rest = b[i] - lower.Dot(i - from, ref MemoryMarshal.GetArrayDataReference(x));
            var found = x[i] = rest * relaxation[i];
            residual[i] = rest - found;
            lower.SubtractFrom(ref MemoryMarshal.GetArrayDataReference(residual), i - from, found);
        }
    }

    /// <summary>Each new entry of x is taken at once from the b of the rows still to come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Block block, double[] b, double[] x)
    {
        var (from, to, lower, _) = block;
        for (var i = to - 1; i >= from; i--)
        {
            var old = x[i] - relaxation[i] * (x[i] + lower.Dot(i - from, ref MemoryMarshal.GetArrayDataReference(x)));
            var found = x[i] = Math.FusedMultiplyAdd(relaxation[i], b[i], old);
            lower.SubtractFrom(ref MemoryMarshal.GetArrayDataReference(b), i - from, found);
        }
    }

    private sealed record Block(int From, int To, CompactRows Lower, (int Row, int Column, float Value)[] Outer);
}
