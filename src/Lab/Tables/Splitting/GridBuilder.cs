using System.Collections.Immutable;

namespace CgFunctional.Lab.Tables;

/// <summary>Gathers cells into rows. All the cells of a grid lie in one list.</summary>
internal sealed class GridBuilder(Document document, int expectedRows)
{
    /// <summary>After so many rows, their cells foretell the size of the list, which saves copying it as it grows.</summary>
    private const int TellingRows = 1000;

    private readonly ImmutableArray<Row>.Builder rows = ImmutableArray.CreateBuilder<Row>(expectedRows);
    private readonly List<Cell> cells = [];
    private int first;

    public int CellsInRow => cells.Count - first;

    public void Add(Cell cell) => cells.Add(cells.Count < Grid.MostCells ? cell : throw Grid.TooManyCells(document.Name));

    public void ClearRow() => cells.RemoveRange(first, CellsInRow);

    public void EndRow(ReadOnlyMemory<char> text, LineRange lines, bool hasOpenQuote = false)
    {
        rows.Add(new Row(text, cells, first, CellsInRow, lines, hasOpenQuote));
        first = cells.Count;
        if (rows.Count == TellingRows)
            cells.EnsureCapacity((int)Math.Min(Math.Min(1.02 * cells.Count / TellingRows, 16) * expectedRows, Grid.MostCells));
    }

    public Grid Build(Separator separator, string? sheet = null) => new(document, separator, rows.DrainToImmutable(), sheet);
}
