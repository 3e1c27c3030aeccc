using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace CgFunctional.Lab.Tables;

/// <summary>
/// Finds the table in a grid. Its body runs from the first row of data to the last. A stray line inside the body stays data, so that it
/// is refused where it matters; only lines outside it become titles, units and footers.
/// </summary>
internal sealed class TableFinder
{
    private readonly Grid grid;
    private readonly TableOptions options;
    private readonly TableNeed need;
    private readonly LineRole[] roles;

    private TableFinder(Grid grid, TableOptions options, TableNeed need)
    {
        this.grid = grid;
        this.options = options;
        this.need = need;
        roles = Asides.Of(grid, options, need.Content);
    }

    private ImmutableArray<Row> Rows => grid.Rows;

    /// <summary>Null if the grid has no table.</summary>
    public static Layout? Find(Grid grid, TableOptions options, TableNeed need)
    {
        var finder = new TableFinder(grid, options, need);
        return need.Content == TableContent.Records ? finder.OfRecords() : finder.OfNumbers();
    }

    private Layout? OfRecords()
    {
        if (HeaderSearch.OfRecords(grid, need) is not { } header)
            return null;
        Assign(0, header.Row, LineRole.Title);
        roles[header.Row] = LineRole.Heading;
        MarkRepeats(header.Row + 1);
        var pattern = RowPattern.Typical(Rows, roles, header.Row + 1, LineRole.Data) ?? RowPattern.Of(Rows[header.Row]);
        return Finish(pattern, header);
    }

    private Layout? OfNumbers()
    {
        var given = GivenHeaderRow();
        var below = given + 1 ?? 0;
        if ((RowPattern.Typical(Rows, roles, below, LineRole.Data) ?? PatternOfMarkedLabels(below)) is not { } pattern)
            return null;
        if (!pattern.HasLabels && options.CommentMark is null)
            MarkNumberedComments();
        var header = options.HeaderLine == 0 ? null : new HeaderSearch(grid, roles, pattern, below).Find(given, need);
        var start = header is null ? StartWithoutHeader(pattern) : StartBelow(header, pattern);
        var end = End(pattern, start);
        Assign(end, Rows.Length, LineRole.Footer);
        MarkRepeats(start);
        if (header is not null)
            ExposeOtherHeaders(header, pattern, start, end);
        var (summaries, doubtful) = new Summaries(Rows, Layout.DataRows(roles), pattern, need.Content).Find();
        summaries.ForEach(index => roles[index] = LineRole.Summary);
        Keep();
        var layout = Finish(pattern, header);
        return layout with { Rival = Rivals.Of(layout, options, need.Content, doubtful) };
    }

    private Layout Finish(RowPattern pattern, Header? header) =>
        new(grid, pattern, header, ImmutableCollectionsMarshal.AsImmutableArray(roles));

    private int? GivenHeaderRow()
    {
        if (options.HeaderLine is not (> 0 and var line))
            return null;
        var index = Rows.TakeWhile(row => row.Lines.To < line).Count();
        return index < Rows.Length ? index : throw new InputException($"{grid.Name} has no line {line}, which --header names.");
    }

    /// <summary>If all the numbers are in comments, their marks belong to labels, as in #FF0000.</summary>
    private RowPattern? PatternOfMarkedLabels(int from)
    {
        var pattern = options.CommentMark is null ? RowPattern.Typical(Rows, roles, from, LineRole.Comment) : null;
        if (pattern is null || !Asides.CouldBeLabelled(pattern.Example, pattern))
            return null;
        foreach (var (index, row) in Rows.Index())
        {
            if (roles[index] == LineRole.Comment && Asides.CouldBeLabelled(row, pattern))
                roles[index] = LineRole.Data;
        }

        return pattern;
    }

    private bool IsPlainData(int index, RowPattern pattern) => roles[index] == LineRole.Data && pattern.IsPlainData(Rows[index]);

    private int StartWithoutHeader(RowPattern pattern)
    {
        var start = pattern.FirstPlainData(Rows, roles);
        for (var index = start - 1; index >= 0; index--)
        {
            var isLoneNumber = Rows[index].Width == 1 && pattern.Places.Length > 1 && need.Content == TableContent.Measurements;
            if (roles[index] == LineRole.Data && (isLoneNumber || !pattern.ResemblesData(Rows[index])))
                break;
            start = index;
        }

        Assign(0, start, LineRole.Title);
        return start;
    }

    private int StartBelow(Header header, RowPattern pattern)
    {
        Assign(0, header.Row, LineRole.Title);
        roles[header.Row] = LineRole.Heading;
        var start = header.Row + 1;
        while (start < Rows.Length && (roles[start] != LineRole.Data || IsUnits(Rows[start], pattern)))
            start++;
        Assign(header.Row + 1, start, LineRole.Units);
        return start;
    }

    /// <summary>A dash stands for no unit, and a label with nothing beside it is a row that lacks its values.</summary>
    private static bool IsUnits(Row row, RowPattern pattern)
    {
        if (row.ValueCount == 0 && pattern.Places.All(place => row.Span(place) is "-" or "–"))
            return true;
        var isLabelAlone = pattern.HasLabels && !pattern.HasTextForValue(row);
        return pattern.ValuesIn(row) == 0 && !pattern.ResemblesData(row) && !isLabelAlone;
    }

    private int End(RowPattern pattern, int start)
    {
        var end = Rows.Length;
        while (end > start && !IsPlainData(end - 1, pattern))
            end--;
        bool IsLabelWithGaps(Row row) => pattern.HasLabels && row.Count == pattern.Example.Count && !pattern.HasTextForValue(row);
        while (end < Rows.Length && (roles[end] != LineRole.Data || pattern.ResemblesData(Rows[end]) || IsLabelWithGaps(Rows[end])))
            end++;
        return end;
    }

    private void MarkRepeats(int start)
    {
        var above = Enumerable
            .Range(0, start)
            .Where(index => roles[index] is LineRole.Title or LineRole.Heading or LineRole.Units)
            .Select(index => Rows[index].Text.Trim().ToString())
            .ToHashSet(StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
        for (var index = start; index < Rows.Length && above.Set.Count > 0; index++)
        {
            ref readonly var row = ref Rows.ItemRef(index);
            if (roles[index] == LineRole.Data && row.CountOf(CellKind.Text) > 0 && above.Contains(row.Text.Trim()))
                roles[index] = LineRole.Repeat;
        }
    }

    /// <summary>A comment that names the columns anew, in other places, begins another table. As data it is refused.</summary>
    private void ExposeOtherHeaders(Header header, RowPattern pattern, int start, int end)
    {
        var headings = header.Headings.ToHashSet();
        bool Moves(Header other) => pattern.Places.Count(place => other[place] != header[place] && headings.Contains(other[place])) > 1;
        for (var index = start; index < end; index++)
        {
            if (roles[index] != LineRole.Comment)
                continue;
            var other = Header.Of(grid, index, pattern, pattern.Example.Width);
            if (other.Fit > HeaderFit.Misfit && Moves(other))
                roles[index] = LineRole.Data;
        }
    }

    private void Keep()
    {
        for (var index = 0; index < Rows.Length && !options.Kept.IsEmpty; index++)
        {
            if (roles[index] is not (LineRole.Blank or LineRole.Heading) && options.Kept.Any(lines => lines.Contains(Rows[index].Line)))
                roles[index] = LineRole.Data;
        }
    }

    /// <summary>Gives a role to the rows of a stretch that have none yet.</summary>
    private void Assign(int from, int to, LineRole role) => roles.AsSpan(from..to).Replace(LineRole.Data, role);

    /// <summary>Among numbers, #4 is a row that was put aside.</summary>
    private void MarkNumberedComments()
    {
        for (var index = 0; index < roles.Length; index++)
        {
            ref readonly var row = ref Rows.ItemRef(index);
            if (roles[index] == LineRole.Data && row[0].Kind == CellKind.Text && Asides.IsNumberedLabel(row))
                roles[index] = LineRole.Comment;
        }
    }
}
