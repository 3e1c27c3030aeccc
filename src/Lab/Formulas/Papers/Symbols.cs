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
    private const int MostDecorations = 4;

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
        var isTwoLetters = name.Length == 2 && !isKnown(name) && isKnown(name[..1]) && isKnown(name[1..]);
        if (isTwoLetters && scanner.Sees("_") && scanner.At - column == 1)
        {
            name = name[..1];
            scanner.At -= 1;
        }

        // A label may stand before the subscript or after it.
        name = Labelled(scanner, name);
        if (scanner.Take(Index(), mayFollowSpace: false) is { } index)
            return new IndexedSyntax(column, Labelled(scanner, name), OffsetOf(index));
        if (scanner.Take(Suffix(), mayFollowSpace: false) is { } suffix)
        {
            if (name is "g" or "d" or "y" or "s" or "x" && suffix.Value[0] == '_')
                throw scanner.Error($"{name} can be indexed only by k, k-1, k+1 and the like", column);
            name = Suffixed(name, suffix, isKnown);
        }

        return new NameSyntax(column, Labelled(scanner, name));
    }

    private static int OffsetOf(Match index)
    {
        var digits = Typography.Plain(index.Groups["by"].Value);
        var size = digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);
        return index.Groups["sign"].Value is "+" or "₊" ? size : -size;
    }

    /// <summary>A paper's f_0 is f at the start, which the plain language's f0 is not.</summary>
    private static string Suffixed(string name, Match suffix, Func<string, bool> isKnown)
    {
        var text = Typography.Plain(suffix.Groups["text"].Value);
        if (name == "f" && text == "0" && suffix.Value[0] == '_')
            return "ffirst";
        return isKnown($"{name}_{text}") ? $"{name}_{text}" : name + text;
    }

    private static string? Letter(Scanner scanner, int depth = 0)
    {
        var from = scanner.At;
        var name =
            depth < MostDecorations && scanner.Take(Decoration()) is { } decoration ? Decorated(scanner, decoration, depth) : Bare(scanner);
        if (name is null)
            scanner.At = from;
        return name;
    }

    /// <summary>A font changes nothing, and an accent joins the name: \bar y is ybar.</summary>
    private static string? Decorated(Scanner scanner, Match decoration, int depth)
    {
        var isGroup = scanner.Take("{");
        if (Letter(scanner, depth + 1) is not { } inner || (isGroup && !scanner.Take("}")))
            return null;
        var accent = decoration.Groups["accent"].Value;
        return inner + accent.Replace("wide", "", StringComparison.Ordinal).Replace("overline", "bar", StringComparison.Ordinal);
    }

    /// <summary>A word, a Greek letter, or a command that names one or a function.</summary>
    private static string? Bare(Scanner scanner)
    {
        if (scanner.Take(Word()) is not { } word)
            return null;
        var command = word.Groups["command"];
        var name = command.Success ? command.Value.Replace("var", "", StringComparison.Ordinal) : word.Value;
        if (command.Success && Greek.LetterOf(name) is null && !PaperParser.IsFunction(name))
            return null;
        return Greek.NameOf(name[0]) is { } spelt ? spelt + name[1..] : name;
    }

    /// <summary>The name with any superscript that is part of it. On β that may name a built-in rule.</summary>
    private static string Labelled(Scanner scanner, string name)
    {
        var from = scanner.At;
        if (scanner.Take(Star(), mayFollowSpace: false) is not null)
            return name + "star";
        if (name == "beta" && scanner.Take(Superscript(), mayFollowSpace: false) is { } label && RuleNamedBy(label) is { } rule)
            return rule;
        scanner.At = from;
        return name;
    }

    /// <summary>Null for a superscript that is a power.</summary>
    private static string? RuleNamedBy(Match label)
    {
        var text = string.Concat(Markup().Replace(label.Value, "").Where(c => c is not (' ' or '^' or '{' or '}')));
        if (text.All(c => char.IsAsciiDigit(c) || c is '.' or '-' or '/'))
            return null;
        if (RuleCatalogue.Find(text).Case is not Rule rule)
            return $"beta_{string.Concat(text.Where(char.IsLetterOrDigit))}";
        return text.Contains('-') ? rule.Name : text.ToLowerInvariant();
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
