using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace CgFunctional.Lab.Campaigns;

/// <summary>A results file as cells under a header. Only its text is held, and each walk over the records parses it anew.</summary>
internal sealed partial class ResultsTable
{
    private static readonly string[] Required = ["problem", "n", "solver", "solved", "iterations", "nf", "ng"];

    private readonly string text;
    private readonly int linesAbove;

    public ResultsTable(string name, string whole)
    {
        // A title or a "sep=;" line may stand above the header.
        var header = HeaderLine().Match(whole, 0, Math.Min(whole.Length, 1 << 16));
        if (!header.Success)
            throw new InputException($"{name} is not a results file: no line names the columns problem and solver.");
        Name = name;
        text = whole[header.Index..];
        linesAbove = whole.AsSpan(0, header.Index).Count('\n');
        Delimiter = ",;\t|".MaxBy(candidate => header.ValueSpan.Count(candidate));
        HasTitle = whole[..header.Index]
            .Split('\n')
            .Any(line => line.Trim(' ', '"', Delimiter) is { Length: > 0 } title && !title.StartsWith("sep=", StringComparison.Ordinal));
        Columns = [.. Parse().First().Cells.Select(column => column.Trim().ToLowerInvariant())];
        if (Required.FirstOrDefault(column => !Columns.Contains(column)) is { } missing)
        {
            throw new InputException(
                $"{name} has no column '{missing}'. A results file starts with {string.Join(',', Required)},f,gnorm_inf."
            );
        }

        if (ResultsWriter.Header.Split(',').FirstOrDefault(column => Columns.IndexOf(column) != Columns.LastIndexOf(column)) is { } twice)
            throw new InputException($"{name}, line {linesAbove + 1}: two columns are named '{twice}'.");
    }

    public string Name { get; }

    public char Delimiter { get; }

    public bool HasTitle { get; }

    public List<string> Columns { get; } = [];

    /// <summary>
    /// The rows with anything in them, less any repeated header. Our rows end in the format's version, so an unended one without it is
    /// torn.
    /// </summary>
    public IEnumerable<(string[] Cells, int Line, bool IsTorn)> Records() =>
        Parse()
            .Where(record =>
                !record.Cells.All(string.IsNullOrWhiteSpace) && !record.Cells.SequenceEqual(Columns, StringComparer.OrdinalIgnoreCase)
            );

    public string Cell(string[] cells, string column) =>
        Columns.IndexOf(column) is var i and >= 0 && i < cells.Length ? ResultsWriter.OneLine(cells[i]) : "";

    [GeneratedRegex(
        @"^(?=.*\bproblem\b)(?=.*\bsolver\b).*[,;\t|].*$",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex HeaderLine();

    private IEnumerable<(string[] Cells, int Line, bool IsTorn)> Parse()
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = Delimiter.ToString(),
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        for (var line = linesAbove + 1; Read(parser, line); line = linesAbove + parser.RawRow + 1)
        {
            var cells = parser.Record ?? [];
            var raw = parser.RawRecord;
            var isTorn = !raw.Contains('\n') && Columns.Contains("format") && Cell(cells, "format").Length == 0;
            if (!isTorn && HasOpenQuote(raw))
                throw new InputException($"{Name}, line {line}: a quote opens here, and does not close at the end of its cell.");
            yield return (cells, line, isTorn);
        }
    }

    private bool Read(CsvParser parser, int line)
    {
        try
        {
            return parser.Read();
        }
        catch (CsvHelperException e)
        {
            throw new InputException($"{Name}, line {line}: this is not valid CSV.", e);
        }
    }

    /// <summary>
    /// The parser lets an open quote swallow the rows after it, up to the next quote. A quoted cell may hold lines, but not rows.
    /// </summary>
    private bool HasOpenQuote(ReadOnlySpan<char> record)
    {
        for (; record.Contains('"'); record = record.IndexOf(Delimiter) is var next and >= 0 ? record[(next + 1)..] : [])
        {
            if ((record = record.TrimStart(' ')) is not ['"', ..])
                continue;
            var end = 1;
            while (end < record.Length && (record[end] != '"' || record[end..] is [_, '"', ..]))
                end += record[end] == '"' ? 2 : 1;
            if (
                end == record.Length
                || (record[..end].IndexOf('\n') is var lineEnd and >= 0 && record[lineEnd..end].Count(Delimiter) >= Required.Length - 1)
            )
            {
                return true;
            }

            if ((record = record[(end + 1)..].TrimStart(' ')) is [var after and not '\n', ..] && after != Delimiter)
                return true;
        }

        return false;
    }
}
