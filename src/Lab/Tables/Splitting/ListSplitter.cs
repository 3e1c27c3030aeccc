using System.Text;
using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Tables;

/// <summary>
/// Splits numbers as MATLAB, NumPy, R and Julia print or type them. Commas and spaces part cells; a semicolon or an inner bracket ends
/// a row.
/// </summary>
internal sealed partial class ListSplitter(TextDocument document, Separator separator)
{
    private readonly GridBuilder grid = new(document.Name, document.Lines.Length);
    private readonly TextStore store = new();
    private readonly StringBuilder row = new();
    private LineRange lines;
    private int depth;
    private int rowsEnded;
    private int itemsInRow;

    /// <summary>
    /// Whether a line opens a list, or the lines are MATLAB's rows, which have a semicolon at their ends and nowhere else.
    /// </summary>
    public static bool Suits(List<string> lines) =>
        lines.Exists(line => Opening().IsMatch(line))
        || (lines.Exists(line => EndedRow().IsMatch(line)) && !lines.Exists(line => line.AsSpan().TrimEnd().TrimEnd(';').Contains(';')));

    public static Grid Split(TextDocument document, Separator separator) => new ListSplitter(document, separator).Split();

    [GeneratedRegex(@"^\s*(\w+\s*(=|<-)\s*)?((np\.)?array|c)?[\[({][\[({\s]*([-+.0-9][^)]*[,\s\]]|[-+.0-9]*$)")]
    private static partial Regex Opening();

    [GeneratedRegex(@"^\s*[-0-9][^;, ]*[, ][^;]*;\s*$")]
    private static partial Regex EndedRow();

    /// <summary>An assignment, a function's name, NumPy's type, and R's numbers of rows.</summary>
    [GeneratedRegex(@"^\s*\[[0-9]+,?\](?=\s+[-0-9N])|^\s*(\w+\s*(=|<-)\s*)?((np\.)?array|c)?(?=[\[({])|,\s*(dtype|shape)=.*$")]
    private static partial Regex Wrapping();

    /// <summary>A lone number in parentheses may be an accountant's negative, and keeps them.</summary>
    [GeneratedRegex(@"^\s*\([0-9.,]+\)\s*$|^\s*([#%`]|\[,)")]
    private static partial Regex NoPartOfList();

    [GeneratedRegex(@",\s*(?=,)")]
    private static partial Regex EmptyItem();

    private Grid Split()
    {
        foreach (var (index, line) in document.Lines.Index())
        {
            var text = line.AsSpan()[..InlineComment.Start(line, InlineComment.MarksIn(TableContent.Array))].ToString();
            var items = EmptyItem().Replace(Wrapping().Replace(text, ""), ", ? ");
            if (NoPartOfList().IsMatch(text) || string.IsNullOrWhiteSpace(text))
                AddAside(text, index + 1);
            else
                AddItems(items, index + 1, isRunOn: depth > 0 || items.Length < text.Length || Opening().IsMatch(text));
        }

        EndRow();
        return grid.Build(document, separator);
    }

    /// <summary>Inside a row that runs on, a blank line or a comment is simply part of the row.</summary>
    private void AddAside(string text, int line)
    {
        if (row.Length > 0 && text.TrimStart() is not ['(', ..])
            return;
        EndRow();
        grid.Add(Cell.At(text, 0, text.Length));
        grid.EndRow(text.ToCharArray(), new LineRange(line, line));
    }

    private void AddItems(string items, int line, bool isRunOn)
    {
        if (!isRunOn)
            EndRow();
        foreach (var c in items)
            Add(c, line);
        Add(' ', line);
        if (separator == Separator.List || !isRunOn)
            EndRow();
    }

    private void Add(char c, int line)
    {
        switch (c)
        {
            case '[' or '(' or '{':
                depth++;
                break;
            case ']' or ')' or '}':
                depth = Math.Max(depth - 1, 0);
                if (depth > 0)
                    EndRow();
                break;
            case ';':
                EndRow();
                break;
            case ',' or ' ' or '\t':
                row.Append(' ', row.Length > 0 && row[^1] != ' ' ? 1 : 0);
                break;

            // Transposing a vector changes nothing. A transposed matrix keeps the mark, and is refused for it.
            case '\''
            or '’' when depth == 0 && (rowsEnded == 0 || itemsInRow <= 1):
                break;
            default:
                lines = new LineRange(row.Length == 0 ? line : lines.From, line);
                itemsInRow += row.Length == 0 || row[^1] == ' ' ? 1 : 0;
                row.Append(c);
                break;
        }
    }

    private void EndRow()
    {
        if (row.Length == 0)
            return;
        var text = store.Keep(row.Replace('"', ' ').ToString());
        LineSplitter.TryAddCells(grid, text.AsSpan(), Separator.Spaces);
        grid.EndRow(text, lines);
        rowsEnded += depth > 0 ? 1 : 0;
        row.Clear();
        itemsInRow = 0;
    }
}
