using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Tables;

/// <summary>
/// The one reader of tables. It decodes a file, splits it in each way that could be meant, finds the table in each, and types its
/// columns. Just one of those readings may fit, or all that fit must agree on the cells that are needed.
/// </summary>
internal static class TableReader
{
    /// <exception cref="InputException">The file has no such table, or could be read in two ways.</exception>
    public static T Read<T>(TextFile file, TableOptions options, TableNeed<T> need) => Read(Document.Decode(file), options, need);

    public static T Read<T>(Document document, TableOptions options, TableNeed<T> need)
    {
        if (options.IsShared)
        {
            try
            {
                return Take(document, options.ForDoubtsOnly(), need);
            }
            catch (InputException) when (options.ForDoubtsOnly().IsReduced)
            {
                // This is the file that the other options are for.
            }
        }

        return Take(document, options, need);
    }

    private static T Take<T>(Document document, TableOptions options, TableNeed<T> need)
    {
        var judged = Judged(Readings(document, options, need), need);
        if (!judged.Exists(reading => reading.Objection is null) && options.Separator is null && need.LastResort is { } separator)
            judged.AddRange(Judged(Readings(document, options with { Separator = separator }, need), need));
        var fitting = judged.Where(reading => reading.Objection is null).Select(reading => reading.Table).ToList();
        return fitting.Count > 0
            ? need.Take(Choose(fitting, options, need))
            : throw judged.FirstOrDefault().Objection ?? need.NoTable(document.Name);
    }

    private static List<(Table Table, InputException? Objection)> Judged(IEnumerable<Table> readings, TableNeed need) =>
        [.. readings.Select(table => (table, need.Objection(table)))];

    private static IEnumerable<Table> Readings(Document document, TableOptions options, TableNeed need)
    {
        var tables = document switch
        {
            Workbook book => book.Chosen(options.Sheets)
                .Select(sheet => TableIn(Splitter.Split(book, sheet), options, need))
                .OfType<Table>(),
            TextDocument text => Unbeaten(text, options, need),
            _ => throw new ArgumentOutOfRangeException(nameof(document)),
        };
        return tables.SelectMany(table => new[] { table, RivalOf(table) }).OfType<Table>();
    }

    private static Table? TableIn(Grid grid, TableOptions options, TableNeed need) =>
        TableFinder.Find(grid, options, need) is { } layout ? new Table(layout, options, need) : null;

    private static Table? RivalOf(Table table) =>
        table.Layout.Rival is { } rival ? TableIn(table.Layout.Grid, rival.Options, table.Need) : null;

    /// <summary>The readings that no other beats, the most sensible first.</summary>
    private static IEnumerable<Table> Unbeaten(TextDocument text, TableOptions options, TableNeed need)
    {
        List<Merit> merits = [];
        List<Separator> separators = options.Separator is { } given ? [given] : [.. SeparatorSearch.Candidates(text)];
        foreach (var separator in separators)
        {
            if (TableIn(Splitter.Split(text, separator, need.Content), options, need) is not { } table)
                continue;
            if (separators.Count == 1)
                return [table];
            if (separator != Separator.None && IsOneCellWide(table))
                continue;
            var merit = Merit.Of(table, text.Lines.Length);
            if (merits.Exists(other => other.Beats(merit)))
                continue;
            merits.RemoveAll(merit.Beats);
            merits.Add(merit);
            if (merit.IsFlawless)
                break;
        }

        return merits
            .OrderByDescending(merit => merit.KnownHeadings)
            .ThenByDescending(merit => merit.CleanCount)
            .Select(merit => merit.Table);
    }

    /// <summary>Its separator stands only in a title, and says nothing of the data. A list is one whatever its width.</summary>
    private static bool IsOneCellWide(Table table) =>
        table.Separator is not (Separator.List or Separator.WrappedList)
        && table.RowCount > 0
        && Enumerable.Range(0, table.RowCount).All(row => table[row].Count == 1);

    private static Table Choose(List<Table> fitting, TableOptions options, TableNeed need)
    {
        fitting = Preferring(fitting, table => need.ColumnsUsed(table).All(column => column.Kind != ColumnKind.Text));
        fitting = Preferring(fitting, table => AgreesWith(options.DecimalMark, table));
        fitting = Preferring(fitting, table => !HasOddNumber(table));
        var other = fitting.Skip(1).FirstOrDefault(table => !Agree(fitting[0], table, need));
        return other is null ? fitting[0] : throw Doubts.Between(fitting[0], other);
    }

    /// <summary>A preference chooses between separators, and never between sheets.</summary>
    private static List<Table> Preferring(List<Table> tables, Predicate<Table> isPreferred)
    {
        if (tables.TrueForAll(table => table.Separator == tables[0].Separator))
            return tables;
        var preferred = tables.FindAll(isPreferred);
        return preferred.Count > 0 ? preferred : tables;
    }

    private static bool AgreesWith(char? decimalMark, Table table) =>
        decimalMark switch
        {
            ',' => table.Separator != Separator.Comma,
            '.' => table.Marks.Shown != ',',
            _ => true,
        };

    /// <summary>Such as the 05 or the -0 that is left when 1,05 or -0,5 is cut at its comma.</summary>
    private static bool HasOddNumber(Table table) =>
        table.Separator is Separator.Comma or Separator.Spaces && Enumerable.Range(0, table.RowCount).Any(row => HasOddNumber(table[row]));

    private static bool HasOddNumber(Row row) =>
        Enumerable.Range(0, row.Count).Any(place => row[place].Kind == CellKind.Number && IsOdd(row.Span(place)));

    private static bool IsOdd(ReadOnlySpan<char> number) => number is "-0" or "−0" or ['0', >= '0' and <= '9', ..];

    private static bool Agree(Table first, Table second, TableNeed need)
    {
        IEnumerable<string> Cells(Table table) => need.ColumnsUsed(table).SelectMany(column => column.Rows.Select(column.Text));
        return Cells(first).SequenceEqual(Cells(second));
    }
}
