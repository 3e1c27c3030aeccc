using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CgFunctional.Lab.Tables;

/// <summary>The look of a typical row of data. Other rows are judged by what they hold in the places of its values.</summary>
/// <param name="Example">One such row.</param>
/// <param name="Places">Those of its cells that hold values.</param>
internal sealed record RowPattern(Row Example, ImmutableArray<int> Places)
{
    /// <summary>An instrument's preamble may have more lines of a key and a value than its table has rows.</summary>
    private const double KeyAndValueWeight = 0.1;

    private readonly int texts = Example.CountOf(CellKind.Text);
    private readonly int filled = Example.Filled;

    /// <summary>The first column holds labels.</summary>
    public bool HasLabels => Example[Example.Lead].Kind == CellKind.Text || Places is not [0, ..];

    /// <summary>The pattern that holds most values, among the rows with this role. Null if they hold none.</summary>
    public static RowPattern? Typical(ImmutableArray<Row> rows, ReadOnlySpan<LineRole> roles, int from, LineRole role)
    {
        Dictionary<long, (int Example, double Weight)> votes = [];

        // Most rows look like the one before, and need no look-up.
        ref var vote = ref Unsafe.NullRef<(int Example, double Weight)>();
        var lastLook = 0L;
        for (var index = from; index < rows.Length; index++)
        {
            if (roles[index] != role)
                continue;
            var look = Look(rows.ItemRef(index), out var weight);
            if (look != lastLook || Unsafe.IsNullRef(ref vote))
                vote = ref CollectionsMarshal.GetValueRefOrAddDefault(votes, look, out _);
            vote = (vote.Weight > 0 ? vote.Example : index, vote.Weight + weight);
            lastLook = look;
        }

        var winner = votes.Values.OrderByDescending(each => each.Weight).ThenByDescending(each => each.Example).FirstOrDefault();
        return winner.Weight > 0 ? Of(rows[winner.Example]) : null;
    }

    public static RowPattern Of(Row row) => new(row, [.. Enumerable.Range(0, row.Count).Where(place => row[place].IsValue)]);

    /// <summary>Data beyond doubt: two values or more where they belong, and no text there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsPlainData(in Row row)
    {
        var values = 0;
        foreach (var place in Places)
        {
            if (place >= row.Count)
                break;
            if (row[place].Kind == CellKind.Text)
                return false;
            values += row[place].Kind == Example[place].Kind ? 1 : 0;
        }

        return values >= Math.Min(2, Places.Length);
    }

    /// <summary>There is one, since the example is.</summary>
    public int FirstPlainData(ImmutableArray<Row> rows, LineRole[] roles) =>
        Enumerable.Range(0, rows.Length).First(index => roles[index] == LineRole.Data && IsPlainData(rows[index]));

    /// <summary>Data with a slip or a gap in it. Such a row is never passed over as a title or a footer.</summary>
    public bool ResemblesData(in Row row)
    {
        if (IsKeyAndValue(row))
            return false;
        if (IsShifted(row) || IsRunTogether(row))
            return true;
        var values = ValuesIn(row);
        var lead = Places[0];
        var leadsLikeData = row[lead].IsValue || row[lead].Kind == CellKind.Missing || IsLikeNumber(row, lead);
        return values >= 2 || (values == 1 && (leadsLikeData || row[lead].Kind == CellKind.Blank)) || (leadsLikeData && HasNoWords(row));
    }

    public int ValuesIn(in Row row)
    {
        var values = 0;
        foreach (var place in PlacesIn(row))
            values += row[place].IsValue ? 1 : 0;
        return values;
    }

    public bool HasTextForValue(in Row row)
    {
        foreach (var place in PlacesIn(row))
        {
            if (row[place].Kind == CellKind.Text)
                return true;
        }

        return false;
    }

    /// <summary>A number with a slip in it, such as 4x or 1.2.3, but not a unit such as 1/s.</summary>
    public static bool IsLikeNumber(in Row row, int place)
    {
        var text = row.Span(place).TrimStart("-−+(~#.");
        var letters = 0;
        foreach (var c in text)
            letters += char.IsLetter(c) ? 1 : 0;
        return text is [>= '0' and <= '9', ..] && letters <= 2 && !(letters > 0 && text.StartsWith("1/"));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Look(in Row row, out double weight)
    {
        var look = (long)row.Count;
        var values = 0;
        var hasText = false;
        foreach (var cell in row.Cells)
        {
            look = unchecked(look * 1_000_003 + (cell.IsValue ? (int)cell.Kind : 1));
            values += cell.IsValue ? 1 : 0;
            hasText |= cell.Kind == CellKind.Text;
        }

        weight = values == 1 && hasText ? KeyAndValueWeight : values;
        return look;
    }

    /// <summary>A short row has only the first few, however wide the table is.</summary>
    private ReadOnlySpan<int> PlacesIn(in Row row) => Places.AsSpan(0, Math.Min(Places.Length, row.Count));

    /// <summary>All the values and labels of a row, in other places.</summary>
    private bool IsShifted(in Row row) =>
        Places.Length > 1
        && row.ValueCount > 0
        && row.ValueCount + row.CountOf(CellKind.Missing) == Places.Length
        && row.CountOf(CellKind.Text) <= texts + (HasLabels ? 2 : 0);

    /// <summary>As where Fortran leaves no space before a minus sign.</summary>
    private static bool IsRunTogether(in Row row) =>
        row is { Filled: 1 } && row[0].Kind == CellKind.Text && IsLikeNumber(row, 0) && row.Span(0).Count('.') > 1;

    private bool IsKeyAndValue(in Row row) => row.Filled == 2 && filled > 2 && row[0].Kind == CellKind.Text && !IsLikeNumber(row, 0);

    private bool HasNoWords(in Row row)
    {
        foreach (var place in PlacesIn(row))
        {
            if (row[place].Kind == CellKind.Text && !IsLikeNumber(row, place))
                return false;
        }

        return row.Width >= Math.Min(2, Places.Length) && row.Count > Places[^1];
    }
}
