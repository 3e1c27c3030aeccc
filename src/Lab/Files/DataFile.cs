using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace CgFunctional.Lab.Files;

/// <summary>A table of measurements as people save one. Only the columns that are asked for need hold numbers.</summary>
internal sealed partial class DataFile
{
    public const int MaxBytes = 256 << 20;

    /// <summary>The header is sought in so many lines, and the separator is chosen by so many rows below it.</summary>
    private const int SearchedLines = 200;
    private const int SampledRows = 20;

    private readonly string[] lines;
    private readonly char separator;
    private readonly int firstRow;

    /// <param name="file">The text.</param>
    /// <param name="wanted">Names that a formula uses. The header is the line that has most of them.</param>
    public DataFile(TextFile file, IReadOnlyCollection<string> wanted)
    {
        Name = file.Name;
        lines = file.ReadToEnd().Split('\n');
        var best = (
            from mark in "\t;,| "
            from line in Enumerable.Range(0, Math.Min(lines.Length, SearchedLines))
            let cells = Split(lines[line].TrimStart('#', '%', ' '), mark)
            where cells.Length > 1 && !(mark == ' ' && cells.Any(cell => cell.AsSpan().ContainsAny(";|")))
            let isNumeric = cells.All(cell => IsNumber(cell) || Numbers.IsMissing(cell))
            let rows = Sample(line + (isNumeric ? 0 : 1), mark)
            let fitting = rows.Count(row =>
                (row.Any(IsNumber) && Math.Abs(Width(row) - Width(cells)) <= (mark == ',' ? 0 : 1))
                || (row.Length == cells.Length && row.Any(IsNumber))
            )
            where fitting > 0 && cells.Any(cell => cell.Length > 0)
            let known = wanted.Count(name => cells.Any(cell => Answers(cell, name)))
            orderby known descending, fitting descending, isNumeric, isNumeric ? line : -line
            select (Mark: mark, Line: line, Cells: cells, IsNumeric: isNumeric)
        ).FirstOrDefault();
        if (best.Cells is null)
        {
            throw new InputException(
                $"{Name} has no table of numbers in its first {SearchedLines} lines. It needs two columns or more, best under a header."
            );
        }

        separator = best.Mark;
        firstRow = best.Line + (best.IsNumeric ? 0 : 1);
        Headings =
            !best.IsNumeric ? best.Cells
            : Width(best.Cells) == 2 ? ["x", "y"]
            : [.. best.Cells.Select((_, i) => $"column{i + 1}")];

        // R writes no heading above its row names.
        if (
            separator != ','
            && Sample(firstRow, separator).TrueForAll(row => Width(row) == Headings.Length + 1)
            && lines[firstRow].StartsWith('"')
        )
        {
            Headings = ["", .. Headings];
        }
    }

    public string Name { get; }

    public string[] Headings { get; }

    /// <summary>A heading as a formula writes it: without its unit, and with underscores for spaces.</summary>
    public static string NameOf(string heading) => Identifier(Unit().Replace(heading, ""));

    public static string Identifier(string text) => string.Join('_', Word().Matches(text).Select(word => word.Value));

    /// <summary>The column with this name, or null. An exact match comes first.</summary>
    public int? Find(string name)
    {
        foreach (
            var matches in new Func<string, bool>[]
            {
                heading => Identifier(heading) == name,
                heading => NameOf(heading) == name,
                heading => Answers(heading, name),
            }
        )
        {
            int[] found = [.. Enumerable.Range(0, Headings.Length).Where(i => matches(Headings[i]))];
            if (found.Length > 0)
            {
                return found is [var only]
                    ? only
                    : throw new InputException(
                        $"{Name}: columns {found[0] + 1} and {found[1] + 1} are both called '{name}'. Rename one, or write its whole heading in backquotes."
                    );
            }
        }

        return null;
    }

    /// <summary>The numbers of these columns, the line of each row, and how many rows were left out for a missing value.</summary>
    public (double[][] Columns, int[] Lines, int Missing) Read(int[] columns)
    {
        var rows = new List<(string[] Cells, int Line)>();
        var missing = 0;
        var isFirst = true;
        foreach (
            var (cells, line) in Records().Where(record => record.Cells.Any(cell => cell.Length > 0) && !record.Cells[0].StartsWith('#'))
        )
        {
            string[] chosen = [.. columns.Select(column => cells.ElementAtOrDefault(column) ?? "")];
            var isUnits =
                isFirst
                && !cells.Any(IsNumber)
                && !chosen.Any(cell => cell.Length > 0 && (Numbers.IsMissing(cell) || char.IsAsciiDigit(cell[0])));
            isFirst = false;
            if (isUnits || cells.SequenceEqual(Headings))
                continue;
            if (Width(cells) > Headings.Length || (separator == ' ' && cells.Length < Headings.Length))
                throw new InputException($"{Name}, line {line}: there are {Width(cells)} cells, but {Headings.Length} headings.");
            if (chosen.Any(Numbers.IsMissing))
                missing++;
            else
                rows.Add((chosen, line));
        }

        HashSet<char>[] shown =
        [
            .. columns.Select((_, k) => rows.Select(row => NumberForm.Of(row.Cells[k]).Mark).Where(mark => mark != default).ToHashSet()),
        ];
        var all = shown.SelectMany(marks => marks).ToHashSet();
        return (
            [
                .. columns.Select(
                    (column, k) => rows.Select(row => Number(row.Cells[k], shown[k].Count > 0 ? shown[k] : all, row.Line, column)).ToArray()
                ),
            ],
            [.. rows.Select(row => row.Line)],
            missing
        );
    }

    private static bool Answers(string heading, string name) => Names.Same(NameOf(heading), name) || Names.Same(Identifier(heading), name);

    private static bool IsNumber(string cell) => NumberForm.TryParse(cell, '.', out _);

    private static int Width(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static CsvParser Parser(string text, char mark) =>
        new(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = $"{mark}",
                BadDataFound = null,
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
                WhiteSpaceChars = [' '],
            }
        );

    private static string[] Split(string line, char mark)
    {
        if (mark == ' ')
            return [.. Spaced().Matches(line).Select(cell => cell.Value.Trim('"'))];
        if (!line.Contains('"'))
            return line.Split(mark, StringSplitOptions.TrimEntries);
        using var parser = Parser(line, mark);
        return parser.Read() ? [.. (parser.Record ?? []).Select(cell => cell.Trim())] : [];
    }

    [GeneratedRegex(@"(?<=\S)\s*(\(.*\)|\[.*\]|[,/].*)\s*$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"[\p{L}\p{Nd}_]+")]
    private static partial Regex Word();

    /// <summary>A unit in brackets stays with its name.</summary>
    [GeneratedRegex(@"""[^""]*""|\S+(\s(\([^)]*\)|\[[^\]]*\]))?")]
    private static partial Regex Spaced();

    private List<string[]> Sample(int from, char mark) =>
        [.. lines.Skip(from).Where(line => !string.IsNullOrWhiteSpace(line)).Take(SampledRows).Select(line => Split(line, mark))];

    private IEnumerable<(string[] Cells, int Line)> Records()
    {
        for (var i = firstRow; i < lines.Length; i++)
        {
            // A quoted note may run over a few lines. One that has whole rows in it was never closed.
            var first = i;
            var text = lines[i];
            for (
                var quotes = text.Count('"');
                quotes % 2 == 1 && Split(text + $"{separator}end", separator) is [.., not "end"];
                quotes += lines[i].Count('"')
            )
            {
                text +=
                    ++i < lines.Length
                    && i - first < SampledRows
                    && !(
                        Split(lines[i], separator) is var next
                        && next.Length >= Headings.Length
                        && next.Count(IsNumber) > 1
                        && !lines[i].Contains('"')
                    )
                        ? $" {lines[i]}"
                        : throw new InputException($"{Name}, line {first + 1}: a quote opens here, and does not close.");
            }

            yield return (Split(text, separator), first + 1);
        }
    }

    /// <summary>
    /// The other numbers say what the mark in 1,250 means. Failing that, a point is decimal, and a comma is between semicolons.
    /// </summary>
    private double Number(string cell, HashSet<char> marks, int line, int column)
    {
        InputException Bad(string complaint) =>
            new($"{Name}, line {line}, column {column + 1} ({Names.Shorten(Headings[column])}): '{Names.Shorten(cell)}' {complaint}.");
        var doubt = NumberForm.Of(cell).Doubt;
        var mark =
            marks.Count == 1 ? marks.Single()
            : doubt == default || (marks.Count == 0 && (doubt == '.' || separator == ';')) ? doubt
            : throw Bad("could have a decimal mark or a thousands separator. Save the numbers with a decimal point, and no separators");
        return NumberForm.TryParse(cell, mark, out var value) ? value : throw Bad("is not a finite number");
    }
}
