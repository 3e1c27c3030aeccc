using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Tables;

/// <summary>
/// Finds the rows that hold statistics of the rows above. A label alone is weak evidence, since Max is a name and Average a grade, so
/// the place of the row and its arithmetic count too.
/// </summary>
internal sealed partial class Summaries(ImmutableArray<Row> rows, List<int> data, RowPattern pattern, TableContent content)
{
    /// <summary>With fewer rows above it, a row is too likely to be their sum or mean by chance.</summary>
    private const int FewestRowsSummed = 3;

    private const int MostRowsAtFoot = 12;

    public static IEnumerable<int> Find(ImmutableArray<Row> rows, LineRole[] roles, RowPattern pattern, TableContent content)
    {
        List<int> data = new(roles.Length);
        for (var index = 0; index < roles.Length; index++)
        {
            if (roles[index] == LineRole.Data)
                data.Add(index);
        }

        var summaries = new Summaries(rows, data, pattern, content);
        var foot = summaries.StartOfFoot();
        return [.. summaries.Subtotals(foot), .. data[foot..]];
    }

    [GeneratedRegex(
        @"^(grand ?|sub-?)?(totals?|totale|totaal|sum|summe|summa|suma|somme|zwischensumme|gesamt|итого|合计|合計|总计|小计|Σ"
            + @"|mean|average|avg|mittelwert|durchschnitt|moyenne|promedio|média|среднее|平均值?)(\b\W*|\s+(\(.*\)|values?|of .*))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalOrMean();

    [GeneratedRegex(
        @"^(s\.?d|s\.?e\.?m?|st(d|andard)?\.? ?(dev(iation)?|err(or)?)?|stabw|var(iance)?|%?(cv|rsd)|min(imum)?|max(imum)?|median|range|count|n)\W*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OtherStatistic();

    private static ReadOnlySpan<char> Label(in Row row) => row[row.Lead].Kind == CellKind.Text ? row.Span(row.Lead) : [];

    private static bool HasWord(in Row row) => Label(row) is [.., not (>= '0' and <= '9')] label && (TotalOrMean().IsMatch(label) || OtherStatistic().IsMatch(label));

    private Row At(int k) => rows[data[k]];

    private bool IsSetApart(int k) => k > 0 && data[k] > data[k - 1] + 1;

    private bool HasWordForValue(int k) => HasWord(At(k)) && pattern.Places.Contains(At(k).Lead);

    /// <summary>Where the statistics below the last row of data begin.</summary>
    private int StartOfFoot()
    {
        var least = Math.Max(1, data.Count - MostRowsAtFoot);
        var words = data.Count;
        while (words > least && HasWord(At(words - 1)) && !(words < data.Count && IsSetApart(words)))
            words--;
        var start = Enumerable.Range(words, data.Count - words).FirstOrDefault(OpensFoot, data.Count);
        var apart = Enumerable.Range(least, Math.Max(0, start - least)).LastOrDefault(IsSetApart, start);
        if (apart < start && OpensFootApart(apart))
            return apart;
        return start > FewestRowsSummed && IsUnlabelledTotal(start - 1) ? start - 1 : start;
    }

    /// <summary>Of a row among the last, whose label names a statistic.</summary>
    private bool OpensFoot(int k)
    {
        if (HasWordForValue(k) || Statistics(0, k, At(k)).AnyMatchesAll)
            return true;
        var label = Label(At(k)).ToString();
        var isCategory = data.Take(k).Any(index => Label(rows[index]).Equals(label, StringComparison.OrdinalIgnoreCase));
        return !isCategory && (TotalOrMean().IsMatch(label) || (IsSetApart(k) && !IsSetApart(k - 1)));
    }

    /// <summary>Of the first row of a last few that stand apart, with any labels or none.</summary>
    private bool OpensFootApart(int k)
    {
        if (HasWord(At(k)))
            return OpensFoot(k);
        return IsCheckable(k) && !IsSetApart(k - 1) && Statistics(0, k, At(k)) is { AreSums: true } or { AreMeans: true };
    }

    /// <summary>The sum of the rows above in every column, or their mean where a label is lacking.</summary>
    private bool IsUnlabelledTotal(int k)
    {
        var lacksLabel = pattern.HasLabels && At(k).Lead > At(k - 1).Lead;
        var hasPlainLabel = pattern.HasLabels && !Label(At(k)).ContainsAnyInRange('0', '9');
        if (!IsCheckable(k) || !(lacksLabel || hasPlainLabel || !pattern.HasLabels))
            return false;
        var statistics = Statistics(0, k, At(k));
        return statistics.AreSums || (lacksLabel && statistics.AreMeans);
    }

    private bool IsCheckable(int k) => content == TableContent.Measurements && k >= FewestRowsSummed && pattern.ValuesIn(At(k)) >= 2;

    /// <summary>Totals and means inside the table, each of the rows since the last, and any further statistics below them.</summary>
    private IEnumerable<int> Subtotals(int end)
    {
        var from = 0;
        var followsSubtotal = false;
        for (var k = 1; k < end; k++)
        {
            if (At(k)[0].IsValue || !HasWord(At(k)))
            {
                followsSubtotal = false;
                continue;
            }

            var opens = TotalOrMean().IsMatch(Label(At(k))) && k - from >= 2 && Statistics(from, k, At(k)).AnyMatchesAll;
            followsSubtotal = followsSubtotal || opens || HasWordForValue(k);
            from = k + 1;
            if (followsSubtotal)
                yield return data[k];
        }
    }

    private RowStatistics Statistics(int from, int to, Row candidate) =>
        new(Enumerable.Range(from, to - from).Select(At), candidate, pattern.Places);
}
