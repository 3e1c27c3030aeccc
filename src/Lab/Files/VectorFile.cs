using System.Collections.Immutable;
using System.Text.RegularExpressions;
using CgFunctional.Files;

namespace CgFunctional.Lab.Files;

/// <summary>
/// Vectors as plain numbers: a row, a column or several columns, with optional headings, index and comments. A comma may part two
/// numbers or stand inside one, so the whole file is read both ways, and is refused unless just one way makes sense.
/// </summary>
internal static partial class VectorFile
{
    private const int MostHeadingLines = 3;

    public static void Write(string path, ImmutableArray<double> x) => Write(path, "", [x]);

    public static void Write(string path, string header, IEnumerable<ImmutableArray<double>> columns) =>
        OutputFile.WriteText(path, writer =>
        {
            writer.Write(header);
            foreach (var value in columns.SelectMany(column => column))
                writer.WriteLine(Numbers.Write(value));
        });

    public static double[][] Read(TextFile file, string firstLine, int? length, int mostColumns)
    {
        using var lines = Lines(file, firstLine).GetEnumerator();
        List<(string Text, long Number)> head = [];
        while (head.Count < MostHeadingLines + 2 && lines.MoveNext())
            head.Add(lines.Current);
        var headings = 0;
        while (headings < Math.Min(MostHeadingLines, head.Count) && IsHeading(head[headings].Text))
            headings++;

        // An empty corner heads an index column, whatever its labels. So does pandas, where the columns are named by numbers too.
        var corner = Enumerable
            .Range(0, Math.Max(0, Math.Min(headings + 1, head.Count - 1)))
            .FirstOrDefault(
                i =>
                    Corner().IsMatch(head[i].Text)
                    && !Corner().IsMatch(head[i + 1].Text)
                    && (i < headings || Counting().IsMatch(head[i].Text)),
                -1
            );
        headings = corner < 0 ? headings : corner + 1;
        string[] names = headings > 0 ? [.. Name().Matches(head[headings - 1].Text).Select(name => name.Value.Trim('"', ' '))] : [];
        if (names is [var spaced] && headings < head.Count && head[headings].Text.Trim().Contains(' '))
            names = spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        NumberTable parted = new(file.Name, length, mostColumns, names, corner >= 0, commasPart: true);
        NumberTable joined = new(file.Name, length, mostColumns, names, corner >= 0, commasPart: false);
        var hasInnerComma = false;
        for (var i = headings; (i < head.Count || lines.MoveNext()) && (parted.Fault is null || joined.Fault is null); i++)
        {
            var (text, number) = i < head.Count ? head[i] : lines.Current;
            hasInnerComma = hasInnerComma || (text.Contains(',') && InnerComma().IsMatch(text));
            parted.Add(text, number);
            joined.Add(text, number);
        }

        return (parted.Finish(), hasInnerComma ? joined.Finish() : null) switch
        {
            ({ }, { } decimals) when names.Length == decimals.Length || (joined.ShowsDecimalCommas && !parted.MayBeIndexed) => decimals,
            ({ } columns, not null) when names.Length >= columns.Length => columns,
            (not null, not null) => throw Ambiguous(file),
            ({ } columns, null) when !parted.MayBeIndexed && !parted.MayBeGrouped => columns,
            (null, { } decimals)
                when !joined.MayBeIndexed
                    && !joined.MayBeGrouped
                    && !(parted.MayBeIndexed && !joined.ShowsDecimalCommas && names.Length == 0) => decimals,
            (null, null) => throw new InputException($"{(hasInnerComma && joined.Reach > parted.Reach ? joined.Fault : parted.Fault)}"),
            _ => throw Ambiguous(file),
        };
    }

    private static InputException Ambiguous(TextFile file) =>
        new(
            $"{file.Name} is ambiguous: its lines could hold several vectors, an index and a value, or one number with a separator in it. Name the columns in a first line ('index' for an index), or write Matrix Market."
        );

    private static IEnumerable<(string Text, long Number)> Lines(TextFile file, string firstLine)
    {
        for (var line = firstLine; line is not null; line = file.TryReadLine(out var next) ? next.ToString() : null)
        {
            var text = Assignment().Replace(Comments.Strip(line, "#%").ToString(), "");
            if (text.AsSpan().Trim(" \t,;\"\u00A0").Length > 0)
                yield return (text, file.LineNumber);
        }
    }

    private static bool IsHeading(string line) =>
        Name().Match(line).Value.Trim('"', ' ').ToUpperInvariant() is [var first, ..] word
        && char.IsLetter(first)
        && word.Split(' ')[0] is not ("NAN" or "INF" or "INFINITY")
        && !Numbers.IsMissing(word.Split(' ')[0]);

    /// <summary>What MATLAB, NumPy and R print before the numbers.</summary>
    [GeneratedRegex(@"^\s*(\w+\s*(=|<-)\s*)?((np\.)?array|c)?(?=[\[(])")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^( *("""")? *[,;\t]|"""" )")]
    private static partial Regex Corner();

    [GeneratedRegex(@"^[,;\t]0([,;\t][0-9]+)*$")]
    private static partial Regex Counting();

    [GeneratedRegex(@"""[^""]+""(?=[\s,;]|$)|[^"",;\t ][^"",;\t]*")]
    private static partial Regex Name();

    [GeneratedRegex(@"^(?>[^""]*""[^""]*"")*?[^""]*?[0-9],[0-9]")]
    private static partial Regex InnerComma();
}
