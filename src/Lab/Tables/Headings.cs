using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Tables;

/// <summary>The parts of a heading.</summary>
internal static partial class Headings
{
    /// <summary>"Time (s)", "Time [s]" and "Time, s" are Time.</summary>
    public static string WithoutUnit(string heading) =>
        heading.AsSpan().IndexOfAny("([,（【") switch
        {
            > 0 and var start when heading[start] == ',' || heading[^1] is ')' or ']' or '）' or '】' => heading[..start].TrimEnd(),
            _ => heading,
        };

    /// <summary>Its words, joined by underscores.</summary>
    public static string Identifier(string heading) => string.Join('_', Word().Matches(heading).Select(word => word.Value));

    [GeneratedRegex(@"[\p{L}\p{Nd}_]+")]
    private static partial Regex Word();
}
