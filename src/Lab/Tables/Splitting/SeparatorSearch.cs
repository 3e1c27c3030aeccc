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
        var lines = document.Lines.Take(SampledLines).Concat(sample.Lines).ToList();
        var isList = lines.Exists(line => line.AsSpan().ContainsAny("[({;")) && ListSplitter.Suits(lines);
        bool IsPresent(Separator separator) => IsList(separator) ? isList : lines.Exists(line => Occurs(separator, line));
        var present = Enum.GetValues<Separator>().Where(IsPresent).ToList();
        if (sample.Lines.Length == document.Lines.Length)
            return present;

        // In a long file, a separator that finds numbers on few lines belongs to a title or a note.
        var finds = present.ToDictionary(separator => separator, separator => RowsWithValues(sample, separator));
        return present.Where(separator => 4 * finds[separator] >= finds.Values.Max() || IsList(separator));
    }

    private static bool IsList(Separator separator) => separator is Separator.List or Separator.WrappedList;

    /// <summary>Excel's first line "sep=;".</summary>
    private static Separator? Announced(TextDocument document) =>
        document.Lines.FirstOrDefault().AsSpan().Trim('"') is ['s', 'e', 'p', '=', var mark]
            ? Enum.GetValues<Separator>().Cast<Separator?>().FirstOrDefault(separator => separator?.Character() == mark)
            : null;

    /// <summary>Evenly spread, but not in step with blank lines between the rows.</summary>
    private static TextDocument Sample(TextDocument document)
    {
        var stride = document.Lines.Length / SampledLines;
        if (stride < 2)
            return document;
        var places = Enumerable.Range(0, SampledLines).Select(i => i * stride + i % stride);
        return document with { Lines = LineList.Of(places.Select(place => document.Lines[place])) };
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
        return Splitter.Split(sample, separator, TableContent.Array).Rows.Count(row => row.Count >= fewestCells && row.ValueCount > 0);
    }
}
