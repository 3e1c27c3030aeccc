using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Fits;

/// <summary>A stretch of an equation that is one name, though the grammar would not take it for one.</summary>
/// <param name="Start">Where it starts.</param>
/// <param name="Length">With any quotes.</param>
/// <param name="Name">Without them.</param>
/// <param name="Column">Null for a plain name in quotes that is no column's.</param>
internal sealed record Mention(int Start, int Length, string Name, Column? Column)
{
    public int End => Start + Length;

    /// <summary>Without the table, it would have been read as arithmetic.</summary>
    public bool IsLikeFormula => Length == Name.Length && Mentions.Looseness(Name) > 0;
}

/// <summary>Finds the headings in an equation: any in quotes, and those such as C/C0 or Sepal.Length that are spelt out exactly.</summary>
internal static class Mentions
{
    public const string Quotes = "`\"'";

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    public static List<Mention> In(string text, ColumnNames columns)
    {
        var irregular = columns
            .Table.Columns.SelectMany(column => new[] { column.Heading, Headings.WithoutUnit(column.Heading) })
            .Where(heading => heading.Length > 0 && !ColumnNames.IsIdentifier(heading) && text.Contains(heading, StringComparison.Ordinal))
            .Distinct()
            .OrderByDescending(heading => heading.Length)
            .ToList();
        List<Mention> mentions = [];
        for (var at = 0; at < text.Length; at++)
        {
            if ((QuotedAt(text, at, columns) ?? SpeltAt(text, at, irregular, columns)) is not { } mention)
                continue;
            mentions.Add(mention);
            at = mention.End - 1;
        }

        return mentions;
    }

    /// <summary>
    /// How loosely a heading's weakest operator binds: 3 for a sum, 2 for a product, 1 for a power, and 0 if it has none.
    /// </summary>
    public static int Looseness(string heading)
    {
        var name = Headings.WithoutUnit(heading).AsSpan();
        return name.ContainsAny("+-−") ? 3
            : name.ContainsAny("*/") ? 2
            : name.ContainsAny("^" + Superscripts) ? 1
            : 0;
    }

    private static Mention? QuotedAt(string text, int at, ColumnNames columns)
    {
        var close = Quotes.Contains(text[at]) ? text.IndexOf(text[at], at + 1) : -1;
        if (close < 0)
            return null;
        var name = text[(at + 1)..close];
        var column = columns.Quoted(name);
        return column is not null || ColumnNames.IsIdentifier(name)
            ? new Mention(at, close + 1 - at, name, column)
            : throw columns.Unknown(name);
    }

    private static Mention? SpeltAt(string text, int at, List<string> headings, ColumnNames columns)
    {
        if (at > 0 && ContinuesName(text[at - 1]))
            return null;
        var heading = headings.Find(each =>
            text.AsSpan(at).StartsWith(each) && EndsThere(text, at + each.Length) && IsName(text, at, each)
        );
        if (heading is null)
            return null;
        RequireWhole(text, at, heading);
        return new Mention(at, heading.Length, heading, columns.Exactly(ColumnNames.AsTyped(heading)));
    }

    private static bool ContinuesName(char c) => char.IsLetterOrDigit(c) || c is '_' or '.';

    private static bool EndsThere(string text, int end) => end == text.Length || !(ContinuesName(text[end]) || text[end] is '\'' or '(');

    /// <summary>A heading with no letter, such as 260, is a number unless it is the whole left side.</summary>
    private static bool IsName(string text, int at, string heading) =>
        heading.Any(char.IsLetter)
        || (text.AsSpan(0, at).IsWhiteSpace() && text.AsSpan(at + heading.Length).TrimStart() is ['=' or '~', ..]);

    /// <summary>In a/C/C0 or C/C0^2, arithmetic would not take C/C0 as one piece, so it is not clear that the column is meant.</summary>
    private static void RequireWhole(string text, int at, string heading)
    {
        var before = text.AsSpan(0, at).TrimEnd();
        var after = text.AsSpan(at + heading.Length).TrimStart();
        var isRaised = after is ['^', ..] or ['*', '*', ..] || (!after.IsEmpty && Superscripts.Contains(after[0]));
        var isExponent = before is [.., '^'] or [.., '*', '*'];
        var isTorn = Looseness(heading) switch
        {
            3 => isRaised || isExponent || before is [.., '*' or '/' or '-'] || after is ['*' or '/', ..],
            2 => isRaised || isExponent || before is [.., '/'],
            1 => isRaised,
            _ => false,
        };
        if (!isTorn)
            return;
        var shown = Names.Shorten(heading);
        throw new InputException(
            $"'{shown}' is ambiguous here. Write `{shown}` in backquotes for the column of that name, or put in a space or brackets for the formula."
        );
    }
}
