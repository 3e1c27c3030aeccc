using System.Collections.Immutable;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Matrices;

/// <summary>A table as an array: its columns of values, and those beside them that only label or number the rows.</summary>
internal sealed partial record NumberBlock(Table Table, ImmutableArray<Column> Indices, ImmutableArray<Column> Values)
{
    /// <summary>Nothing says so, but the first column runs 0, 1, 2 or 1, 2, 3.</summary>
    public bool MayBeIndexed =>
        Indices.IsEmpty
        && Table.Options.HasIndex is null
        && Table.Layout.Header is not { Fit: > HeaderFit.Doubtful }
        && Table.Separator is not (Separator.List or Separator.WrappedList)
        && Table.RowCount > 1
        && Values.Length > 1
        && (CountsFrom(0) || CountsFrom(1));

    /// <summary>An index has an empty heading in the corner, or one of the usual names.</summary>
    public static NumberBlock Of(Table table)
    {
        ImmutableArray<Column> numbers = [.. table.Columns.Where(HoldsNumbers)];
        ImmutableArray<Column> named = [.. numbers.Where(column => IsCorner(column) || IsIndexName(column.Heading))];
        var indices = table.Options.HasIndex switch
        {
            true when named.IsEmpty => [.. numbers.Take(1)],
            false => [],
            _ => named,
        };

        // A list of unknowns is headed dof, as an index would be.
        if (indices.Length == numbers.Length && !indices.IsEmpty && !table.Columns.Any(column => column.Tally.IsEmpty))
            indices = indices[..^1];
        return new NumberBlock(table, indices, indices.IsEmpty ? numbers : [.. numbers.Except(indices)]);
    }

    public static bool IsIndexName(string heading) => heading.Length > 0 && IndexName().IsMatch(heading);

    public static bool IsCorner(Column column) => column is { Number: 1, Heading: "", Table.Layout.Header: not null };

    /// <summary>A column of damaged numbers, such as 1.5kg, is not taken for labels and passed over.</summary>
    public static bool HoldsNumbers(Column column) =>
        column.Kind switch
        {
            ColumnKind.Numbers => !column.Tally.IsEmpty,
            ColumnKind.Text => !IsCorner(column) && RowPattern.IsLikeNumber(column.Table[0], column.Place) && column.Span(0)[0] != '#',
            _ => false,
        };

    /// <summary>
    /// Why a table is no array of any shape, or null. MATLAB prints a factor above its numbers, where it would pass for a title.
    /// </summary>
    public static InputException? Flaw(Table table)
    {
        foreach (var row in table.Layout.Grid.Rows.TakeWhile(row => row.Line <= table.Layout.Pattern.Example.Line))
        {
            if (row.Text.Contains('*') && ScaleFactor().IsMatch(row.Text))
                return new InputException($"{table.Name}, line {row.Line}: MATLAB has scaled these numbers. Save them with writematrix.");
        }

        return table.Misalignment;
    }

    public NumberBlock WithFirstAsIndex() => this with { Indices = [Values[0]], Values = Values[1..] };

    public InputException IndexDoubt(string otherwise) =>
        new($"{Table.Name} is ambiguous: its first column could number the rows (--index yes), or {otherwise} (--index no).");

    /// <summary>The values, once the rows are known to be in order.</summary>
    public (double[][] Columns, TableAccount Account) Read()
    {
        RequireOrder();
        var read = Values.Select(NumberColumn.ReadComplete).ToList();
        var notes = read.SelectMany(each => each.Notes).Concat(UnusedNotes());
        return ([.. read.Select(each => each.Values)], TableAccount.Of(Table, notes));
    }

    [GeneratedRegex(
        @"^(i|#|(?i:(node|dof|row)([ _]?(id|no\.?|number|label))?|index|idx|id|no\.?|nr\.?|Unnamed: 0))$",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex IndexName();

    [GeneratedRegex(@"^\s*1\.0e[-+][0-9]+\s*\*\s*$")]
    private static partial Regex ScaleFactor();

    private bool CountsFrom(int first) => Values[0].Rows.All(row => Numeral.ValueOf(Values[0].Span(row), '.', out _) == row + first);

    private IEnumerable<string> UnusedNotes()
    {
        var unused = Table.Columns.Length == Values.Length ? [] : Table.Columns.Except(Values).Select(column => column.Title).ToList();
        if (unused.Count > 0)
            yield return $"These label the rows, and are not read as values: {Names.Shorten(string.Join(", ", unused), 200)}.";
    }

    private void RequireOrder()
    {
        var indices = Indices.Where(column => column.Kind == ColumnKind.Numbers).Select(NumberColumn.ReadComplete).ToList();
        for (var row = 1; row < Table.RowCount && indices.Count > 0; row++)
        {
            var changed = indices.Find(index => index.Values[row] != index.Values[row - 1]);
            if (changed is not null && changed.Values[row] > changed.Values[row - 1])
                continue;
            throw new InputException(
                $"{Table.Name}, line {Table[row].Line}: the index {Names.Shorten((changed ?? indices[0]).Column.Text(row))} is out of order. Sort the rows, or leave the index out."
            );
        }
    }
}
