using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Matrices;

/// <summary>A matrix as lines of 'row column value', or of Abaqus's 'node dof node dof value'.</summary>
/// <param name="Table">The lines.</param>
/// <param name="Columns">The indices, and last the value.</param>
internal sealed partial record EntryList(Table Table, ImmutableArray<Column> Columns)
{
    /// <summary>So many rows tell a list from a table of another kind. All are checked when it is read.</summary>
    private const int TellingRows = 20;

    public bool IsNamed => ValueName().IsMatch(Columns[^1].Heading);

    private bool IsByNode => Columns.Length == 5;

    public static bool IsHeading(string heading) => ValueName().IsMatch(heading) || IndexName().IsMatch(heading);

    /// <summary>Null if the table is no such list.</summary>
    public static EntryList? In(Table table)
    {
        var numbers = table.Columns.Where(column => NumberBlock.HoldsNumbers(column) && !NumberBlock.IsCorner(column));
        var list = new EntryList(table, [.. numbers.OrderBy(column => ValueName().IsMatch(column.Heading))]);
        if (list.Columns.Length is not (3 or 5) || table.RowCount == 0)
            return null;
        bool HoldsIndices(Column column) =>
            column
                .Rows.Take(TellingRows)
                .All(row => column[row].Kind != CellKind.Number || list.IsIndex(Numeral.ValueOf(column.Span(row), '.', out _)));
        return list.Columns[..^1].All(HoldsIndices) ? list : null;
    }

    public bool HasWholeDiagonal()
    {
        var half = Columns.Length / 2;
        string Key(int row, int from) =>
            string.Join(' ', Columns.Skip(from).Take(half).Select(column => Numeral.ValueOf(column.Span(row), '.', out _)));
        var pairs = Columns[0].Rows.Select(row => (Row: Key(row, 0), Column: Key(row, half))).ToList();
        return pairs.TrueForAll(pair => pairs.Contains((pair.Row, pair.Row)) && pairs.Contains((pair.Column, pair.Column)));
    }

    public (StoredEntries, TableAccount) Read()
    {
        RequireNoEntryLeftOut();
        var (numbers, account) = new NumberBlock(Table, [], Columns).Read();
        foreach (var (k, indices) in numbers[..^1].Index())
        {
            var row = 0;
            while (row < indices.Length && IsIndex(indices[row]))
                row++;
            if (row < indices.Length)
                throw Columns[k].Error(row, $"is not an index: a whole number from 0 to the limit of {MatrixMarketReader.MaxOrder:N0}.");
        }

        if (IsByNode)
            return (ByNode(numbers), account);
        if (!BeginsWithSize(numbers[0], numbers[1], numbers[2]))
            return (ByRow(numbers[0], numbers[1], numbers[2]), account);
        var entries = ByRow(numbers[0][1..], numbers[1][1..], numbers[2][1..]);
        return (entries, TableAccount.Of(Table.Without(0, LineRole.Size), account.Notes));
    }

    [GeneratedRegex(@"^(values?|vals?|v|data|entry|x|a_?ij)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ValueName();

    [GeneratedRegex(@"^(rows?|col(umn)?s?|i|j)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IndexName();

    private static StoredEntries ByNode(double[][] numbers)
    {
        var rows = numbers[0].Zip(numbers[1], (node, dof) => (node, dof)).ToList();
        var columns = numbers[2].Zip(numbers[3], (node, dof) => (node, dof)).ToList();
        var places = rows.Concat(columns).Distinct().Order().Index().ToDictionary(each => each.Item, each => each.Index);
        return StoredEntries.OfSquare(places.Count, [.. numbers[4].Select((value, k) => (places[rows[k]], places[columns[k]], value))]);
    }

    /// <summary>Abaqus gives its internal nodes negative numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsIndex(double number) => double.IsInteger(number) && (IsByNode || number is >= 0 and <= MatrixMarketReader.MaxOrder);

    /// <summary>No length tells that an entry is lost, so a line beside the list that has two numbers is not passed over.</summary>
    private void RequireNoEntryLeftOut()
    {
        var layout = Table.Layout;
        for (var index = 0; index < layout.Roles.Length; index++)
        {
            if (layout.Roles[index] is LineRole.Data or LineRole.Blank or LineRole.Comment or LineRole.Skipped or LineRole.Size)
                continue;
            var row = layout.Grid.Rows[index];
            var isChosen = row.Line == Table.Options.HeaderLine || row[0].Kind == CellKind.Blank || row.Span(0) is "0";
            if (!isChosen && row.Count == layout.Pattern.Example.Count && row.CountOf(CellKind.Number) >= Columns.Length - 1)
            {
                throw new InputException(
                    $"{Table.Name}, line {row.Line}: this may be a damaged entry. Mend it, or leave it out with --skip {row.Lines}."
                );
            }
        }
    }

    /// <summary>
    /// "6 6 18" is the size if 18 entries follow, and they fill 6 rows without it. With another count it is in doubt, unless it is one
    /// of many entries that are given twice.
    /// </summary>
    private bool BeginsWithSize(double[] rows, double[] columns, double[] values)
    {
        var order = rows[0];
        if (rows.Length < 2 || columns[0] != order || !double.IsInteger(values[0]) || values[0] < 1 || Table.Options.HeaderLine is not null)
            return false;
        var rest = Enumerable.Range(1, rows.Length - 1);
        var last = rest.Any(k => rows[k] == 0 || columns[k] == 0) ? order - 1 : order;
        var fills = rest.All(k => rows[k] <= last && columns[k] <= last) && rest.Any(k => rows[k] == last && columns[k] == last);
        if (!fills || values[0] == rows.Length - 1)
            return fills;
        if (rest.DistinctBy(k => (rows[k], columns[k])).Count() < rows.Length - 1 || order == 1)
            return false;
        var line = Table[0].Line;
        throw new InputException(
            $"{Table.Name} is ambiguous: line {line} could be an entry (--header 0), or the size (--skip {line}), though {rows.Length - 1} entries follow and not {values[0]}."
        );
    }

    private StoredEntries ByRow(double[] rows, double[] columns, double[] values)
    {
        var least = (int)Math.Min(rows.Min(), columns.Min());
        var most = (int)Math.Max(rows.Max(), columns.Max());
        if (least > 1)
        {
            throw new InputException(
                $"{Table.Name}: the least index is {least}, so it is not clear whether they count from 0 or from 1. Add a Matrix Market banner and size."
            );
        }

        List<(int Row, int Column, double Value)> entries = new(values.Length);
        for (var k = 0; k < values.Length; k++)
            entries.Add(((int)rows[k] - least, (int)columns[k] - least, values[k]));
        return StoredEntries.OfSquare(most - least + 1, entries);
    }
}
