using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Matrices;

/// <summary>
/// A matrix with no banner: a dense table, lines of 'row column value', or Abaqus's 'node dof node dof value'. Its size may stand above
/// it, and one triangle stands for both.
/// </summary>
internal sealed partial class PlainMatrix : TableNeed<(StoredEntries, TableAccount)>
{
    public override TableContent Content => TableContent.Array;

    /// <summary>A list parts cells by commas and by spaces alike, as in "2,1 -1.5".</summary>
    public override Separator? LastResort => Separator.List;

    public override bool Knows(string heading) => EntryList.IsHeading(heading);

    public override InputException NoTable(string file) => new($"{file} has no Matrix Market banner, and no table of numbers.");

    public override InputException? Objection(Table table)
    {
        if (table.Layout.Grid.Rows.Take(5).Any(row => HarwellBoeing().IsMatch(row.Text)))
        {
            return new InputException(
                $"{table.Name} is a Harwell-Boeing file. Convert it with SciPy: io.mmwrite('A.mtx', io.hb_read(path)); or fetch its Matrix Market form."
            );
        }

        var body = WithoutSize(table);
        if (NumberBlock.Flaw(body) is { } fault)
            return fault;
        if (Dense(body) is not null || EntryList.In(body) is not null)
            return null;
        var width = NumberBlock.Of(body).Values.Length;
        return new InputException(
            $"{table.Name} has no Matrix Market banner, and its {body.RowCount} lines of {width} numbers are neither a square table nor 'row column value'."
        );
    }

    public override (StoredEntries, TableAccount) Take(Table table)
    {
        var body = WithoutSize(table);
        var (entries, account) = Read(body);
        return StatedOrder(table) is not { } order || order == entries.Rows
            ? (entries, account)
            : throw new InputException(
                $"{table.Name}, line {table[0].Line}: the size is given as {order}, but the matrix has {entries.Rows} rows."
            );
    }

    [GeneratedRegex(@"^[RCPI][SUHZR][AE](\s+\d+){3}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HarwellBoeing();

    /// <summary>A first row that is only "6" or "6 6", above wider ones.</summary>
    private static int? StatedOrder(Table table)
    {
        if (table.Layout.Header is not null || table.RowCount < 2 || table[0].Width > 2 || table[1].Width <= 2)
            return null;
        var isSquare = table[0].Width == 1 || table[0].Span(0).SequenceEqual(table[0].Span(1));
        return isSquare && int.TryParse(table[0].Span(0), CultureInfo.InvariantCulture, out var order) ? order : null;
    }

    private static Table WithoutSize(Table table) => StatedOrder(table) is null ? table : table.Without(0, LineRole.Size);

    private static (StoredEntries, TableAccount) Read(Table body)
    {
        var dense = Dense(body);
        var list = EntryList.In(body);
        if (dense is null)
            return list?.Read() ?? throw new UnreachableException("A table that is neither meets an objection.");
        return list is null ? ReadDense(dense) : DenseOrListed(dense, list);
    }

    private static NumberBlock? Dense(Table table)
    {
        var block = NumberBlock.Of(table);
        if (block.Values.Length == table.RowCount + 1 && block.MayBeIndexed)
            return block.WithFirstAsIndex();
        return block.Values.Length == table.RowCount && table.RowCount > 0 ? block : null;
    }

    private static (StoredEntries, TableAccount) ReadDense(NumberBlock block)
    {
        RequireOneOrderOfLabels(block);
        var (columns, account) = block.Read();
        return (StoredEntries.OfDense(columns.Length, (row, column) => columns[column][row]), account);
    }

    private static void RequireOneOrderOfLabels(NumberBlock block)
    {
        var first = block.Table.Columns[0];
        var labels = first.Rows.Select(first.Text).ToList();
        var headings = block.Values.Select(column => column.Heading).ToList();
        if (first != block.Values[0] && labels.ToHashSet().SetEquals(headings) && !labels.SequenceEqual(headings))
        {
            throw new InputException(
                $"{block.Table.Name}: its rows and its columns have the same names, in different orders. Sort them alike."
            );
        }
    }

    /// <summary>
    /// Three lines of three numbers, or five of five. A dense matrix is symmetric or a triangle, and a list has all its diagonal.
    /// </summary>
    private static (StoredEntries, TableAccount) DenseOrListed(NumberBlock block, EntryList list)
    {
        var hasLabels = block.Values.Length < block.Table.Columns.Length;
        if (block.Table.Options.HasIndex == false || (hasLabels && !list.IsNamed))
            return ReadDense(block);
        if (list.IsNamed)
            return list.Read();
        var (dense, account) = ReadDense(block);
        var stored = dense.Entries.ToHashSet();
        var isSymmetric = dense.IsMirrored || stored.All(entry => stored.Contains((entry.Column, entry.Row, entry.Value)));
        return (isSymmetric, list.HasWholeDiagonal()) switch
        {
            (true, true) => throw block.IndexDoubt("be part of a dense matrix"),
            (false, true) => list.Read(),
            _ => (dense, account),
        };
    }
}
