using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Campaigns;

/// <summary>The rows of a results file.</summary>
/// <param name="Rows">The rows.</param>
/// <param name="WasTorn">It ended in the torn line that a kill leaves.</param>
/// <param name="Extra">Something that it holds and the rows do not, in words.</param>
internal sealed record ResultsContent(List<ResultRow> Rows, bool WasTorn, string? Extra = null);

/// <summary>Reads results, ours or another solver's, in any column order and as a spreadsheet in any locale may have saved them.</summary>
internal sealed class ResultsReader(ResultsTable table)
{
    public const int MaxBytes = 64 << 20;

    private readonly DecimalMarks marks = new(table);

    /// <summary>Names and settings repeat on every row, and are kept once.</summary>
    private readonly HashSet<string> texts = [];

    public static ResultsContent Read(string path)
    {
        using var file = TextFile.Open(path, MaxBytes);
        return Read(file);
    }

    public static ResultsContent Read(TextFile file)
    {
        var text = file.ReadToEnd();
        if (string.IsNullOrWhiteSpace(text))
            return new ResultsContent([], WasTorn: false);
        var table = new ResultsTable(file.Name, text);
        var reader = new ResultsReader(table);
        var rows = new List<ResultRow>();
        var wasTorn = false;
        var known = ResultsWriter.Header.Split(',');
        var extra =
            table.Columns.Except([.. known, ""]).FirstOrDefault() is { } added ? $"the column '{Names.Shorten(added)}'"
            : table.HasTitle ? "text above its header"
            : null;
        foreach (var (cells, line, isTorn) in table.Records())
        {
            if (wasTorn = isTorn)
                break;
            rows.Add(reader.Row(cells, line));
            extra ??= cells.Zip(table.Columns).Any(cell => cell is ({ Length: > 0 }, "")) ? "a column with no name" : null;
        }

        return new ResultsContent(rows, wasTorn, extra);
    }

    private string Shared(string text) => texts.Add(text) || !texts.TryGetValue(text, out var kept) ? text : kept;

    private ResultRow Row(string[] cells, int line)
    {
        var name = table.Name;
        var columns = table.Columns;
        string Cell(string column) => table.Cell(cells, column);
        InputException Bad(string column, string wanted) =>
            new($"{name}, line {line}: {column} is '{Names.Shorten(Cell(column))}', which is not {wanted}.");
        string Text(string column) =>
            Shared(Cell(column) is ['\'', var first, ..] text && ResultsWriter.Guarded.Contains(first) ? text[1..] : Cell(column));
        string Label(string column) =>
            Text(column) is { Length: > 0 } text && !text.Contains('\uFFFD')
                ? text
                : throw Bad(column, "a name in UTF-8 or UTF-16; save the file as CSV UTF-8");
        double Real(string column) => Number(Cell(column), column, line) ?? throw Bad(column, "a number");
        var solved = Cell("solved").ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "WAHR" or "VRAI" => true,
            "FALSE" or "NO" or "FALSCH" or "FAUX" => false,
            var other => Number(other, "solved", line) switch
            {
                1 => true,
                0 => false,
                _ => throw Bad("solved", "1 or 0"),
            },
        };
        long Whole(string column, long most) =>
            Real(column) switch
            {
                double.NaN or < 0 when !solved && column != "n" => 0,
                var value => value >= 0 && value <= most && double.IsInteger(value) ? (long)value : throw Bad(column, "a whole number"),
            };

        if (cells.Skip(columns.Count).Any(cell => cell.Length > 0))
        {
            throw new InputException(
                $"{name}, line {line}: there are {cells.Length} cells under {columns.Count} columns. Quote any cell that holds a comma."
            );
        }

        if (Real("format") > ResultsWriter.Version)
            throw Bad("format", $"a version that this release reads (up to {ResultsWriter.Version})");
        const long MostCount = 1L << 52;
        return new ResultRow(
            Label("problem"),
            (int)Whole("n", int.MaxValue),
            Label("solver"),
            solved,
            Whole("iterations", MostCount),
            Whole("nf", MostCount),
            Whole("ng", MostCount),
            Real("f"),
            Real("gnorm_inf")
        )
        {
            Seconds = Real("seconds"),
            Psnr = Real("psnr"),
            MeanSquaredError = Real("mse"),
            Status = Text("status"),
            Method = Text("method"),
            Settings = Text("settings"),
        };
    }

    private double? Number(string text, string column, int line)
    {
        text = text.TrimStart('\'');
        var mark = NumberForm.Of(text).Doubt is var doubt and not '\0'
            ? marks.Settle(column, doubt)
                ?? throw new InputException(
                    $"{table.Name}, line {line}: {column} is '{text}', and the file leaves it ambiguous whether '{doubt}' is a decimal mark or a thousands separator. Save it without separators."
                )
            : '.';
        return NumberForm.TryParse(text, mark, out var value)
            ? value
            : text.ToUpperInvariant() switch
            {
                "" or "NAN" or "-NAN" or "NA" or "N/A" or "#N/A" or "#NUM!" or "NULL" or "NONE" or "-" => double.NaN,
                "INF" or "INFINITY" or "∞" => double.PositiveInfinity,
                "-INF" or "-INFINITY" or "-∞" or "#NAME?" => double.NegativeInfinity,
                _ => null,
            };
    }
}
