namespace CgFunctional.Lab.Tables;

/// <summary>Finds the header among the lines above the data: by the names that the caller knows, or else by its place and shape.</summary>
/// <param name="grid">The cells.</param>
/// <param name="roles">So far, all but the asides are data.</param>
/// <param name="pattern">The look of the data.</param>
/// <param name="from">The first row that may be data.</param>
internal sealed class HeaderSearch(Grid grid, LineRole[] roles, RowPattern pattern, int from)
{
    private const int MostLinesTried = 200;

    /// <summary>The header and the rows of units below it.</summary>
    private const int MostHeadingLines = 4;

    /// <summary>A preamble may hold a line or two that look like data.</summary>
    private const int MostDataLikeLines = 2;

    private readonly int widest = Widest(grid, roles, pattern, from);

    /// <param name="given">The row that the user named, if any.</param>
    /// <param name="need">It knows some headings.</param>
    public Header? Find(int? given, TableNeed need)
    {
        if (given is { } row)
            return Header.Of(grid, row, pattern, widest);

        // The header ",0" of one column has too few numbers to look like data, and stands above the first row that does.
        var first = pattern.FirstPlainData(grid.Rows, roles);
        return ByNameOrPlace(first, need) ?? OfNumbers(first) ?? OfNumbers(first - 1);
    }

    /// <summary>The header of records, which need not have any row below it.</summary>
    public static Header? OfRecords(Grid grid, TableNeed need)
    {
        foreach (var (index, row) in grid.Rows.Take(MostLinesTried).Index())
        {
            if (row.Contents().Count(need.Knows) >= 2)
                return new Header(index, [.. row.Contents()], HeaderFit.Exact);
        }

        return null;
    }

    private static int Widest(Grid grid, LineRole[] roles, RowPattern pattern, int from)
    {
        var widest = pattern.Example.Width;
        for (var index = from; index < roles.Length; index++)
        {
            ref readonly var row = ref grid.Rows.ItemRef(index);
            if (row.Count > widest && roles[index] == LineRole.Data && pattern.IsPlainData(row))
                widest = Math.Max(widest, row.Width);
        }

        return widest;
    }

    private Header? ByNameOrPlace(int firstData, TableNeed need)
    {
        var placed = ByPlace(firstData);
        var named = Candidates(need)
            .Select(index => Header.Of(grid, index, pattern, widest))
            .Select(header => (Header: header, Known: KnownIn(header, need)))
            .Where(each => each.Known >= FewestKnown(each.Header, placed, need))
            .Where(each => each.Header.Fit > HeaderFit.Misfit || IsLastLineAbove(each.Header.Row))
            .OrderByDescending(each => each.Known)
            .ThenByDescending(each => each.Header.Row == placed?.Row)
            .ThenByDescending(each => each.Header.Fit)
            .Select(each => each.Header)
            .FirstOrDefault();
        return named ?? (placed?.Fit > HeaderFit.Doubtful ? placed : null);
    }

    private Header? OfNumbers(int row)
    {
        if (row < 0 || roles[row] != LineRole.Data || grid.Rows[row][0].Kind != CellKind.Blank)
            return null;
        var data = grid.Rows.Where((_, index) => index >= row && roles[index] == LineRole.Data);
        return NumericHeader.IsCertain(data) ? Header.Of(grid, row, pattern, widest) : null;
    }

    /// <summary>One name may stand in a line by chance, and a formula has several, so a line that is in doubt needs two.</summary>
    private int FewestKnown(Header header, Header? placed, TableNeed need)
    {
        var isFormula = need.Content == TableContent.Measurements;
        var isOutOfPlace = header.Row < placed?.Row || (isFormula && header.Row > placed?.Row);
        return isOutOfPlace || (isFormula && header.Fit == HeaderFit.Doubtful) ? Math.Min(2, pattern.Places.Length) : 1;
    }

    private int KnownIn(Header header, TableNeed need)
    {
        var headings = header.Fit == HeaderFit.Misfit ? header.Headings : pattern.Places.Select(place => header[place]);
        return headings.Where(heading => heading.Length > 0).Distinct().Count(need.Knows);
    }

    private IEnumerable<int> Candidates(TableNeed need)
    {
        List<int> above = [];
        var dataLike = 0;
        for (var index = 0; index < roles.Length && dataLike <= MostDataLikeLines; index++)
        {
            var isDataLike = roles[index] == LineRole.Data && pattern.IsPlainData(grid.Rows[index]);

            // Only a formula knows numbers as headings, and only on the first such line.
            var mayBeHeadings = !isDataLike || (dataLike == 0 && need.Content == TableContent.Measurements);
            if (roles[index] is LineRole.Data or LineRole.Comment && mayBeHeadings && !IsBelowExample(index))
                above.Add(index);
            dataLike += isDataLike ? 1 : 0;
        }

        return above.TakeLast(MostLinesTried);
    }

    private bool IsBelowExample(int index) => grid.Rows[index].Line > pattern.Example.Line;

    /// <summary>A line with known names that does not fit is a title, unless it stands right above the data.</summary>
    private bool IsLastLineAbove(int index)
    {
        var next = index + 1;
        var width = grid.Rows[index].Width;
        var isProse = roles[index] == LineRole.Comment && Math.Abs(width - widest) > 1;
        return !isProse && width > 1 && next < roles.Length && pattern.IsPlainData(grid.Rows[next]);
    }

    /// <summary>The first of the lines that stand together above the data, and have a cell over each column.</summary>
    private Header? ByPlace(int firstData)
    {
        var index = firstData - 1;
        while (index >= 0 && (roles[index] != LineRole.Data || IsDamagedData(index)))
            index--;
        List<Header> together = [];
        for (; index >= 0 && roles[index] == LineRole.Data && together.Count < MostHeadingLines; index--)
        {
            var header = Header.Of(grid, index, pattern, widest);
            if (header.Fit == HeaderFit.Misfit || (together.Count > 0 && (header.Fit == HeaderFit.Doubtful || widest == 1)))
                break;
            together.Add(header);
            if (header.Fit == HeaderFit.Doubtful)
                break;
        }

        var complete = together.FindLast(header => header.NamesEveryValue(pattern));
        return complete ?? together.Find(header => header.Headings.Count(heading => heading.Length > 0) > 1) ?? Comment(firstData - 1);
    }

    private bool IsDamagedData(int index)
    {
        var row = grid.Rows[index];
        var hasWordsFirst =
            row[row.Lead].Kind == CellKind.Text && pattern.Places.Contains(row.Lead) && !RowPattern.IsLikeNumber(row, row.Lead);
        return pattern.ResemblesData(row) && !hasWordsFirst;
    }

    private Header? Comment(int index)
    {
        var header = index >= 0 && roles[index] == LineRole.Comment ? Header.Of(grid, index, pattern, widest) : null;
        return header?.Fit > HeaderFit.Misfit ? header with { Fit = HeaderFit.Doubtful } : null;
    }
}
