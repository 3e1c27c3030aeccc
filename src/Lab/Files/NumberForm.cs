using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Files;

/// <summary>What one number's spelling says about its file's decimal mark.</summary>
/// <param name="Mark">The point or comma that must be the decimal mark, or '\0' if the number does not tell.</param>
/// <param name="Doubt">The point or comma in a number such as 1,234, which is either a decimal mark or a thousands separator.</param>
internal readonly partial record struct NumberForm(char Mark, char Doubt)
{
    public static char Other(char mark) => mark == '.' ? ',' : '.';

    public static NumberForm Of(ReadOnlySpan<char> text)
    {
        var last = text.LastIndexOfAny('.', ',');
        return last < 0 ? default
            : Doubtful().IsMatch(text) ? new NumberForm(default, text[last])
            : new NumberForm(text.Count(text[last]) > 1 ? Other(text[last]) : text[last], default);
    }

    public static bool IsGrouped(ReadOnlySpan<char> text) => Grouped().IsMatch(text);

    /// <summary>Reads a finite number. <paramref name="mark"/> is the file's decimal mark, which settles a doubt.</summary>
    public static bool TryParse(string text, char mark, out double value)
    {
        mark = Of(text).Mark is var own and not '\0' ? own : mark;
        if (text.Length > 4 && IsGrouped(text))
            text = string.Concat(text.Where(c => char.IsAsciiDigit(c) || c == mark || c is '-' or '−'));
        return Numbers.TryParse(text.Replace(',', '.'), out value);
    }

    [GeneratedRegex(@"^[-−+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(@"^[-−+]?[1-9][0-9]{0,2}([.,\s'’])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
