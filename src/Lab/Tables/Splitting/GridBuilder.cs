using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>Gathers cells into rows. All the cells of a grid lie in one list.</summary>
internal sealed class GridBuilder(string name, int expectedRows)
{
    /// <summary>After so many rows, their cells foretell the size of the list, which saves copying it as it grows.</summary>
    private const int TellingRows = 1000;

    private readonly ImmutableArray<Row>.Builder rows = ImmutableArray.CreateBuilder<Row>(expectedRows);
    private readonly List<Cell> cells = [];
    private readonly HashSet<int> openQuotes = [];
    private int first;

    public int CellsInRow => cells.Count - first;

    public Row LastRow => rows[^1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Cell cell) => cells.Add(cells.Count < Grid.MostCells ? cell : throw Grid.TooManyCells(name));

    public void ClearRow() => cells.RemoveRange(first, CellsInRow);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndRow(ArraySegment<char> text, LineRange lines)
    {
        rows.Add(new Row(text, cells, first, CellsInRow, lines));
        first = cells.Count;
        if (rows.Count == TellingRows)
            cells.EnsureCapacity((int)Math.Min(Math.Min(1.02 * cells.Count / TellingRows, 16) * expectedRows, Grid.MostCells));
    }

    public void NoteOpenQuote(int line) => openQuotes.Add(line);

    public Grid Build(Document document, Separator separator, string? sheet = null) =>
        new(document, separator, rows.DrainToImmutable(), sheet) { OpenQuotes = openQuotes };
}
