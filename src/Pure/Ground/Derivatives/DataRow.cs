using CgFunctional.Pure.Ground;

namespace CgFunctional;

/// <summary>One row of a table, as a term of <c>Real.Sum</c> or a model of <c>Cg.Fit</c> sees it.</summary>
public readonly struct DataRow
{
    private readonly DataTable table;
    private readonly int row;

    internal DataRow(DataTable table, int row, Trace? trace)
    {
        this.table = table;
        this.row = row;
        Trace = trace;
    }

    /// <summary>The number of entries.</summary>
    public int Length => table.Width;

    internal Trace? Trace { get; }

    internal ReadOnlySpan<double> Entries => table.Row(row);

    /// <summary>An entry, counting from 0.</summary>
    public Real this[int index] => Entry((uint)index < (uint)Length ? index : throw new ArgumentOutOfRangeException(nameof(index)));

    /// <summary>One of the separate columns that stand beside the table.</summary>
    internal Real Column(int index) => Entry(~index);

    private Real Entry(int entry) => Trace?.Column(entry, table.At(row, entry)) ?? table.At(row, entry);
}
