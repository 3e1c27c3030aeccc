namespace CgFunctional.Lab.Text;

/// <summary>Undoes what a word processor or a PDF does to signs, digits and spaces.</summary>
internal static class Typography
{
    /// <summary>One character for one, so that columns still count what the user typed.</summary>
    public static string Plain(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    '−' or '–' or '—' or '‐' or '‑' => '-',
                    '×' or '·' or '⋅' or '∙' or '∗' => '*',
                    '÷' or '∕' => '/',
                    '⩽' or '≦' => '≤',
                    '⩾' or '≧' => '≥',
                    '【' => '[',
                    '】' => ']',
                    >= '！' and <= '～' => (char)(c - '！' + '!'),
                    >= '₀' and <= '₉' => (char)(c - '₀' + '0'),
                    '\u200B' or '\uFEFF' or '\u2060' => ' ',
                    _ => char.IsWhiteSpace(c) ? ' ' : c,
                }
            )
        );
}
