namespace CgFunctional.Tests.Regression.Support;

internal static class MatrixEntries
{
    public static IEnumerable<(int Row, int Column, double Value)> Entries(this SparseMatrix a) =>
        from row in Enumerable.Range(0, a.Order)
        from k in Enumerable.Range(a.Rows.Starts[row], a.Rows.Length(row))
        select (row, a.Rows.Columns[k], a.Rows.Values[k]);
}
