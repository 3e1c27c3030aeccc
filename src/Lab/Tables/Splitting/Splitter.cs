using System.Text;

namespace CgFunctional.Lab.Tables;

/// <summary>Splits a document into a <see cref="Grid"/>. It judges nothing: a line that makes no sense still gives cells.</summary>
internal static class Splitter
{
    public static Grid Split(TextDocument document, Separator separator)
    {
        if (separator is Separator.List or Separator.WrappedList)
            return ListSplitter.Split(document, separator);
        var grid = new GridBuilder(document, document.Lines.Length);
        for (var index = 0; index < document.Lines.Length; index++)
            index = AddRecord(grid, document, index, separator);
        return grid.Build(separator);
    }

    public static Grid Split(Workbook workbook, Sheet sheet)
    {
        var grid = new GridBuilder(workbook, sheet.Rows.Length);
        var store = new TextStore();
        foreach (var (index, cells) in sheet.Rows.Index())
        {
            var text = store.Keep(string.Join('\t', cells.Select(cell => cell.Text)));
            var start = 0;
            foreach (var (content, isExact) in cells)
            {
                var cell = Cell.At(text.Span, start, start + content.Length);
                grid.Add(isExact ? cell with { Mark = MarkShown.Exact } : cell);
                start += content.Length + 1;
            }

            grid.EndRow(text, new LineRange(index + 1, index + 1));
        }

        return grid.Build(Separator.Sheet, sheet.Name);
    }

    /// <summary>One line by itself.</summary>
    public static Row Split(string line, Separator separator) =>
        Split(new TextDocument("", [line.AsMemory()], IsEnded: true, IsWestern: false), separator).Rows[0];

    /// <summary>Returns the index of the record's last line.</summary>
    private static int AddRecord(GridBuilder grid, TextDocument document, int first, Separator separator)
    {
        var line = document.Lines[first];
        var text = line[..InlineComment.Start(line.Span)];
        var last = first;
        while (!LineSplitter.TryAddCells(grid, text.Span, separator))
        {
            var closing = ClosingLine(document, first, last, separator, grid.CellsInRow);
            grid.ClearRow();
            if (closing is null)
                return AddUnclosed(grid, line, first, separator);
            last = closing.Value;
            text = Joined(document, first, last);
        }

        grid.EndRow(text, new LineRange(first + 1, last + 1));
        return last;
    }

    private static int AddUnclosed(GridBuilder grid, ReadOnlyMemory<char> line, int index, Separator separator)
    {
        var bare = line.ToString().Replace('"', ' ').AsMemory();
        LineSplitter.TryAddCells(grid, bare.Span, separator);
        grid.EndRow(bare, new LineRange(index + 1, index + 1), hasOpenQuote: true);
        return index;
    }

    /// <summary>A quoted note may run over a few lines. One that would swallow a row was never closed.</summary>
    private static int? ClosingLine(TextDocument document, int first, int open, Separator separator, int cellsBefore)
    {
        const int MostLines = 100;
        for (var index = open + 1; index < Math.Min(document.Lines.Length, first + MostLines); index++)
        {
            var line = document.Lines[index].Span;
            var quote = LineSplitter.ClosingQuote(line, 0);
            if (IsLikeRow(quote < 0 ? line : line[..quote], separator, cellsBefore))
                return null;
            if (quote >= 0)
                return LineSplitter.EndsCell(line, quote + 1, separator) ? index : null;
        }

        return null;
    }

    private static bool IsLikeRow(ReadOnlySpan<char> text, Separator separator, int cellsBefore)
    {
        var row = Split(text.ToString().Replace('"', ' '), separator);
        return row.Count > cellsBefore && row.CountOf(CellKind.Number) > 0;
    }

    private static ReadOnlyMemory<char> Joined(TextDocument document, int first, int last) =>
        new StringBuilder().AppendJoin('\n', document.Lines[first..(last + 1)]).ToString().AsMemory();
}
