namespace CgFunctional.Lab.Tables;

/// <summary>The separators that are worth trying on a whole file.</summary>
internal static class SeparatorSearch
{
    private const int SampledLines = 1000;

    public static IEnumerable<Separator> Candidates(TextDocument document)
    {
        if (Announced(document) is { } announced)
            return [announced];
        var sample = Sample(document);
        List<string> lines = [.. FirstLines(document), .. sample == document ? [] : FirstLines(sample)];
        var isList = lines.Exists(line => line.AsSpan().ContainsAny("[({;")) && ListSplitter.Suits(lines);
        bool IsPresent(Separator separator) => IsList(separator) ? isList : lines.Exists(line => Occurs(separator, line));
        var present = Enum.GetValues<Separator>().Where(IsPresent).ToList();
        if (sample.Lines.Length == document.Lines.Length)
            return present;

        // In a long file, a separator that finds numbers on few lines belongs to a title or a note.
        var finds = present.ConvertAll(separator => RowsWithValues(sample, separator));
        return present.Where((separator, k) => 4 * finds[k] >= finds.Max() || IsList(separator));
    }

    private static string[] FirstLines(TextDocument document)
    {
        var lines = new string[Math.Min(document.Lines.Length, 2 * SampledLines)];
        for (var index = 0; index < lines.Length; index++)
            lines[index] = new string(document.Lines[index]);
        return lines;
    }

    private static bool IsList(Separator separator) => separator is Separator.List or Separator.WrappedList;

    /// <summary>Excel's first line "sep=;".</summary>
    private static Separator? Announced(TextDocument document) =>
        document.Lines.Length > 0 && document.Lines[0].AsSpan().Trim('"') is ['s', 'e', 'p', '=', var mark]
            ? Enum.GetValues<Separator>().Cast<Separator?>().FirstOrDefault(separator => separator?.Character() == mark)
            : null;

    /// <summary>Evenly spread, but not in step with blank lines between the rows.</summary>
    private static TextDocument Sample(TextDocument document)
    {
        var stride = document.Lines.Length / SampledLines;
        if (stride < 2)
            return document;
        var lines = new LineList();
        for (var k = 0; k < SampledLines; k++)
            lines.Add(document.Lines[k * stride + k % stride]);
        return document with { Lines = lines };
    }

    private static bool Occurs(Separator separator, ReadOnlySpan<char> line) =>
        separator switch
        {
            Separator.Gaps => line.Trim().Contains("  ", StringComparison.Ordinal) || HasAligningTab(line),
            Separator.Spaces => line.Trim().Contains(' '),
            Separator.None => true,
            _ => separator.Character() is { } mark && line.Contains(mark),
        };

    private static bool HasAligningTab(ReadOnlySpan<char> line) => line is ['\t', ..] || line.Contains("\t\t", StringComparison.Ordinal);

    private static int RowsWithValues(TextDocument sample, Separator separator)
    {
        var fewestCells = separator == Separator.None ? 1 : 2;
        var found = 0;
        foreach (var row in Splitter.Split(sample, separator, TableContent.Array).Rows)
            found += row.Count >= fewestCells && row.ValueCount > 0 ? 1 : 0;
        return found;
    }
}
