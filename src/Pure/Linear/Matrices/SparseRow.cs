namespace CgFunctional.Pure.Linear;

/// <summary>The entries of one row, and their columns.</summary>
internal readonly ref struct SparseRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
{
    public readonly ReadOnlySpan<int> Columns = columns;
    public readonly ReadOnlySpan<double> Values = values;
}
