using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Text;

namespace CgFunctional.Lab.Formulas;

/// <summary>A start as users type it: "x=1, y=2", or "-1.2, 1" to be repeated, or nothing.</summary>
internal sealed record StartPoint(ImmutableArray<string> Names, ImmutableArray<double> Values)
{
    public static StartPoint Parse(string? text) => Parse(text, "the start (--x0)", Numbers.Parse);

    /// <summary>Other values for the variables are written in the same way.</summary>
    public static StartPoint Parse(string? text, string what, Func<string, string, double> number)
    {
        if (string.IsNullOrWhiteSpace(text))
            return new StartPoint([], []);
        text = Typography.Plain(text).Trim().TrimStart('(', '[').TrimEnd(')', ']');

        // Between semicolons a comma can only be a decimal one.
        var separator =
            text.Contains(';') ? ';'
            : text.Contains(',') || text.Contains(" =") || text.Contains("= ") ? ','
            : ' ';
        var items = text.Split(separator, StringSplitOptions.TrimEntries | (separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : 0))
            .Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries))
            .ToList();
        ImmutableArray<string> names = [.. items.Where(item => item.Length == 2).Select(item => Lexer.Spell(item[0]))];
        if (!names.IsEmpty && names.Length != items.Count)
        {
            throw new InputException($"In {what} '{Lab.Names.Shorten(text)}', name every value or none. A decimal point is written '.'.");
        }

        if (
            names.FirstOrDefault(name =>
                name.Length == 0 || !name.All(c => char.IsLetterOrDigit(c) || c == '_') || char.IsDigit(name[0])
            ) is
            { } bad
        )
        {
            throw new InputException($"In {what}, '{Lab.Names.Shorten(bad)}' is not a variable's name. For x[i], give the values alone.");
        }

        if (names.GroupBy(name => name, StringComparer.Ordinal).FirstOrDefault(group => group.Count() > 1) is { } twice)
            throw new InputException($"In {what}, '{Lab.Names.Shorten(twice.Key)}' is given twice.");
        return new StartPoint(names, [.. items.Select(item => number(item[^1].Replace(',', '.'), what))]);
    }
}
