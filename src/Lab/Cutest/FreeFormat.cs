using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Cutest;

/// <summary>Turns a line of the format's free form into fixed cards.</summary>
internal static partial class FreeFormat
{
    public static IEnumerable<string> Translate(string line, bool hasExpressions) =>
        from piece in line.Split('$')[0].Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        let strings = Strings().Matches(piece).Select(match => match.Value.Trim('_')).ToList()
        select strings[0].Length > 2 ? piece : Fixed(strings, hasExpressions && strings[0] is not ("R" or "R+"));

    private static string Fixed(List<string> strings, bool hasExpression)
    {
        string Field(int index, int width) => (strings.ElementAtOrDefault(index) ?? "").PadRight(width)[..width];
        var start = $" {Field(0, 2)} {Field(1, 10)}{Field(2, 10)}";
        return hasExpression ? start + Field(3, 41) : $"{start}{Field(3, 12)}   {Field(4, 10)}{Field(5, 12)}";
    }

    /// <summary>Each underscore is an empty string.</summary>
    [GeneratedRegex(@"[^\s_]+|_")]
    private static partial Regex Strings();
}
