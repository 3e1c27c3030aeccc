using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CgFunctional.Pure.Ground;

/// <summary>A function of a row of data.</summary>
internal interface ITerm
{
    Real At(DataRow row);
}

/// <summary>The caller's data, not copied: rows of equal length, separate columns, or both. Column j is the entry ~j.</summary>
internal readonly struct DataTable
{
    private readonly double[][]? jagged;
    private readonly double[][]? wide;
    private readonly double[,]? rectangular;
    private readonly FewColumns columns;

    public DataTable(params ReadOnlySpan<double[]> columns)
    {
        Count = (columns[0] ?? throw new ArgumentNullException(nameof(columns))).Length;
        for (var j = 0; j < columns.Length; j++)
        {
            ArgumentNullException.ThrowIfNull(columns[j]);
            if (columns[j].Length != Count)
                Require.That(false, $"The columns must have one length, but have {Count} and {columns[j].Length} rows.", nameof(columns));
        }

        if (columns.Length > FewColumns.Count)
            wide = [.. columns];
        else
            columns.CopyTo(this.columns);
    }

    public DataTable(double[][] rows, double[] column)
        : this(column)
    {
        ArgumentNullException.ThrowIfNull(rows);
        jagged = rows;
        Width = rows.Length > 0 ? rows[0].Length : 0;
        RequireRows(rows.Length);
    }

    public DataTable(double[,] rows, double[] column)
        : this(column)
    {
        ArgumentNullException.ThrowIfNull(rows);
        rectangular = rows;
        Width = rows.GetLength(1);
        RequireRows(rows.GetLength(0));
    }

    public int Count { get; }

    public int Width { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Row(int row) =>
        rectangular is not null && Width > 0 ? MemoryMarshal.CreateReadOnlySpan(ref rectangular[row, 0], Width)
        : jagged?[row] is { } entries && entries.Length != Width ? throw Ragged(row)
        : jagged?[row];

    public double At(int row, int entry) => entry < 0 ? Column(~entry)[row] : Row(row)[entry];

    public void Gather(int entry, int firstRow, Span<double> into)
    {
        if (entry < 0)
            Column(~entry).AsSpan(firstRow, into.Length).CopyTo(into);
        for (var i = 0; entry >= 0 && i < into.Length; i++)
            into[i] = Row(firstRow + i)[entry];
    }

    private double[] Column(int index) => wide?[index] ?? columns[index];

    private ArgumentException Ragged(int row) =>
        new(FormattableString.Invariant($"Row {row} (counting from 0) does not have the {Width} entries of the first."));

    private void RequireRows(int rows)
    {
        if (rows != Count)
            Require.That(false, $"There are {rows} rows, but the column beside them has {Count}.", nameof(rows));
    }

    [InlineArray(Count)]
    private struct FewColumns
    {
        public const int Count = 4;

        private double[] first;
    }
}
