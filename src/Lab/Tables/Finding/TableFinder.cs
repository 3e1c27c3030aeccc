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
        return need.Content == TableContent.Records ? finder.Records() : finder.Numbers();
    }

    private Layout? Records()
    {
        if (HeaderSearch.OfRecords(grid, need) is not { } header)
            return null;
        Assign(0, header.Row, LineRole.Title);
        roles[header.Row] = LineRole.Heading;
        MarkRepeats(header.Row + 1, _ => true);
        var pattern = RowPattern.Typical(Rows, roles, header.Row + 1, LineRole.Data) ?? RowPattern.Of(Rows[header.Row]);
        return Finish(pattern, header);
    }

    private Layout? Numbers()
    {
        var given = GivenHeaderRow();
        var below = given + 1 ?? 0;
        if ((RowPattern.Typical(Rows, roles, below, LineRole.Data) ?? PatternOfMarkedLabels(below)) is not { } pattern)
            return null;
        if (!pattern.HasLabels && options.CommentMark is null)
            Reassign(LineRole.Data, LineRole.Comment, row => !row[0].IsValue && Asides.IsNumberedLabel(row));
        var header = FindHeader(pattern, given);
        var start = header is null ? StartWithoutHeader(pattern) : StartBelow(header, pattern);
        var end = End(pattern, start);
        Assign(end, Rows.Length, LineRole.Footer);
        MarkRepeats(start, row => !pattern.IsPlainData(row));
        foreach (var index in Summaries.Find(Rows, roles, pattern, need.Content))
            roles[index] = LineRole.Summary;
        return Finish(pattern, header) with { Rival = HeaderRival(header) ?? CommentRival(pattern, header) };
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
        Reassign(LineRole.Comment, LineRole.Data, row => Asides.CouldBeLabelled(row, pattern));
        return pattern;
    }

    private Header? FindHeader(RowPattern pattern, int? given)
    {
        if (options.HeaderLine == 0)
            return null;
        var widest = Widest(pattern, given + 1 ?? 0);
        if (given is { } row)
            return Header.Of(grid, row, pattern, widest);
        var first = FirstPlainData(pattern);
        var found = new HeaderSearch(grid, roles, pattern, widest).Find(first, need);
        var hasCorner = found is null && Rows[first][0].Kind == CellKind.Blank && NumericHeader.IsCertain(DataFrom(first));
        return hasCorner ? Header.Of(grid, first, pattern, widest) : found ?? CornerAbove(first, pattern, widest);
    }

    /// <summary>The header ",0" of one column has too few numbers to look like data.</summary>
    private Header? CornerAbove(int first, RowPattern pattern, int widest)
    {
        var isCorner = first > 0 && roles[first - 1] == LineRole.Data && Rows[first - 1][0].Kind == CellKind.Blank;
        return isCorner && NumericHeader.IsCertain(DataFrom(first - 1)) ? Header.Of(grid, first - 1, pattern, widest) : null;
    }

    private int Widest(RowPattern pattern, int from)
    {
        var widest = pattern.Example.Width;
        var isInBody = false;
        for (var index = from; index < Rows.Length; index++)
        {
            isInBody |= Rows[index].Line == pattern.Example.Line;
            if (Rows[index].Count > widest && (isInBody || index > 0) && IsPlainData(index, pattern))
                widest = Math.Max(widest, Rows[index].Width);
        }

        return widest;
    }

    private bool IsPlainData(int index, RowPattern pattern) => roles[index] == LineRole.Data && pattern.IsPlainData(Rows[index]);

    private int FirstPlainData(RowPattern pattern) => Enumerable.Range(0, Rows.Length).First(index => IsPlainData(index, pattern));

    private List<Row> DataFrom(int first) => [.. Rows.Where((_, index) => index >= first && roles[index] == LineRole.Data)];

    private int StartWithoutHeader(RowPattern pattern)
    {
        var start = FirstPlainData(pattern);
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
        bool IsUnits(int index) => pattern.ValuesIn(Rows[index]) == 0 && !pattern.ResemblesData(Rows[index]) && !IsLabelAlone(index);
        bool IsLabelAlone(int index) => pattern.HasLabels && !pattern.HasTextForValue(Rows[index]);

        Assign(0, header.Row, LineRole.Title);
        roles[header.Row] = LineRole.Heading;
        var start = header.Row + 1;
        while (start < Rows.Length && (roles[start] != LineRole.Data || IsUnits(start)))
            start++;
        Assign(header.Row + 1, start, LineRole.Units);
        return start;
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

    private void MarkRepeats(int start, Func<Row, bool> isSuspect)
    {
        var above = Enumerable
            .Range(0, start)
            .Where(index => roles[index] is LineRole.Title or LineRole.Heading or LineRole.Units)
            .Select(index => Rows[index].Text.Trim().ToString())
            .ToHashSet(StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
        for (var index = start; index < Rows.Length && above.Set.Count > 0; index++)
        {
            if (roles[index] == LineRole.Data && isSuspect(Rows[index]) && above.Contains(Rows[index].Text.Trim()))
                roles[index] = LineRole.Repeat;
        }
    }

    private Rival? HeaderRival(Header? header)
    {
        var first = Array.IndexOf(roles, LineRole.Data);
        if (header is not null || options.HeaderLine is not null || first < 0)
            return null;
        var isSuspect = Rows[first][0].Kind == CellKind.Blank || Rows[first].Span(0) is "0";
        if (!isSuspect || !NumericHeader.IsPossible(DataFrom(first)))
            return null;
        var line = Rows[first].Line;
        return new Rival(
            options with
            {
                HeaderLine = line,
            },
            $"line {line} could be data (--header 0), or numbers that name the columns (--header {line})"
        );
    }

    private Rival? CommentRival(RowPattern pattern, Header? header)
    {
        if (options.CommentMark is not null || !pattern.HasLabels)
            return null;
        for (var index = header?.Row + 1 ?? 0; index < Rows.Length; index++)
        {
            if (roles[index] != LineRole.Comment || !Asides.CouldBeLabelled(Rows[index], pattern))
                continue;
            var label = Rows[index].Content(0);
            return new Rival(
                options with
                {
                    CommentMark = "",
                },
                $"line {Rows[index].Line} could be a comment (--comment '{Asides.MarkOf(label)}'), "
                    + $"or data with the label '{Names.Shorten(label)}' (--comment none)"
            );
        }

        return null;
    }

    /// <summary>Gives a role to the rows of a stretch that have none yet.</summary>
    private void Assign(int from, int to, LineRole role) => roles.AsSpan(from..to).Replace(LineRole.Data, role);

    private void Reassign(LineRole old, LineRole role, Func<Row, bool> applies)
    {
        for (var index = 0; index < roles.Length; index++)
        {
            if (roles[index] == old && applies(Rows[index]))
                roles[index] = role;
        }
    }
}
