using System.Collections.Immutable;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Fits;

/// <summary>What a fit needs of a file: the columns that its equation names.</summary>
/// <param name="equation">A column, or a formula in columns; an equals sign; and the model.</param>
/// <param name="declared">Names that are known to be parameters, since they were given a start.</param>
/// <param name="sigma">The column of standard deviations, if any.</param>
/// <param name="constants">Names with a given value.</param>
internal sealed partial class FitData(string equation, ImmutableArray<string> declared, string? sigma, Parameters constants)
    : TableNeed<FitProblem>
{
    public const int MaxBytes = 256 << 20;

    private readonly HashSet<string> words = new(
        Word().Matches(equation).SelectMany(word => Spellings(word.Groups["name"].Value.Trim())),
        StringComparer.OrdinalIgnoreCase
    );

    private readonly Dictionary<Table, ColumnNames> namesByTable = [];

    public override TableContent Content => TableContent.Measurements;

    public FitProblem Read(TextFile file, TableOptions options) => TableReader.Read(file, options, this);

    public override bool Knows(string heading) =>
        ColumnNames
            .Of(heading)
            .Any(name => words.Contains(name) || (IsSpeltOut(name) && equation.Contains(name, StringComparison.Ordinal)));

    public override InputException? Objection(Table table)
    {
        if (table.Layout.Header is { Fit: HeaderFit.Misfit })
            return table.Misalignment;
        try
        {
            Bind(NamesOf(table));
            return table.Misalignment;
        }
        catch (InputException objection)
        {
            return objection;
        }
    }

    public override IEnumerable<Column> ColumnsUsed(Table table) => Bind(NamesOf(table)).Used;

    public override FitProblem Take(Table table)
    {
        var names = NamesOf(table);
        var (binding, used) = Bind(names);
        var (response, model, parameters, notes) = binding;
        var measured = response.Columns(table);
        var predictors = model.Columns(table);
        var rows = CompleteRows.Of(table, used, measured);
        if (rows.Lines.Length == 0)
            throw NoRow(table, rows.Account);
        string Label(Column column) => column.Heading.Length > 0 ? column.Heading : names.NameOf(column);
        var responseLabel = response.Syntax is NameSyntax ? Label(measured[0]) : response.Source.Text;
        return new FitProblem(
            response.Source.Text,
            response.Shown(names).Join(Pure.Ground.Op.Equal, model.Shown(names)),
            new ModelFormula(model.Source, model.Syntax, constants, parameters, [.. predictors.Select(Side.SymbolOf)]),
            parameters
        )
        {
            Observed = Observed(response, measured, rows),
            Columns = rows.Values[measured.Length..(measured.Length + predictors.Length)],
            Sigmas = sigma is null ? null : Sigmas(rows, used[^1]),
            Missing = rows.Missing,
            Labels = [responseLabel, .. predictors.Select(Label)],
            Account = rows.Account with { Notes = [.. rows.Account.Notes, .. notes.Distinct()] },
        };
    }

    /// <summary>The whole left side, anything in quotes, or a plain name.</summary>
    [GeneratedRegex(
        """^\s*(?<name>[0-9.]+)\s*(?=[=~])|`(?<name>[^`]*)`|"(?<name>[^"]*)"|'(?<name>[^']*)'|(?<name>[\p{L}_][\p{L}\p{N}_]*)"""
    )]
    private static partial Regex Word();

    /// <summary>A header has lost any # or % at its start, as a comment's mark.</summary>
    private static string[] Spellings(string name) => [ColumnNames.AsTyped(name), ColumnNames.AsTyped(name.TrimStart('#', '%', ' '))];

    private static bool IsSpeltOut(string name) => !ColumnNames.IsIdentifier(name) && name.Any(char.IsLetter);

    private static InputException NoRow(Table table, TableAccount account)
    {
        var hint = account.Sheet is null ? "" : " A formula has a value only once a spreadsheet program has saved it.";
        return new InputException($"{table.Name} has no row with all of its values. {string.Join(' ', account.LeftOutSentences())}{hint}");
    }

    private static double[] Sigmas(CompleteRows rows, Column column)
    {
        var bad = Array.FindIndex(rows.Values[^1], value => !(value > 0));
        return bad < 0
            ? rows.Values[^1]
            : throw new InputException(
                $"{column.Table.Name}, line {rows.Lines[bad]}, column {column.Number}: a standard deviation must be positive."
            );
    }

    private ColumnNames NamesOf(Table table) =>
        namesByTable.TryGetValue(table, out var names) ? names : namesByTable[table] = new ColumnNames(table);

    /// <summary>The columns in use are the response's, the model's, and last the deviations.</summary>
    private (Binding Binding, ImmutableArray<Column> Used) Bind(ColumnNames names)
    {
        var deviations = sigma is null
            ? null
            : names.Quoted(sigma) ?? names.Quoted(sigma.Trim([.. Mentions.Quotes])) ?? throw names.Unknown(sigma);
        var binding = new Binder(names, declared, constants, deviations).Bind(equation);
        ImmutableArray<Column> used = [.. binding.Response.Columns(names.Table), .. binding.Model.Columns(names.Table)];
        return (binding, deviations is null ? used : used.Add(deviations));
    }

    private double[] Observed(Side response, ImmutableArray<Column> measured, CompleteRows rows)
    {
        if (response.Syntax is NameSyntax)
            return rows.Values[0];
        var transform = new ModelFormula(response.Source, response.Syntax, constants, [], [.. measured.Select(Side.SymbolOf)]);
        double[] observed = [.. rows.Lines.Select((_, i) => transform.At([], k => rows.Values[k][i]).Value)];
        var undefined = Array.FindIndex(observed, value => !double.IsFinite(value));
        return undefined < 0
            ? observed
            : throw new InputException(
                $"{measured[0].Table.Name}, line {rows.Lines[undefined]}: {response.Source.Text} has no value there."
            );
    }
}
