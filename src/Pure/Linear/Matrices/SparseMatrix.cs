using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Linear;

namespace CgFunctional;

/// <summary>
/// A symmetric matrix in compressed sparse rows. Its product is threaded from 131,072 rows, with the same bits. Immutable.
/// </summary>
public sealed class SparseMatrix : LinearOperator
{
    private readonly Lazy<SparseProduct> product;

    internal SparseMatrix(SparseRows rows, Structure structure)
        : base(rows.Order)
    {
        var numbering = Numbering.Of(rows);
        Rows = rows;
        Structure = structure;
        product = numbering.Rows is null ? new(new SparseProduct(rows, default)) : new(() => new SparseProduct(rows, default));
        Renumbered = numbering.Rows is null ? this : new RenumberedMatrix(this, numbering);
    }

    /// <summary>The number of stored entries, in both triangles.</summary>
    public int EntryCount => Rows.Values.Length;

    internal SparseRows Rows { get; }

    internal override Structure Structure { get; }

    internal override LinearOperator Renumbered { get; }

    /// <summary>A matrix from the entries of both triangles, counting from 0, in any order. Repeats are summed.</summary>
    /// <exception cref="ArgumentException">An index is out of range, or the matrix is not finite and symmetric.</exception>
    public static SparseMatrix FromEntries(int order, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        Require.AtLeast(order, 1);
        (int Row, int Column, double Value)[] all = [.. entries ?? throw new ArgumentNullException(nameof(entries))];
        var bad = Array.FindIndex(all, e => (uint)e.Row >= order || (uint)e.Column >= order);
        if (bad >= 0)
        {
            Require.That(
                false,
                $"Entry ({all[bad].Row}, {all[bad].Column}) lies outside a matrix of order {order}; indices count from 0.",
                nameof(entries)
            );
        }

        return Checked(SparseRows.Gather(order, all, mirror: false), nameof(entries));
    }

    /// <summary>
    /// A copy of a matrix in compressed sparse rows, with both triangles, counting from 0. Columns may be in any order; repeats are summed.
    /// Room past the last row's end is ignored.
    /// </summary>
    /// <exception cref="ArgumentException">The arrays do not fit together, or the matrix is not finite and symmetric.</exception>
    public static SparseMatrix FromRows(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        int[] starts = [.. rowStarts];
        Require.That(
            starts is [0, _, ..] && Enumerable.Range(1, starts.Length - 1).All(i => starts[i - 1] <= starts[i]),
            $"The row starts must rise from 0, with one more start than there are rows.",
            nameof(rowStarts)
        );
        Require.That(
            starts[^1] <= Math.Min(columns.Length, values.Length),
            $"The rows end at entry {starts[^1]}, but there are {columns.Length} columns and {values.Length} values.",
            nameof(values)
        );
        columns = columns[..starts[^1]];
        Require.That(
            !columns.ContainsAnyExceptInRange(0, starts.Length - 2),
            $"A column lies outside a matrix of order {starts.Length - 1}; indices count from 0.",
            nameof(columns)
        );
        return Checked(SparseRows.Tidy(starts, [.. columns], [.. values[..columns.Length]]), nameof(values));
    }

    internal override double MultiplyThenDot(double[] x, double[] into, Vectors vectors) =>
        product.Value.MultiplyThenDot(x, into, vectors.Threads);

    internal override bool TryAccurateResidual(double[] b, double[] x, double[] into)
    {
        for (var row = 0; row < Order; row++)
        {
            var sum = new CompensatedSum(b[row]);
            for (var k = Rows.Starts[row]; k < Rows.Starts[row + 1]; k++)
                sum = sum.Minus(Rows.Values[k], x[Rows.Columns[k]]);
            into[row] = sum.Value;
        }

        return true;
    }

    internal override SparseRows PositiveEntries() => Structure.Positive(Rows);

    private static SparseMatrix Checked(SparseRows rows, string parameter)
    {
        var structure = Structure.Of(rows);
        return structure.Flaw is { } flaw ? throw new ArgumentException(flaw.Describe(0), parameter) : new SparseMatrix(rows, structure);
    }
}
