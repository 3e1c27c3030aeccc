using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Multiplies a sparse row by a sparse matrix, summing in a dense row: Gustavson, "Two fast algorithms for sparse matrices: multiplication
/// and permuted transposition".
/// </summary>
internal sealed class Accumulator(int width)
{
    private readonly double[] sums = new double[width];
    private readonly bool[] isSeen = new bool[width];
    private readonly int[] columns = GC.AllocateUninitializedArray<int>(width + 1);
    private readonly double[] values = GC.AllocateUninitializedArray<double>(width);

    /// <summary>The product, with its columns in the order in which they first came. It lasts until the next one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRow Multiply(SparseRow row, SparseRows b)
    {
        var (starts, indices, entries) = b;
        var total = sums;
        var seen = isSeen;
        var found = columns;
        var count = 0;
        for (var i = 0; i < row.Columns.Length; i++)
        {
            var factor = row.Values[i];
            var end = starts[row.Columns[i] + 1];
            for (var k = starts[row.Columns[i]]; k < end; k++)
            {
                // Whether a column is new is too hard to foretell, so both cases take one path.
                var column = indices[k];
                found[count] = column;
                count += seen[column] ? 0 : 1;
                seen[column] = true;
                total[column] += factor * entries[k];
            }
        }

        return Drain(count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SparseRow Drain(int count)
    {
        var found = columns.AsSpan(0, count);
        var drained = values.AsSpan(0, count);
        for (var k = 0; k < found.Length; k++)
        {
            drained[k] = sums[found[k]];
            sums[found[k]] = 0;
            isSeen[found[k]] = false;
        }

        return new SparseRow(found, drained);
    }
}
