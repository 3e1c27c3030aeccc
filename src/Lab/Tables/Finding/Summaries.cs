using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>
/// Finds the rows that hold statistics of the others. A label alone is weak evidence, and so is arithmetic alone, so each is weighed with
/// the other and with the row's place. Rows are counted among those of data.
/// </summary>
internal sealed class Summaries(ImmutableArray<Row> rows, int[] data, RowPattern pattern, TableContent content)
{
    /// <summary>With fewer rows above it, a row is too likely to be their sum or mean by chance, as 3 is after 0, 1 and 2.</summary>
    private const int FewestRowsSummed = 5;

    private const int MostRowsAtFoot = 12;

    private IEnumerable<int> LastRows => Enumerable.Range(1, Math.Max(0, data.Length - 1)).TakeLast(MostRowsAtFoot);

    /// <summary>The places in the grid of the statistics, and the lines at the foot that may or may not be more of them.</summary>
    public (List<int> Certain, LineRange? Doubtful) Find()
    {
        var foot = LastRows.FirstOrDefault(OpensFoot, data.Length);
        var head = RowsAtHead(foot);
        var doubt = foot < data.Length || content != TableContent.Measurements ? foot : LastRows.FirstOrDefault(MayOpenFoot, foot);
        return (
            [.. data[..head], .. Subtotals(head, foot), .. data[foot..]],
            doubt < foot ? new LineRange(At(doubt).Line, At(foot - 1).Lines.To) : null
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Row At(int k) => ref rows.ItemRef(data[k]);

    /// <summary>Its first text, wherever that stands.</summary>
    private ReadOnlySpan<char> Label(int k)
    {
        foreach (var cell in At(k).Cells)
        {
            if (cell.Kind == CellKind.Text)
                return At(k).Span(cell);
        }

        return [];
    }

    private StatisticName NameOf(int k) => StatisticNames.Of(Label(k));

    private bool LeadsWithLabel(int k) => At(k)[At(k).Lead].Kind == CellKind.Text;

    private bool HasNameForValue(int k) => LeadsWithLabel(k) && pattern.Places.Contains(At(k).Lead) && NameOf(k) != StatisticName.None;

    /// <summary>By the only gap near it, since some files have a gap after every row.</summary>
    private bool IsSetApart(int k) => FollowsGap(k) && !FollowsGap(k - 1) && !Enumerable.Range(k + 1, data.Length - k - 1).Any(FollowsGap);

    private bool FollowsGap(int k) => k > 0 && data[k] > data[k - 1] + 1;

    /// <summary>The rows above the foot all have a label where this has none, or have numbered labels where this has a word.</summary>
    private bool IsUnlike(int k, int foot)
    {
        if (!LeadsWithLabel(0))
            return false;
        var above = Enumerable.Range(0, foot);
        return LeadsWithLabel(k) ? !IsNumbered(k) && above.All(IsNumbered) : above.All(LeadsWithLabel);
    }

    private bool IsNumbered(int k) => Label(k).ContainsAnyInRange('0', '9');

    private bool IsCategory(int k) =>
        Enumerable.Range(0, k).Any(above => Label(above).Equals(Label(k), StringComparison.OrdinalIgnoreCase));

    private bool OpensFoot(int k)
    {
        var name = NameOf(k);
        bool Belongs(int below) => NameOf(below) != StatisticName.None || IsUnlike(below, k) || IsSetApart(k);
        if (!Enumerable.Range(k + 1, data.Length - k - 1).All(Belongs))
            return false;
        if (name == StatisticName.None)
            return IsUnnamedStatistic(k);
        var statistics = Statistics(0, k, k);
        if (HasNameForValue(k) || (k > 1 && (LeadsWithLabel(k) ? statistics.AreAnyStatistics : statistics.AreSumsOrMeans)))
            return true;

        // An array's length shows if a row is lost, and it has no other use for the doubt.
        return ClaimsToBeStatistic(k) && (content == TableContent.Array || statistics.BearOutName);
    }

    /// <summary>Two numbers or more must agree, and a row with a date is no statistic.</summary>
    private bool IsUnnamedStatistic(int k)
    {
        var isCheckable = k >= FewestRowsSummed && At(k).CountOf(CellKind.Number) >= 2 && At(k).CountOf(CellKind.Moment) == 0;
        if (!isCheckable || content != TableContent.Measurements)
            return false;
        if (IsUnlike(k, k) || (IsSetApart(k) && !IsNumbered(k)))
            return Statistics(0, k, k).AreSumsOrMeans;
        return k == data.Length - 1 && !IsNumbered(k) && Statistics(0, k, k).AreSumsOfPositives;
    }

    private bool ClaimsToBeStatistic(int k) =>
        LeadsWithLabel(k)
        && (NameOf(k) is StatisticName.Total or StatisticName.Mean || (NameOf(k) == StatisticName.Other && IsSetApart(k)))
        && !IsCategory(k);

    /// <summary>A last row whose numbers belie its name, or a last few that stand apart under labels of another kind.</summary>
    private bool MayOpenFoot(int k)
    {
        var below = Enumerable.Range(k, data.Length - k);
        if (ClaimsToBeStatistic(k) && below.All(each => NameOf(each) != StatisticName.None))
            return true;
        return k < data.Length - 1
            && IsSetApart(k)
            && 2 * k > data.Length
            && below.All(each => IsUnlike(each, k) && (Label(each).IsEmpty || !IsCategory(each)));
    }

    /// <summary>Some reports put the total or the mean first.</summary>
    private int RowsAtHead(int foot)
    {
        var named = Enumerable.Range(0, Math.Min(foot, MostRowsAtFoot)).TakeWhile(k => NameOf(k) != StatisticName.None).Count();
        return named > 0 && foot - named > 1 && Statistics(named, foot, 0).AreSumsOrMeans ? named : 0;
    }

    /// <summary>Totals and means inside the table, each of the rows since the last, and any further statistics below them.</summary>
    private IEnumerable<int> Subtotals(int from, int end)
    {
        var followsSubtotal = false;
        for (var k = from + 1; k < end; k++)
        {
            var name = At(k)[0].IsValue ? StatisticName.None : NameOf(k);
            if (name == StatisticName.None)
            {
                followsSubtotal = false;
                continue;
            }

            var opens = name != StatisticName.Other && k - from > 1 && Statistics(from, k, k).AreSumsOrMeans;
            followsSubtotal = followsSubtotal || opens || HasNameForValue(k);
            if (followsSubtotal)
                yield return data[k];
            from = followsSubtotal || name != StatisticName.Other ? k + 1 : from;
        }
    }

    private RowStatistics Statistics(int from, int to, int candidate) =>
        new(Enumerable.Range(from, to - from).Select(k => At(k)), At(candidate), NameOf(candidate), pattern.Places);
}
