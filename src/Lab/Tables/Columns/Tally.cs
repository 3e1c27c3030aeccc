using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

internal enum ColumnKind
{
    Numbers,
    Moments,
    Text,
}

/// <summary>What the cells of one column are, counted in one pass over the table.</summary>
internal sealed class Tally
{
    private Counts kinds;
    private int marks;

    public bool IsEmpty => this[CellKind.Missing] + this[CellKind.Number] + this[CellKind.Moment] + this[CellKind.Text] == 0;

    /// <summary>That of most cells, so that a slip does not make text of a column.</summary>
    public ColumnKind Kind =>
        this[CellKind.Text] > this[CellKind.Number] + this[CellKind.Moment] ? ColumnKind.Text
        : this[CellKind.Moment] > this[CellKind.Number] ? ColumnKind.Moments
        : ColumnKind.Numbers;

    public int this[CellKind kind] => kinds[(int)kind];

    public static Tally[] OfColumns(ImmutableArray<Row> rows, int[] data, int fewest)
    {
        List<Tally> tallies = [.. Enumerable.Range(0, fewest).Select(_ => new Tally())];
        foreach (var index in data)
        {
            var cells = rows.ItemRef(index).Cells;
            while (tallies.Count < cells.Length)
                tallies.Add(new Tally());
            for (var place = 0; place < cells.Length; place++)
                tallies[place].Add(cells[place]);
        }

        return [.. tallies];
    }

    public bool Shows(MarkShown mark) => (marks & (1 << (int)mark)) != 0;

    private void Add(Cell cell)
    {
        kinds[(int)cell.Kind]++;
        marks |= 1 << (int)cell.Mark;
    }

    /// <summary>One for each kind of cell. A long vector in one row has a tally for each number.</summary>
    [InlineArray((int)CellKind.Text + 1)]
    private struct Counts
    {
        private int first;
    }
}
