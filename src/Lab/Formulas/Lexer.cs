using System.Globalization;
using CgFunctional.Lab.Text;
using CgFunctional.Pure;

namespace CgFunctional.Lab.Formulas;

internal enum TokenKind
{
    Number,
    Name,
    Symbol,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Column);

/// <summary>Splits a formula into tokens, reading the typography of papers as the plain characters it stands for.</summary>
internal static class Lexer
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private static readonly string[] Symbols =
    [
        "**",
        "<=",
        ">=",
        "==",
        "!=",
        "..",
        "+",
        "-",
        "*",
        "/",
        "^",
        "(",
        ")",
        "[",
        "]",
        ",",
        "<",
        ">",
        "=",
        "≤",
        "≥",
        "≠",
    ];

    /// <summary>The spelling of a Greek letter that has one in the language.</summary>
    public static string Spell(string name) =>
        name.Length == 0
            ? name
            : name[0] switch
            {
                'α' => "alpha" + name[1..],
                'β' => "beta" + name[1..],
                'μ' or 'µ' => "mu" + name[1..],
                'π' => "pi" + name[1..],
                _ => name,
            };

    public static List<Token> Split(Source source)
    {
        var text = Typography.Plain(source.Text);
        List<Token> tokens = [];
        var at = 0;
        while (at < text.Length)
            at = text[at] == ' ' ? at + 1 : AddToken(tokens, text, at, source);
        tokens.Add(new Token(TokenKind.End, "", text.Length + 1));
        return tokens;
    }

    /// <summary>Returns where it ends. A superscript is two tokens, ^ and a number.</summary>
    private static int AddToken(List<Token> tokens, string text, int start, Source source)
    {
        var c = text[start];
        var column = start + 1;
        if (source.VerbatimNames?.TryGetValue(start, out var verbatim) == true)
            return Add(TokenKind.Name, start + verbatim.Length, _ => verbatim.Name);
        if (char.IsAsciiDigit(c) || (c == '.' && char.IsAsciiDigit(Peek(text, start + 1))))
            return Add(TokenKind.Number, EndOfNumber(text, start), number => number);
        if (char.IsLetter(c) || c == '_')
            return Add(TokenKind.Name, EndOfName(text, start), Spell);
        if (Superscripts.Contains(c))
        {
            tokens.Add(new Token(TokenKind.Symbol, "^", column));
            return Add(TokenKind.Number, Skip(text, start, Superscripts.Contains), Lowered);
        }

        var symbol = SymbolAt(text.AsSpan(start)) ?? throw source.Error(column, $"unexpected character {Describe(c)}{Hint(c)}");
        return Add(TokenKind.Symbol, start + symbol.Length, UsualSpelling);

        int Add(TokenKind kind, int end, Func<string, string> spelling)
        {
            tokens.Add(new Token(kind, spelling(text[start..end]), column));
            return end;
        }
    }

    /// <summary>Superscript digits as ordinary ones.</summary>
    public static string Lowered(string digits) => string.Concat(digits.Select(digit => (char)('0' + Superscripts.IndexOf(digit))));

    private static string UsualSpelling(string symbol) =>
        symbol switch
        {
            "**" => "^",
            "≤" => "<=",
            "≥" => ">=",
            "≠" => "!=",
            _ => symbol,
        };

    private static string Hint(char unexpected) => unexpected is '|' or '‖' ? "; write abs(...) or norm(...)" : "";

    private static string? SymbolAt(ReadOnlySpan<char> rest)
    {
        foreach (var symbol in Symbols)
        {
            if (symbol[0] == rest[0] && rest.StartsWith(symbol))
                return symbol;
        }

        return null;
    }

    private static string Describe(char c) =>
        char.IsControl(c) || char.IsSurrogate(c) ? "U+" + ((int)c).ToString("X4", CultureInfo.InvariantCulture) : $"'{c}'";

    private static char Peek(string text, int at) => at < text.Length ? text[at] : '\0';

    private static int Skip(string text, int at, Func<char, bool> belongs)
    {
        while (at < text.Length && belongs(text[at]))
            at++;
        return at;
    }

    private static int EndOfNumber(string text, int at)
    {
        at = Skip(text, at, char.IsAsciiDigit);
        if (Peek(text, at) == '.' && Peek(text, at + 1) != '.')
            at = Skip(text, at + 1, char.IsAsciiDigit);
        var digits = at + (Peek(text, at + 1) is '+' or '-' ? 2 : 1);
        return Peek(text, at) is 'e' or 'E' && char.IsAsciiDigit(Peek(text, digits)) ? Skip(text, digits, char.IsAsciiDigit) : at;
    }

    /// <summary>The plus of a rule such as prp+ belongs to its name where no operand can follow.</summary>
    private static int EndOfName(string text, int start)
    {
        var end = Skip(text, start, c => char.IsLetterOrDigit(c) || c == '_');
        var dangling = Peek(text, end) == '+' && "\0),*/^<>=≤≥+".Contains(Peek(text, Skip(text, end + 1, c => c == ' ')));
        return dangling && RuleCatalogue.Find(text[start..(end + 1)]).IsSome ? end + 1 : end;
    }
}
