using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>Splits a document into a <see cref="Grid"/>. It judges nothing: a line that makes no sense still gives cells.</summary>
internal static class Splitter
{
    public static Grid Split(TextDocument document, Separator separator, TableContent content)
    {
        if (separator is Separator.List or Separator.WrappedList)
            return ListSplitter.Split(document, separator);
        var grid = new GridBuilder(document.Name, document.Lines.Length);
        var marks = InlineComment.MarksIn(content);
        for (var index = 0; index < document.Lines.Length; index++)
            index = AddRecord(grid, document, index, separator, marks);
        return grid.Build(document, separator);
    }

    public static Grid Split(Workbook workbook, Sheet sheet)
    {
        var grid = new GridBuilder(workbook.Name, sheet.Rows.Length);
        var store = new TextStore();
        foreach (var (index, cells) in sheet.Rows.Index())
        {
            var text = store.Keep(string.Join('\t', cells.Select(cell => cell.Text)));
            var start = 0;
            foreach (var (content, isExact) in cells)
            {
                var cell = Cell.At(text.AsSpan(), start, start + content.Length);
                grid.Add(isExact ? cell with { Mark = MarkShown.Exact } : cell);
                start += content.Length + 1;
            }

            grid.EndRow(text, new LineRange(index + 1, index + 1));
        }

        return grid.Build(workbook, Separator.Sheet, sheet.Name);
    }

    /// <summary>One line by itself.</summary>
    public static Row Split(string line, Separator separator)
    {
        var grid = new GridBuilder("a line", expectedRows: 1);
        var text = line.ToCharArray();
        LineSplitter.TryAddCells(grid, text, separator);
        grid.EndRow(text, new LineRange(1, 1));
        return grid.LastRow;
    }

    /// <summary>Returns the index of the record's last line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int AddRecord(GridBuilder grid, TextDocument document, int first, Separator separator, string remarkMarks)
    {
        var line = document.Lines[first];
        var text = line.AsSpan().ContainsAny(remarkMarks) ? line[..InlineComment.Start(line, remarkMarks)] : line;
        var last = first;
        while (!LineSplitter.TryAddCells(grid, text.AsSpan(), separator))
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

    private static int AddUnclosed(GridBuilder grid, ArraySegment<char> line, int index, Separator separator)
    {
        var bare = new string(line).Replace('"', ' ').ToCharArray();
        LineSplitter.TryAddCells(grid, bare.AsSpan(), separator);
        grid.EndRow(bare, new LineRange(index + 1, index + 1));
        grid.NoteOpenQuote(index + 1);
        return index;
    }

    /// <summary>A quoted note may run over a few lines. One that would swallow a row was never closed.</summary>
    private static int? ClosingLine(TextDocument document, int first, int open, Separator separator, int cellsBefore)
    {
        const int MostLines = 100;
        var opening = document.Lines[open].AsSpan();
        if (IsLikeRow(opening[(opening.LastIndexOf('"') + 1)..], separator, cellsBefore: 1))
            return null;
        for (var index = open + 1; index < Math.Min(document.Lines.Length, first + MostLines); index++)
        {
            var line = document.Lines[index].AsSpan();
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

    private static ArraySegment<char> Joined(TextDocument document, int first, int last) =>
        string.Join('\n', Enumerable.Range(first, last - first + 1).Select(index => new string(document.Lines[index]))).ToCharArray();
}
