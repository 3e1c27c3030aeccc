using System.Globalization;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Text;
using CgFunctional.Pure;

namespace CgFunctional.Lab.Formulas.Papers;

/// <summary>A letter with the index of a step, before it is known which step is the new one.</summary>
/// <param name="Column">Where it stands.</param>
/// <param name="Name">Its letter, a built-in rule's name, or a defined one.</param>
/// <param name="Offset">Its index less k.</param>
internal sealed record IndexedSyntax(int Column, string Name, int Offset) : Syntax(Column, []);

/// <summary>Reads a letter with its font, accent, index and label: \mathbf{g}_{k-1}, \bar y_k, \beta_k^{PRP}, μ₁.</summary>
internal static partial class Symbols
{
    public static bool IsNext(Scanner scanner)
    {
        var from = scanner.At;
        var found = Letter(scanner) is not null;
        scanner.At = from;
        return found;
    }

    /// <param name="scanner">Where it stands.</param>
    /// <param name="isKnown">Whether a name means anything, so that letters set side by side can be told from one name.</param>
    public static Syntax Read(Scanner scanner, Func<string, bool> isKnown)
    {
        var column = scanner.Column;
        var name = Letter(scanner) ?? throw scanner.Unexpected("a number, a name or a bracket");
        if (!isKnown(name) && name.Length == 2 && isKnown(name[..1]) && isKnown(name[1..]) && scanner.Sees("_") && scanner.At - column == 1)
        {
            name = name[..1];
            scanner.At -= 1;
        }

        var star = Label(scanner, ref name);
        name += star;
        int? offset = null;
        if (scanner.Take(Index(), mayFollowSpace: false) is { } index)
        {
            var digits = Typography.Plain(index.Groups["by"].Value);
            offset =
                digits.Length == 0
                    ? 0
                    : (index.Groups["sign"].Value is "+" or "₊" ? 1 : -1) * int.Parse(digits, CultureInfo.InvariantCulture);
        }
        else if (scanner.Take(Suffix(), mayFollowSpace: false) is { } suffix)
        {
            var text = Typography.Plain(suffix.Groups["text"].Value);
            if (name is "g" or "d" or "y" or "s" or "x" && suffix.Value[0] == '_')
                throw scanner.Error($"{name} can be indexed only by k, k-1, k+1 and the like", column);
            name =
                (name, text) is ("f", "0") && suffix.Value[0] == '_' ? "ffirst"
                : isKnown($"{name}_{text}") ? $"{name}_{text}"
                : name + text;
        }

        var label = Label(scanner, ref name);
        return offset is { } by ? new IndexedSyntax(column, name + label, by) : new NameSyntax(column, name + label);
    }

    private static string? Letter(Scanner scanner, int depth = 0)
    {
        var from = scanner.At;
        if (depth < 4 && scanner.Take(Decoration()) is { } decoration)
        {
            var isGroup = scanner.Take("{");
            if (Letter(scanner, depth + 1) is { } inner && (!isGroup || scanner.Take("}")))
            {
                return inner
                    + decoration
                        .Groups["accent"]
                        .Value.Replace("wide", "", StringComparison.Ordinal)
                        .Replace("overline", "bar", StringComparison.Ordinal);
            }
        }
        else if (scanner.Take(Word()) is { } word)
        {
            var name = word.Groups["command"].Success
                ? word.Groups["command"].Value.Replace("var", "", StringComparison.Ordinal)
                : word.Value;
            if (!word.Groups["command"].Success || Greek.LetterOf(name) is not null || PaperParser.IsFunction(name))
                return Greek.NameOf(name[0]) is { } spelt ? spelt + name[1..] : name;
        }

        scanner.At = from;
        return null;
    }

    /// <summary>A superscript that is part of the name. On β it may name a built-in rule.</summary>
    private static string Label(Scanner scanner, ref string name)
    {
        var from = scanner.At;
        if (scanner.Take(Star(), mayFollowSpace: false) is not null)
            return "star";
        if (name == "beta" && scanner.Take(Superscript(), mayFollowSpace: false) is { } label)
        {
            var text = string.Concat(Markup().Replace(label.Value, "").Where(c => c is not (' ' or '^' or '{' or '}')));
            if (!text.All(c => char.IsAsciiDigit(c) || c is '.' or '-' or '/'))
            {
                name = RuleCatalogue.Find(text).Case is Rule rule
                    ? text.ToLowerInvariant().Contains('-')
                        ? rule.Name
                        : text.ToLowerInvariant()
                    : $"beta_{string.Concat(text.Where(char.IsLetterOrDigit))}";
                return "";
            }
        }

        scanner.At = from;
        return "";
    }

    [GeneratedRegex(
        @"\G\\(?:(?<accent>bar|overline|(?:wide)?tilde|(?:wide)?hat)|mathbf|boldsymbol|bm|vec|mathrm|mathit|text|operatorname)(?![a-zA-Z])"
    )]
    private static partial Regex Decoration();

    [GeneratedRegex(
        @"\G(?:\\(?<command>[a-zA-Z]+)|[α-ωΑ-Ωµϵϑϕϱ][0-9]*|[a-zA-Z][a-zA-Z0-9]*(?:\+(?<=(?i:prp|hz|dk|dl|rmil)\+)(?=\s*(?:[),*/]|\z)))?)"
    )]
    private static partial Regex Word();

    [GeneratedRegex(@"\G(?:\s*_\s*(?:[kijn]|[{(]\s*[kijn]\s*(?:(?<sign>[-+])\s*(?<by>\d)\s*)?[})])|ₖ(?:(?<sign>[₋₊])(?<by>[₀-₉]))?)")]
    private static partial Regex Index();

    [GeneratedRegex(
        @"\G(?:_(?<text>\d)|_(?<text>[a-zA-Z]+)|_\{\s*(?:\\(?:text|mathrm)\{(?<text>\w+)\}|\\?(?<text>\w+))\s*\}|_\\(?<text>min|max)|(?<text>[₀-₉]+))"
    )]
    private static partial Regex Suffix();

    [GeneratedRegex(@"\G\^(?:\*|\\ast|\\star|\{\s*(?:\*|\\ast|\\star)\s*\})")]
    private static partial Regex Star();

    [GeneratedRegex(@"\G\^(?:\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|[A-Z][A-Za-z]*\+?|\\(?:text|mathrm)\{[^{}]*\})")]
    private static partial Regex Superscript();

    [GeneratedRegex(@"\\[a-zA-Z]+")]
    private static partial Regex Markup();
}
