using System.Globalization;
using System.Text;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Reports;

/// <summary>Any text as LaTeX that pdflatex accepts with its default fonts, and that stays text.</summary>
internal static class LatexText
{
    private static readonly Dictionary<char, string> Symbols = new()
    {
        ['\\'] = @"\textbackslash{}",
        ['^'] = @"\textasciicircum{}",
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
    };

    /// <summary>The accents of the Latin alphabets, each as the letters that carry it and those letters bare.</summary>
    private static readonly (char Command, string Accented, string Bare)[] Accents =
    [
        ('\'', "áéíóúýćńśźÁÉÍÓÚ", "aeiouycnszAEIOU"),
        ('`', "àèìòùÀÈ", "aeiouAE"),
        ('^', "âêîôûÂÊÔ", "aeiouAEO"),
        ('"', "äëïöüÄÖÜ", "aeiouAOU"),
        ('~', "ãñõÑ", "anoN"),
        ('v', "čěřšžČŠŽ", "cerszCSZ"),
        ('c', "çÇ", "cC"),
        ('r', "åÅ", "aA"),
    ];

    public static string Escape(string text) => string.Concat(text.EnumerateRunes().Select(Escape));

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
            _ when "⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(c) is var digit and >= 0 => $"$^{digit}$",
            _ when char.IsControl(c) || char.IsWhiteSpace(c) => " ",
            _ => char.IsAscii(c) ? c.ToString() : string.Create(CultureInfo.InvariantCulture, $"[U+{rune.Value:X4}]"),
        };
    }
}
