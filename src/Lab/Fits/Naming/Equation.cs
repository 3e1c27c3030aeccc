using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Fits;

/// <summary>One side of an equation. A column that it names is a symbol which no other name can equal, in any case.</summary>
internal sealed record Side(Source Source, Syntax Syntax)
{
    /// <summary>In the order of their first use.</summary>
    public IEnumerable<string> Names => Syntax.SelfAndDescendants().OfType<NameSyntax>().Select(name => name.Name).Distinct();

    public static string SymbolOf(Column column) => FormattableString.Invariant($"`{column.Number}");

    public static Column? ColumnOf(string symbol, Table table) =>
        symbol is ['`', ..] ? table.Columns[int.Parse(symbol.AsSpan(1), provider: null) - 1] : null;

    public ImmutableArray<Column> Columns(Table table) => [.. Names.Select(name => ColumnOf(name, table)).OfType<Column>()];

    /// <summary>Makes symbols of the names for which there is a column.</summary>
    public Side Bind(Func<string, Column?> columnOf) =>
        this with
        {
            Syntax = Syntax.Rewrite(node =>
                node is NameSyntax name && columnOf(name.Name) is { } column ? name with { Name = SymbolOf(column) } : null
            ),
        };

    /// <summary>With each column under its heading, for print.</summary>
    public Syntax Shown(ColumnNames columns) =>
        Syntax.Rewrite(node =>
            node is NameSyntax name && ColumnOf(name.Name, columns.Table) is { } column
                ? name with
                {
                    Name = Lab.Names.Shorten(columns.NameOf(column).Trim('`')),
                }
                : null
        );
}

/// <summary>"COLUMN = MODEL", parsed. Only the headings that are quoted, or are no plain names, are bound yet.</summary>
internal sealed record Equation(Side Response, Side Model, ImmutableArray<Mention> Mentions)
{
    public static Equation Parse(string text, ColumnNames columns)
    {
        if (text.Length > Parser.MaxLength)
            throw new InputException($"The model has {text.Length:N0} characters; the limit on length is {Parser.MaxLength:N0}.");
        var mentions = Fits.Mentions.In(text, columns);
        bool IsEquals(int at) => text[at] is '=' or '~' && !mentions.Exists(mention => mention.Start <= at && at < mention.End);
        var sign = Enumerable.Range(0, text.Length).FirstOrDefault(IsEquals);
        if (text.AsSpan(0, sign).TrimEnd() is [] or [.., '<' or '>'])
            throw new InputException($"Write the model as COLUMN = FORMULA, such as \"y = a*exp(-k*t) + c\".");
        return new Equation(SideOf("left side", text, ..sign, mentions), SideOf("model", text, (sign + 1).., mentions), [.. mentions]);
    }

    private static Side SideOf(string role, string equation, Range range, List<Mention> mentions)
    {
        var text = equation[range].TrimStart();
        var start = range.End.GetOffset(equation.Length) - text.Length;
        var source = new Source(role, text.TrimEnd())
        {
            VerbatimNames = mentions.ToDictionary(
                mention => mention.Start - start,
                mention => (mention.Length, mention.Column is { } column ? Side.SymbolOf(column) : ColumnNames.AsTyped(mention.Name))
            ),
        };
        return new Side(source, Parser.Parse(source));
    }
}
