using System.Collections.Immutable;

namespace CgFunctional.Lab.Tables;

/// <summary>Lines that follow each other and have one role.</summary>
/// <param name="Lines">Their numbers.</param>
/// <param name="Role">What they are.</param>
/// <param name="Reason">Why they are not data, or null if they are.</param>
/// <param name="Excerpt">How the first begins, unless its reason says enough.</param>
internal sealed record Stretch(LineRange Lines, LineRole Role, string? Reason, string? Excerpt);

/// <summary>How a file was read, with every line accounted for.</summary>
/// <param name="File">The file's name.</param>
/// <param name="Sheet">The workbook's sheet.</param>
/// <param name="Separator">What parts the cells.</param>
/// <param name="DecimalMark">The one that the numbers show, or that the user gave.</param>
/// <param name="Stretches">From the first line to the last.</param>
/// <param name="Notes">Units, origins, and whatever was assumed.</param>
internal sealed record TableAccount(
    string File,
    string? Sheet,
    Separator Separator,
    char? DecimalMark,
    ImmutableArray<Stretch> Stretches,
    ImmutableArray<string> Notes
)
{
    private const int MostRangesShown = 6;
    private const int MostReasonsShown = 8;

    /// <summary>The lines that hold something, and were not read as headings or data.</summary>
    public IEnumerable<Stretch> LeftOut =>
        Stretches.Where(stretch => stretch.Role is not (LineRole.Data or LineRole.Heading or LineRole.Blank));

    /// <param name="table">The table.</param>
    /// <param name="notes">What its reader has to add.</param>
    /// <param name="incomplete">Rows of data that were left out, each with the reason.</param>
    public static TableAccount Of(Table table, IEnumerable<string> notes, IReadOnlyDictionary<int, string>? incomplete = null)
    {
        var grid = table.Layout.Grid;
        return new TableAccount(
            grid.Document.Name,
            grid.Sheet,
            grid.Separator,
            table.Options is { IsShared: false, DecimalMark: { } given } ? given : table.Marks.Shown,
            StretchesOf(table.Layout, incomplete ?? new Dictionary<int, string>()),
            [.. OwnNotes(table).Concat(notes).Distinct()]
        );
    }

    /// <summary>The reading, what was left out, and the notes.</summary>
    public IEnumerable<string> Sentences() => [Reading(), .. LeftOutSentences(), .. Notes];

    public IEnumerable<string> LeftOutSentences()
    {
        var reasons = LeftOut.GroupBy(stretch => stretch.Reason).ToList();
        foreach (var reason in reasons.Take(MostReasonsShown))
            yield return $"Left out {LinesOf(reason)}: {reason.Key}{(reason.First().Excerpt is { } text ? $" ('{text}')" : "")}.";
        if (reasons.Count > MostReasonsShown)
            yield return $"Left out {LinesOf(reasons.Skip(MostReasonsShown).SelectMany(reason => reason))} too; --json says why.";
    }

    private static IEnumerable<string> OwnNotes(Table table)
    {
        if (table.Layout.Grid.Document is TextDocument { IsWestern: true })
            yield return "The file is not UTF-8, and is read as Windows-1252.";
        if (table.Layout.Header is { Headings: ["", ..] } header && header.Headings.Length > table.Layout.Grid.Rows[header.Row].Count)
            yield return "The header has one cell too few, so the first column is taken for the names of the rows, as R writes them.";
        if (table.Options.IsReduced)
            yield return "This file reads without the options on lines and separators, so they are left for the command's other files.";
    }

    private static ImmutableArray<Stretch> StretchesOf(Layout layout, IReadOnlyDictionary<int, string> incomplete)
    {
        var stretches = ImmutableArray.CreateBuilder<Stretch>();
        var rows = layout.Grid.Rows;
        var dataRow = 0;
        var open = new Stretch(new LineRange(1, 0), LineRole.Blank, Reason(LineRole.Blank), Excerpt: null);
        void Close(int to)
        {
            if (to >= open.Lines.From)
                stretches.Add(open with { Lines = open.Lines with { To = to } });
        }

        for (var index = 0; index < rows.Length; index++)
        {
            var role = layout.Roles[index];
            if (role == open.Role && incomplete.Count == 0)
                continue;
            var reason = role == LineRole.Data ? incomplete.GetValueOrDefault(dataRow++) : Reason(role);
            if (reason == open.Reason)
                continue;
            Close(rows[index].Line - 1);
            open = Open(rows[index], role, reason);
        }

        Close(layout.Grid.Document is TextDocument text ? text.Lines.Length : rows.Length);
        return stretches.DrainToImmutable();
    }

    private static Stretch Open(Row row, LineRole role, string? reason) =>
        role == LineRole.Data
            ? new Stretch(row.Lines, reason is null ? role : LineRole.Incomplete, reason, Excerpt: null)
            : new Stretch(row.Lines, role, reason, Names.Shorten(row.Text.Trim(" \t,;").ToString()));

    private static string Reason(LineRole role) =>
        role switch
        {
            LineRole.Blank => "blank",
            LineRole.Title => "text above the table",
            LineRole.Heading => "the header",
            LineRole.Units => "units or notes below the header",
            LineRole.Comment => "a comment",
            LineRole.Repeat => "the header or its title again",
            LineRole.Summary => "a total or other statistic of the rows above",
            LineRole.Footer => "text below the table",
            LineRole.Skipped => "named by --skip",
            LineRole.Size => "the size of the matrix",
            _ => "an incomplete row",
        };

    private string LinesOf(IEnumerable<Stretch> stretches)
    {
        var ranges = stretches.Select(stretch => stretch.Lines).OrderBy(lines => lines.From).ToList();
        var unit = Sheet is null ? "line" : "row";
        var more = ranges.Skip(MostRangesShown).Sum(lines => lines.To - lines.From + 1L);
        var plural = ranges is [var only] && only.From == only.To ? "" : "s";
        return $"{unit}{plural} {string.Join(", ", ranges.Take(MostRangesShown))}{(more > 0 ? $" and {more} more" : "")}";
    }

    private string Reading()
    {
        var how = Sheet is null ? $"as {Separator.InWords()}" : $"from the sheet '{Names.Shorten(Sheet)}'";
        var mark = DecimalMark is null ? "" : $", with a decimal {(DecimalMark == '.' ? "point" : "comma")}";
        var byRole = Stretches.ToLookup(stretch => stretch.Role);
        var header = byRole[LineRole.Heading].Any() ? $"the header in {LinesOf(byRole[LineRole.Heading])}" : "no header";
        var data = byRole[LineRole.Data].Any() ? $"data in {LinesOf(byRole[LineRole.Data])}" : "no data";
        return $"Read {File} {how}{mark}: {header}, and {data}.";
    }
}
