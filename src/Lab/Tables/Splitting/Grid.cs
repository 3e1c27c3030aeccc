using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CgFunctional.Lab.Tables;

/// <summary>The second stage of reading a table: every line as cells, under one separator or from one sheet.</summary>
internal sealed record Grid(Document Document, Separator Separator, ImmutableArray<Row> Rows, string? Sheet = null)
{
    public const int MostCells = 500_000_000;

    /// <summary>The lines in which a quote opens and does not close. They are split as if they had no quotes.</summary>
    public required IReadOnlySet<int> OpenQuotes { get; init; }

    /// <summary>The file, as messages name it.</summary>
    public string Name => Sheet is null ? Document.Name : $"{Document.Name}, sheet '{Names.Shorten(Sheet)}'";

    public static InputException TooManyCells(string name) => new($"{name} has more than the limit of {MostCells:N0} cells.");
}

/// <summary>One record. It has several lines if a quoted cell or a list runs on.</summary>
internal readonly struct Row(ArraySegment<char> text, List<Cell> store, int first, int count, LineRange lines)
{
    public ReadOnlySpan<char> Text => text.AsSpan();

    public ReadOnlySpan<Cell> Cells => CollectionsMarshal.AsSpan(store).Slice(first, count);

    public int Count => count;

    public LineRange Lines => lines;

    public int Line => lines.From;

    /// <summary>The number of cells, less the blank ones at the end.</summary>
    public int Width
    {
        get
        {
            var width = count;
            while (width > 0 && this[width - 1].Kind == CellKind.Blank)
                width--;
            return width;
        }
    }

    /// <summary>The number of cells that are not blank.</summary>
    public int Filled => count - CountOf(CellKind.Blank);

    public int ValueCount => CountOf(CellKind.Number) + CountOf(CellKind.Moment);

    /// <summary>The first cell that is not blank; in a blank row, the one past its end.</summary>
    public int Lead
    {
        get
        {
            var lead = 0;
            while (lead < count && this[lead].Kind == CellKind.Blank)
                lead++;
            return lead;
        }
    }

    /// <summary>Past the end, a cell is blank.</summary>
    public Cell this[int place] => place < count ? store[first + place] : default;

    public ReadOnlySpan<char> Span(int place) => Span(this[place]);

    public ReadOnlySpan<char> Span(Cell cell) => text.AsSpan(cell.Start, cell.Length);

    public string Content(int place) =>
        this[place].IsQuoted ? Span(place).ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : Span(place).ToString();

    public string[] Contents() => [.. Enumerable.Range(0, count).Select(Content)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountOf(CellKind kind)
    {
        var found = 0;
        foreach (var cell in Cells)
            found += cell.Kind == kind ? 1 : 0;
        return found;
    }
}
