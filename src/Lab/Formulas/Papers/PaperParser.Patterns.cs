using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Formulas.Papers;

// The many ways in which papers spell each token.
internal sealed partial class PaperParser
{
    [GeneratedRegex(@"\G(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"\G[0-9]")]
    private static partial Regex Digit();

    [GeneratedRegex(@"\G[⁰¹²³⁴⁵⁶⁷⁸⁹]+")]
    private static partial Regex Superscripts();

    [GeneratedRegex(@"\G(?:[(\[{|‖⟨√∇]|\\[{|]|\\(?:[dtc]?frac|sqrt|l?[vV]ert|mid|parallel|norm|langle|nabla|begin)(?![a-zA-Z]))")]
    private static partial Regex Opening();

    [GeneratedRegex(
        @"\G(?:\.?'|\^?ᵀ|\^\s*(?:[Tt']|\\(?:top|intercal|prime)(?![a-zA-Z])|\\(?:mathrm|text|mathsf)\s*\{\s*T\s*\}|\{\s*\\?!?\s*(?:[Tt']|\\(?:top|intercal|prime)|\\(?:rm|sf)\s*T|\\(?:mathrm|text|mathsf|textrm|mathit)\s*(?:\{\s*T\s*\}|T))\s*\}))"
    )]
    private static partial Regex Transpose();

    [GeneratedRegex(@"\G[_^](?:\+(?![\d\w(])|\{\+\})")]
    private static partial Regex PositivePart();

    [GeneratedRegex(@"\G(?:_2|_\{2\}|₂)")]
    private static partial Regex TwoNorm();

    /// <summary>(x_k), (x_{k+1}) or (x_k + \alpha_k d_k).</summary>
    [GeneratedRegex(
        @"\G\(\s*x_(?<index>k|\{\s*k\s*(?<by>[-+]\s*\d)?\s*\})(?<step>\s*\+\s*(?:\\alpha|α)(?:_\k<index>)?\s*d_\k<index>)?\s*(?:\\right)?\)"
    )]
    private static partial Regex AtPoint();

    [GeneratedRegex(@"\G(?:and\b|&&|\\(?:wedge|land)\b|∧|,?\s*(?:\\q?quad\s*)?\\(?:text|mbox|mathrm)\s*\{\s*and\s*\}(?:\s*\\q?quad)?)")]
    private static partial Regex AndWord();

    [GeneratedRegex(@"\G(?:or\b|\\(?:vee|lor)\b|∨|\\(?:text|mbox|mathrm)\s*\{\s*or\s*\})")]
    private static partial Regex OrWord();

    [GeneratedRegex(@"\G(?:\\(?:text|mbox|mathrm)\s*\{\s*)?(?:if\b(?!\()|otherwise|else\b)")]
    private static partial Regex Prose();

    [GeneratedRegex(
        @"\G-\s*g_\{?[01k]\}?\s*,?\s*&[^\\]*?(?:\\(?:text|mbox|mathrm)\s*\{[^{}]*\}[^\\]*?|\\[ ,;]\s*)*k\s*=\s*[01]\s*[,;]?\s*\\\\"
    )]
    private static partial Regex StartRow();

    [GeneratedRegex(@"\G,?\s*(?:&|\\q?quad)\s*(?:\\(?:text|mbox|mathrm)\s*\{\s*(?:if|for|when)\s*\}|if\b(?!\())?")]
    private static partial Regex Separator();

    [GeneratedRegex(@"\Gk\s*(?:>=?|≥|\\geq?(?:slant)?)\s*[012](?!\d)")]
    private static partial Regex LaterSteps();

    [GeneratedRegex(@"\G(?:\\(?:text|mbox|mathrm)\s*\{\s*(?:otherwise|else)\s*[.,]?\s*\}|otherwise|else)")]
    private static partial Regex Otherwise();

    [GeneratedRegex(@"\G[,.;]?\s*(?:\\\\)?")]
    private static partial Regex RowEnd();
}
