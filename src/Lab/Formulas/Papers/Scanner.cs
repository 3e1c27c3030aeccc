using System.Text.RegularExpressions;
using CgFunctional.Lab.Text;

namespace CgFunctional.Lab.Formulas.Papers;

/// <summary>A place in a formula as a paper writes it. It passes over whatever only affects how the formula looks.</summary>
internal sealed partial class Scanner(Source source)
{
    /// <summary>One character for one, so that columns still count what the user typed. A middle dot keeps its own meaning.</summary>
    private readonly string text = string.Concat(
        source.Text.Select(c =>
            c switch
            {
                '·' or '⋅' or '∙' or '•' => '·',
                '∥' => '‖',
                '∣' => '|',
                '′' or '’' => '\'',
                '⊤' or 'ᵀ' or 'ᵗ' => 'ᵀ',
                '〈' or '〈' => '⟨',
                '〉' or '〉' => '⟩',
                >= '₀' and <= '₉' => c,
                _ => Typography.Plain(c.ToString())[0],
            }
        )
    );

    public int At { get; set; }

    public int Column => Skip() + 1;

    public bool HasEnded => Ending().IsMatch(text, Skip());

    public InputException Error(FormattableString complaint, int? column = null) => source.Error(column ?? Column, complaint);

    public InputException Unexpected(string wanted) =>
        Error(
            $"expected {wanted}, but {(Skip() == text.Length ? "the formula ends" : $"found '{Names.Shorten(Piece().Match(text, At).Value)}'")}"
        );

    /// <summary>Takes the first of these that comes next. A command matches only as a whole word.</summary>
    public bool Take(params ReadOnlySpan<string> choices)
    {
        Skip();
        foreach (var choice in choices)
        {
            var end = At + choice.Length;
            if (
                text.AsSpan(At).StartsWith(choice, StringComparison.Ordinal)
                && !(choice.Length > 1 && char.IsAsciiLetter(choice[^1]) && end < text.Length && char.IsAsciiLetter(text[end]))
            )
            {
                At = end;
                return true;
            }
        }

        return false;
    }

    public bool Sees(params ReadOnlySpan<string> choices)
    {
        var from = At;
        var found = Take(choices);
        At = from;
        return found;
    }

    public void Expect(params ReadOnlySpan<string> choices)
    {
        if (!Take(choices))
            throw Unexpected($"'{choices[0]}'");
    }

    /// <summary>Takes what a pattern that begins with \G matches next.</summary>
    public Match? Take(Regex pattern, bool mayFollowSpace = true)
    {
        var match = pattern.Match(text, mayFollowSpace ? Skip() : At);
        if (match.Success)
            At = match.Index + match.Length;
        return match.Success ? match : null;
    }

    public bool Sees(Regex pattern) => pattern.IsMatch(text, Looks().Match(text, At).Length + At);

    private int Skip() => At += Looks().Match(text, At).Length;

    [GeneratedRegex(
        @"\G(?:[\s$~]|\\[,;:! \[\]()]|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lrm]?|displaystyle|textstyle|allowbreak|nonumber|notag|limits)(?![a-zA-Z])|\\(?:begin|end)\{(?:equation|displaymath)\*?\}|\\(?:tag|label)\*?\{[^{}]*\})*"
    )]
    private static partial Regex Looks();

    /// <summary>A sentence's punctuation, and an equation's number.</summary>
    [GeneratedRegex(
        @"\G[,.;。]?(?:[\s$]|\\[,; \])]|\\q?quad\s*\(\s*[\d.]+\s*\)|\\q?quad|\\(?:tag|label)\*?\{[^{}]*\}|\\end\{(?:equation|displaymath)\*?\})*\z"
    )]
    private static partial Regex Ending();

    [GeneratedRegex(@"\G(?:\\[a-zA-Z]+|.)", RegexOptions.Singleline)]
    private static partial Regex Piece();
}
