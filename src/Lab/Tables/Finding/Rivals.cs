namespace CgFunctional.Lab.Tables;

/// <summary>A line that can be taken in two ways.</summary>
/// <param name="Options">Those that give the other layout.</param>
/// <param name="Doubt">Both ways, and their flags, in words.</param>
internal sealed record Rival(TableOptions Options, string Doubt);

/// <summary>The doubts about a layout that the user has not settled.</summary>
internal static class Rivals
{
    /// <summary>The first of them, or null.</summary>
    public static Rival? Of(Layout layout, TableOptions options, TableContent content, LineRange? doubtfulFoot) =>
        OfFoot(options, doubtfulFoot) ?? OfComment(layout, options) ?? OfHeader(layout, options, content);

    private static TableOptions Skipping(TableOptions options, LineRange lines) => options with { Skipped = options.Skipped.Add(lines) };

    private static Rival? OfFoot(TableOptions options, LineRange? foot)
    {
        if (foot is not { } lines || options.Kept.Any(kept => kept.Contains(lines.From)))
            return null;
        return new Rival(
            Skipping(options, lines),
            $"what begins in line {lines.From} could be data (--keep {lines}), or statistics of the rows above (--skip {lines})"
        );
    }

    private static Rival? OfComment(Layout layout, TableOptions options)
    {
        if (options.CommentMark is not null || !layout.Pattern.HasLabels)
            return null;
        for (var index = layout.Header?.Row + 1 ?? 0; index < layout.Roles.Length; index++)
        {
            ref readonly var row = ref layout.Grid.Rows.ItemRef(index);
            if (layout.Roles[index] != LineRole.Comment || !Asides.CouldBeLabelled(row, layout.Pattern))
                continue;
            var label = row.Content(0);
            return new Rival(
                options with
                {
                    CommentMark = "",
                },
                $"line {row.Line} could be a comment (--comment '{Asides.MarkOf(label)}'), "
                    + $"or data with the label '{Names.Shorten(label)}' (--comment none)"
            );
        }

        return null;
    }

    private static Rival? OfHeader(Layout layout, TableOptions options, TableContent content)
    {
        var first = layout.Roles.IndexOf(LineRole.Data);
        if (layout.Header is not null || options.HeaderLine is not null || first < 0)
            return null;
        var data = layout.Grid.Rows.Where((_, index) => layout.Roles[index] == LineRole.Data);
        var line = layout.Grid.Rows[first].Line;
        var isMeasured = content == TableContent.Measurements;
        if (isMeasured && NumericHeader.MayBeSize(data))
        {
            return new Rival(
                Skipping(options, new LineRange(line, line)),
                $"line {line} could be data (--header 0), or the table's size (--skip {line})"
            );
        }

        return NumericHeader.IsPossible(data) || (isMeasured && NumericHeader.MayNameMeasurements(data))
            ? new Rival(
                options with
                {
                    HeaderLine = line,
                },
                $"line {line} could be data (--header 0), or numbers that name the columns (--header {line})"
            )
            : null;
    }
}
