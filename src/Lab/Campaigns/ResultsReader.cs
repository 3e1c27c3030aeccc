using CgFunctional.Lab.Files;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Campaigns;

/// <summary>The rows of a results file.</summary>
/// <param name="Rows">The rows.</param>
/// <param name="WasTorn">It ended in the torn line that a kill leaves.</param>
/// <param name="Account">How it was read, unless it is empty.</param>
/// <param name="Extra">Something that it holds and the rows do not, in words.</param>
internal sealed record ResultsContent(List<ResultRow> Rows, bool WasTorn, TableAccount? Account = null, string? Extra = null);

/// <summary>Reads results, ours or another solver's, in any column order and as a spreadsheet in any locale may have saved them.</summary>
internal sealed class ResultsReader : TableNeed<ResultsContent>
{
    public const int MaxBytes = 64 << 20;

    private static readonly string[] Required = ["problem", "n", "solver", "solved", "iterations", "nf", "ng"];
    private static readonly string[] Counts = ["n", "iterations", "nf", "ng", "solved", "format"];
    private static readonly string[] Texts = ["problem", "solver", "status", "method", "settings"];
    private static readonly string[] Known = ResultsWriter.Header.Split(',');

    public override TableContent Content => TableContent.Records;

    public static ResultsContent Read(string path, TableOptions? options = null)
    {
        using var file = TextFile.Open(path, MaxBytes);
        return Read(file, options);
    }

    public static ResultsContent Read(TextFile file, TableOptions? options = null)
    {
        var document = Document.Decode(file);
        var isEmpty = document is TextDocument text && text.Lines.All(line => line.AsSpan().IsWhiteSpace());
        return isEmpty
            ? new ResultsContent([], WasTorn: false)
            : TableReader.Read(document, options ?? TableOptions.None, new ResultsReader());
    }

    public override bool Knows(string heading) => Names.Same(heading, "problem") || Names.Same(heading, "solver");

    public override bool IsCount(string heading) => Counts.Contains(heading, StringComparer.OrdinalIgnoreCase);

    public override bool IsText(string heading) => Texts.Contains(heading, StringComparer.OrdinalIgnoreCase);

    public override InputException NoTable(string file) =>
        new($"{file} is not a results file: no line names the columns problem and solver.");

    public override InputException? Objection(Table table)
    {
        if (Required.FirstOrDefault(name => !Named(table, name).Any()) is { } missing)
            return new($"{table.Name} has no column '{missing}'. A results file starts with {string.Join(',', Required)},f,gnorm_inf.");
        return Known.FirstOrDefault(name => Named(table, name).Count() > 1) is { } twice
            ? new($"{table.Name}: two columns are named '{twice}'.")
            : null;
    }

    public override ResultsContent Take(Table table)
    {
        var isTorn = IsTorn(table);
        var whole = isTorn ? table.Without(table.RowCount - 1, LineRole.Incomplete) : table;
        if (whole.Misalignment is { } fault)
            throw fault;
        var columns = new ResultColumns(whole);
        return new ResultsContent(
            [.. Enumerable.Range(0, whole.RowCount).Select(columns.Row)],
            isTorn,
            TableAccount.Of(whole, []),
            Extra(whole)
        );
    }

    private static IEnumerable<Column> Named(Table table, string name) => table.Columns.Where(column => Names.Same(column.Heading, name));

    /// <summary>Our rows end in the format's version, so an unended one without it is torn.</summary>
    private static bool IsTorn(Table table) =>
        table.Layout.Grid.Document is TextDocument { IsEnded: false } text
        && table.RowCount > 0
        && table[table.RowCount - 1].Lines.To == text.Lines.Length
        && Named(table, "format")
            .Any(format => format.Span(table.RowCount - 1).IsEmpty || table.Layout.Grid.OpenQuotes.Contains(text.Lines.Length));

    private static string? Extra(Table table)
    {
        var layout = table.Layout;
        if (layout.Grid.Document is Workbook)
            return "a workbook";
        if (table.Columns.FirstOrDefault(column => !Known.Contains(column.Heading, StringComparer.OrdinalIgnoreCase)) is { } added)
            return added.Heading.Length > 0 ? $"the column '{added.Title}'" : "a column with no name";
        var titles = layout.Grid.Rows.Where((_, index) => layout.Roles[index] == LineRole.Title);
        return titles.Any(row => !row.Text.TrimStart('"').StartsWith("sep=")) ? "text above its header" : null;
    }
}
