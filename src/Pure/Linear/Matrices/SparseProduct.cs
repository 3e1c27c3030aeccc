using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// The sparse product, eight rows at a time. Each slice of eight is one of the <see cref="DiagonalSlices"/> or else of the
/// <see cref="SlicedRows"/>. Both add a row's terms in the caller's column order, so the bits are those of a plain loop.
/// </summary>
internal sealed class SparseProduct
{
    private readonly int order;
    private readonly DiagonalSlices? regular;
    private readonly SlicedRows irregular;

    public SparseProduct(SparseRows rows, Numbering numbering)
    {
        order = rows.Order;
        regular = numbering.Rows is null ? new DiagonalSlices(rows) : null;
        irregular = new SlicedRows(rows, numbering, slice => regular?.Has(slice) != true);
    }

    public double MultiplyThenDot(double[] x, double[] into, int threads) => Blocks.Run(new Kernel(this, x, into), order, threads)[0];

    private readonly struct Kernel(SparseProduct product, double[] x, double[] into) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            var first = start / SlicedRows.Height;
            var last = (start + length - 1) / SlicedRows.Height + 1;
            product.irregular.Multiply(first, last, x.AsSpan(0, product.order), into.AsSpan(0, product.order));
            product.regular?.Multiply<T>(first, last, x.AsSpan(0, product.order), into);
            sums[0] += Reductions.Dot<T>(x.AsSpan(start, length), into.AsSpan(start, length));
        }
    }
}
