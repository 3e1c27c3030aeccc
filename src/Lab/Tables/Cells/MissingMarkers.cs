using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Tables;

/// <summary>What spreadsheets, statistics packages, laboratories and people write where there is no value.</summary>
internal static partial class MissingMarkers
{
    private const int Longest = 16;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words = new HashSet<string>(
        @"NA N/A N.A. <NA> NaN -NaN NaT NULL \N None missing - -- --- – — . .. : ? ND N.D. N/D BDL BLQ BQL LOD LOQ #N/A #NA #NV #N/D #N/B".Split(
            ' '
        ),
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool Contains(ReadOnlySpan<char> text) =>
        text.Length <= Longest && (Words.Contains(text) || (text is ['#' or '<' or '>' or '≤' or '≥', ..] && ErrorOrLimit().IsMatch(text)));

    /// <summary>A spreadsheet's error in any language, or a value past a limit of detection.</summary>
    [GeneratedRegex(@"^(#[¡¿]?[\p{Lu}/0_]+[!?]|[<>≤≥]=? ?(\p{Lu}{2,4}|[0-9]*[.,]?[0-9]+))$")]
    private static partial Regex ErrorOrLimit();
}
