using System.Text.RegularExpressions;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Tables;
using CgFunctional.Lab.Text;

namespace CgFunctional.Lab.Fits;

/// <summary>The names by which a formula can call a table's columns. The nearer a name is to a heading, the sooner it wins.</summary>
internal sealed partial class ColumnNames(Table table)
{
    private static readonly Func<string, string>[] Spellings = [heading => heading, Headings.WithoutUnit, WholeIdentifier, ShortIdentifier];

    private readonly ILookup<string, Column>[] bySpelling =
    [
        .. Spellings.Select(spell => table.Columns.ToLookup(column => AsTyped(spell(column.Heading)), StringComparer.OrdinalIgnoreCase)),
    ];

    public Table Table => table;

    /// <summary>With no header, or only pandas's numbers, the two columns of numbers are x and y.</summary>
    private bool IsPair =>
        table.Columns is [{ Kind: not ColumnKind.Text } first, { Kind: not ColumnKind.Text } second]
        && (table.Layout.Header is null || (first.Heading, second.Heading) is ("0", "1"));

    /// <summary>Every way to call the column with this heading.</summary>
    public static IEnumerable<string> Of(string heading) =>
        Spellings.Select(spell => AsTyped(spell(heading))).Where(name => name.Length > 0);

    /// <summary>A name as the lexer gives it.</summary>
    public static string AsTyped(string name) => Lexer.Spell(Typography.Plain(name));

    public static bool IsIdentifier(string text) => Identifier().IsMatch(text);

    /// <summary>The column with this name, in this case.</summary>
    public Column? Exactly(string name) => Find(name, StringComparison.Ordinal) ?? ByPosition(name);

    public Column? InAnyCase(string name) =>
        Exactly(name) ?? Find(name, StringComparison.OrdinalIgnoreCase) ?? ByPosition(name.ToLowerInvariant());

    /// <summary>A name in quotes or after an option can only be a column's, so its signs and spaces may differ too.</summary>
    public Column? Quoted(string name) => InAnyCase(AsTyped(name.Trim())) ?? InAnyCase(AsTyped(WholeIdentifier(name)));

    /// <summary>The shortest way to call a column.</summary>
    public string NameOf(Column column)
    {
        if (column.Heading.Length == 0)
            return IsPair ? (column.Number == 1 ? "x" : "y") : $"column{column.Number}";

        // In ln(k), the brackets hold no unit.
        var bare = Headings.WithoutUnit(column.Heading);
        var name = column.Heading.AsSpan(bare.Length) is ['(', ..] ? column.Heading : bare;
        return IsIdentifier(name) ? name : $"`{name}`";
    }

    public string List() => Names.Shorten(string.Join(", ", table.Columns.Take(100).Select(NameOf)), 200);

    public InputException Unknown(string name)
    {
        var hint = Names.Suggestion(name, table.Columns.Take(1000).Select(NameOf));
        var where = table.Layout.Header is { } header
            ? $"The header of {table.Name} is taken to be line {table.Layout.Grid.Rows[header.Row].Line} (--header names another), with"
            : $"No header was found in {table.Name} (--header names its line), so it has";
        return new InputException(
            $"Unknown column '{Names.Shorten(name)}'.{hint} {where}: {List()}. Any column can be named by its place, as column1."
        );
    }

    [GeneratedRegex(@"^[\p{L}_][\p{L}\p{Nd}_]*$")]
    private static partial Regex Identifier();

    /// <summary>A power, root, size or negative of one quantity, or its ratio to another of its kind: T², √t, -x or C/C0.</summary>
    [GeneratedRegex(@"^([-−√|].*|\w+[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+|(\w+) ?/ ?\2[\w₀]+)$")]
    private static partial Regex FunctionOfName();

    [GeneratedRegex(@"^column([1-9][0-9]{0,8})$")]
    private static partial Regex Position();

    /// <summary>Empty if the bare words would name another quantity, as T does for T².</summary>
    private static string WholeIdentifier(string heading)
    {
        var identifier = Headings.Identifier(heading);
        return FunctionOfName().IsMatch(heading) && !identifier.Contains('_') ? "" : identifier;
    }

    /// <summary>Without a unit, which may also follow a stroke, as in t/s.</summary>
    private static string ShortIdentifier(string heading)
    {
        var name = Headings.WithoutUnit(heading);
        return FunctionOfName().IsMatch(name) ? "" : Headings.Identifier(name.Split('/')[0]);
    }

    private Column? Find(string name, StringComparison comparison)
    {
        for (var tier = 0; tier < Spellings.Length && name.Length > 0; tier++)
        {
            var found = bySpelling[tier][name].Where(column => AsTyped(Spellings[tier](column.Heading)).Equals(name, comparison)).ToList();
            if (found is [var first, var second, ..])
                throw Twice(name, first, second);
            if (found is [var only])
                return only;
        }

        return null;
    }

    private InputException Twice(string name, Column first, Column second)
    {
        string Way(Column column) => first.Heading == second.Heading ? $"column{column.Number}" : $"`{column.Title}`";
        return new InputException(
            $"{table.Name}: columns {first.Number} and {second.Number} are both called '{Names.Shorten(name)}'. Write {Way(first)} or {Way(second)}."
        );
    }

    private Column? ByPosition(string name)
    {
        if (name is "x" or "y" && IsPair)
            return table.Columns[name == "x" ? 0 : 1];
        var position = Position().Match(name);
        return position.Success ? table.Columns.ElementAtOrDefault(int.Parse(position.Groups[1].ValueSpan, provider: null) - 1) : null;
    }
}
