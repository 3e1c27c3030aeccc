using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Tables;

/// <summary>What a row's label says that it is. Few data are called Total or Mean, but Max is a name, and SD a state.</summary>
internal enum StatisticName
{
    None,
    Total,
    Mean,
    Other,
}

internal static partial class StatisticNames
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>As in "Total:", "Mean (n = 6)" or "Sum of all".</summary>
    private const string Ending = @"(\W*|\s+(\(.*\)|values?|of .*))$";

    public static StatisticName Of(ReadOnlySpan<char> label) =>
        label is [] or [.., >= '0' and <= '9'] ? StatisticName.None
        : Total().IsMatch(label) ? StatisticName.Total
        : Mean().IsMatch(label) ? StatisticName.Mean
        : Other().IsMatch(label) ? StatisticName.Other
        : StatisticName.None;

    [GeneratedRegex(
        $"^(grand ?|sub-?)?(totals?|totale|totaal|sum|summe|summa|suma|somme|zwischensumme|gesamt|итого|合计|合計|总计|小计){Ending}",
        AnyCase
    )]
    private static partial Regex Total();

    [GeneratedRegex($"^(mean|average|avg|mittelwert|durchschnitt|moyenne|promedio|média|среднее|平均值?){Ending}", AnyCase)]
    private static partial Regex Mean();

    [GeneratedRegex(
        @"^(s\.?d|s\.?e\.?m?|st(d|andard)?\.? ?(dev(iation)?|err(or)?|abw(eichung)?)?|écart-type|var(iance)?|%?(cv|rsd)"
            + @"|min(imum)?|max(imum)?|median|range|count|n|(total|sum|mean|average) .*)\W*$",
        AnyCase
    )]
    private static partial Regex Other();
}
