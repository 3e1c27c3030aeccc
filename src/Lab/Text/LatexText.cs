using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Text;

/// <summary>Any text as LaTeX that pdflatex accepts with its default fonts, and that stays text.</summary>
internal static partial class LatexText
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private static readonly Dictionary<char, string> Symbols = new()
    {
        ['\\'] = @"\textbackslash{}",
        ['^'] = @"\textasciicircum{}",
        ['\u200B'] = @"\kern0pt{}",
        ['~'] = @"\textasciitilde{}",
        ['"'] = "''",
        ['<'] = "$<$",
        ['>'] = "$>$",
        ['|'] = "$|$",
        ['‖'] = @"$\|$",
        ['−'] = "$-$",
        ['–'] = "--",
        ['—'] = "---",
        ['≤'] = @"$\le$",
        ['≥'] = @"$\ge$",
        ['≠'] = @"$\ne$",
        ['×'] = @"$\times$",
        ['·'] = @"$\cdot$",
        ['ᵀ'] = @"$^\top$",
        ['⟨'] = @"$\langle$",
        ['⟩'] = @"$\rangle$",
        ['ß'] = @"\ss{}",
        ['ø'] = @"\o{}",
        ['ł'] = @"\l{}",
        ['Ł'] = @"\L{}",
        ['Ø'] = @"\O{}",
        ['æ'] = @"\ae{}",
        ['Æ'] = @"\AE{}",
        ['œ'] = @"\oe{}",
        ['Œ'] = @"\OE{}",
        ['ı'] = @"\i{}",
    };

    /// <summary>The accents of the Latin alphabets, each as the letters that carry it and those letters bare.</summary>
    private static readonly (char Command, string Accented, string Bare)[] Accents =
    [
        ('\'', "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź", "AEIOUYaeiouyCcLlNnRrSsZz"),
        ('`', "ÀÈÌÒÙàèìòù", "AEIOUaeiou"),
        ('^', "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "AEIOUaeiouCcGgHhJjSsWwYy"),
        ('"', "ÄËÏÖÜäëïöüÿŸ", "AEIOUaeiouyY"),
        ('~', "ÃÑÕãñõĨĩŨũ", "ANOanoIiUu"),
        ('v', "ČčĎďĚěĽľŇňŘřŠšŤťŽž", "CcDdEeLlNnRrSsTtZz"),
        ('c', "ÇçĢģĶķĻļŅņŖŗŞşŢţ", "CcGgKkLlNnRrSsTt"),
        ('r', "ÅåŮů", "AaUu"),
        ('H', "ŐőŰű", "OoUu"),
        ('u', "ĂăĔĕĞğĬĭŎŏŬŭ", "AaEeGgIiOoUu"),
        ('=', "ĀāĒēĪīŌōŪū", "AaEeIiOoUu"),
        ('.', "ĊċĖėĠġİŻż", "CcEeGgIZz"),
    ];

    public static string Escape(string text) => string.Concat(Ligature().Replace(text, "$&\u200B").EnumerateRunes().Select(Escape));

    /// <summary>The first of two characters that TeX would join into another.</summary>
    [GeneratedRegex("-(?=[-–—])|[–—](?=[-–—])|'(?=')|[`!?](?=`)")]
    private static partial Regex Ligature();

    private static string Escape(Rune rune)
    {
        var c = rune.IsBmp ? (char)rune.Value : '\uFFFD';
        if (Symbols.TryGetValue(c, out var symbol))
            return symbol;
        if (Greek.NameOf(c) is { } letter)
            return $@"$\{letter}$";
        if (Accents.FirstOrDefault(accent => accent.Accented.Contains(c)) is { Bare: not null } mark)
            return $@"\{mark.Command}{{{mark.Bare[mark.Accented.IndexOf(c)]}}}";
        return c switch
        {
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
            >= '₀' and <= '₉' => $"$_{c - '₀'}$",
            _ when Superscripts.Contains(c) => $"$^{Superscripts.IndexOf(c)}$",
            _ when char.IsControl(c) || char.IsWhiteSpace(c) => " ",
            _ => char.IsAscii(c) ? c.ToString() : string.Create(CultureInfo.InvariantCulture, $"[U+{rune.Value:X4}]"),
        };
    }

    /// <summary>Text in which a line can break inside a long word.</summary>
    public static string Breakable(string text) =>
        string.Join(
            ' ',
            text.Split(' ')
                .Select(word => word.Length <= 12 ? Escape(word) : string.Join("\\_\\allowbreak{}", word.Split('_').Select(Pieces)))
        );

    private static string Pieces(string word) =>
        word.Length <= 12
            ? Escape(word)
            : string.Join("\\allowbreak{}", word.EnumerateRunes().Chunk(4).Select(runes => Escape(string.Concat(runes))));
}
