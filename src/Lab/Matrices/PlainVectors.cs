using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Matrices;

/// <summary>Vectors of a known length in a table: one row, or a column for each.</summary>
internal sealed class PlainVectors(int length, int mostColumns) : TableNeed<(double[][], TableAccount)>
{
    public int Length => length;

    public int MostColumns => mostColumns;

    public override TableContent Content => TableContent.Array;

    public override bool Knows(string heading) => NumberBlock.IsIndexName(heading);

    public override IEnumerable<Column> ColumnsUsed(Table table) => NumberBlock.Of(table).Values;

    public override InputException? Objection(Table table)
    {
        if (NumberBlock.Flaw(table) is { } fault)
            return fault;
        if (table.RowCount == 1 && table[0].CountOf(CellKind.Blank) > table[0].Lead + table[0].Count - table[0].Width)
            return new($"{table.Name}, line {table[0].Line}: a cell is empty, and no value may be missing.");
        var block = NumberBlock.Of(table);
        var width = block.Values.Length - (block.Values.Length > mostColumns && block.MayBeIndexed ? 1 : 0);
        if (IsRow(block) || (table.RowCount == length && width >= 1 && width <= mostColumns))
            return null;
        var leftOut = string.Concat(TableAccount.Of(table, []).LeftOutSentences().Select(sentence => $" {sentence}"));
        var shape = mostColumns > 1 ? $"a row, or up to {mostColumns:N0} columns," : "one row or column";
        return table.RowCount > 1 && width > 1
            ? new(
                $"{table.Name}: it has {table.RowCount} lines of {width} numbers, but the matrix needs {shape} of length {length}.{leftOut}"
            )
            : new($"{table.Name}: the vector has length {table.RowCount * width}, but the matrix needs {length}.{leftOut}");
    }

    public override (double[][], TableAccount) Take(Table table)
    {
        var block = NumberBlock.Of(table);
        if (block.MayBeIndexed)
            block = block.Values.Length > mostColumns ? block.WithFirstAsIndex() : throw block.IndexDoubt("be a vector");
        var (columns, account) = block.Read();
        return (
            IsRow(block)
                ?
                [
                    [.. columns.Select(column => column[0])],
                ]
                : columns,
            account
        );
    }

    private bool IsRow(NumberBlock block) => block.Table.RowCount == 1 && block.Values.Length == length;
}
