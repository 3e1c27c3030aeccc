using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>Reads a line of the format's free form. No string is cut to the width of a fixed field.</summary>
internal static partial class FreeFormat
{
    public static IEnumerable<Card> Read(string file, long line, string text, bool hasExpressions) =>
        from piece in Pieces(text, hasExpressions)
        let strings = Strings().Matches(piece)
        let fields = strings.Select(match => match.Value.Trim('_')).ToList()
        select fields[0].Length > 2
            ? new Card(file, line, piece)
            : new Card(file, line, fields, hasExpressions && strings.Count > 3 ? piece[strings[3].Index..] : "");

    private static string[] Pieces(string text, bool hasExpressions) =>
        text.Split(hasExpressions ? ['$', '!'] : ['$'])[0]
            .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Each underscore is an empty string.</summary>
    [GeneratedRegex(@"[^\s_]+|_")]
    private static partial Regex Strings();
}
