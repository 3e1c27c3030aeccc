namespace CgFunctional.Lab.Tables;

/// <summary>A column of a table. Its cells can always be had as text.</summary>
/// <param name="Table">Its table.</param>
/// <param name="Place">Its place among the cells of a row.</param>
/// <param name="Number">Its place among the columns, from 1.</param>
/// <param name="Heading">As written; empty if it has none.</param>
/// <param name="Tally">What its cells are.</param>
internal sealed record Column(Table Table, int Place, int Number, string Heading, Tally Tally)
{
    public ColumnKind Kind => Tally.Kind;

    /// <summary>Its heading, or else its position.</summary>
    public string Title => Heading.Length > 0 ? Names.Shorten(Heading) : $"column {Number}";

    public IEnumerable<int> Rows => Enumerable.Range(0, Table.RowCount);

    public Cell this[int row] => Table[row][Place];

    public ReadOnlySpan<char> Span(int row) => Table[row].Span(Place);

    public string Text(int row) => Table[row].Content(Place);

    public bool IsMissing(int row) =>
        this[row].Kind is CellKind.Blank or CellKind.Missing || (!Table.Options.MissingMarkers.IsEmpty && IsUsersMarker(row));

    /// <summary>An error that names the cell's line and column, and quotes it.</summary>
    public InputException Error(int row, string complaint)
    {
        var heading = Heading.Length > 0 ? $" ({Title})" : "";
        return new($"{Table.Name}, line {Table[row].Line}, column {Number}{heading}: '{Names.Shorten(Text(row))}' {complaint}");
    }

    private bool IsUsersMarker(int row)
    {
        foreach (var marker in Table.Options.MissingMarkers)
        {
            if (Span(row).Equals(marker, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }
}

/// <summary>A column as numbers, with NaN where a value is missing.</summary>
/// <param name="Column">Where they came from.</param>
/// <param name="Values">One for each row of data.</param>
/// <param name="Notes">Their unit, their origin and anything assumed, in words.</param>
internal sealed record ColumnValues(Column Column, double[] Values, IReadOnlyList<string> Notes);
