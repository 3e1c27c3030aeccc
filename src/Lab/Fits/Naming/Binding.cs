using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Fits;

/// <summary>An equation in which each name means one thing: a column, a constant or a parameter.</summary>
/// <param name="Response">The left side.</param>
/// <param name="Model">The right side.</param>
/// <param name="Parameters">In the order of their first use.</param>
/// <param name="Notes">Each choice that the user might not expect, in words.</param>
internal sealed record Binding(Side Response, Side Model, ImmutableArray<string> Parameters, ImmutableArray<string> Notes);

/// <summary>Gives the names of an equation their meanings. A heading that is spelt exactly wins over all else.</summary>
/// <param name="columns">The table's names.</param>
/// <param name="declared">Names that are known to be parameters, since they were given a start.</param>
/// <param name="constants">Names with a given value.</param>
/// <param name="deviations">The column that --sigma uses.</param>
internal sealed class Binder(ColumnNames columns, ImmutableArray<string> declared, Parameters constants, Column? deviations)
{
    /// <summary>A shorter name is a symbol, whose case is part of its meaning: c is not C.</summary>
    private const int ShortestWord = 3;

    private Table Table => columns.Table;

    public Binding Bind(string text)
    {
        var equation = Equation.Parse(text, columns);
        var response = equation.Response.Bind(ColumnOnLeft);
        var exact = equation.Model.Bind(columns.Exactly);
        var otherCases = OtherCases(exact, response);
        var meant = otherCases.Where(each => IsMeantAsColumn(each.Key, exact, otherCases)).ToDictionary();
        var model = exact.Bind(meant.GetValueOrDefault);
        var binding = new Binding(response, model, [.. FreeNames(model)], [.. Notes(equation, otherCases, meant)]);
        Require(binding);
        return binding;
    }

    private bool IsConstant(string name) => Names.Same(name, "pi") || constants.Values.ContainsKey(name);

    private IEnumerable<string> FreeNames(Side side) => side.Names.Where(name => name is not ['`', ..] && !IsConstant(name));

    private HashSet<Column?> Used(Side model, Side response) => [.. model.Columns(Table), .. response.Columns(Table), deviations];

    /// <summary>The left side has no parameters, so there a name in any case is a column.</summary>
    private Column? ColumnOnLeft(string name)
    {
        if (name is ['`', ..])
            return null;
        return columns.Exactly(name) ?? (IsConstant(name) ? null : columns.InAnyCase(name) ?? throw columns.Unknown(name));
    }

    /// <summary>The names that differ only in case from a column which the equation does not otherwise use.</summary>
    private Dictionary<string, Column> OtherCases(Side model, Side response)
    {
        var used = Used(model, response);
        Dictionary<string, Column> found = [];
        foreach (var name in FreeNames(model).Except(declared).Take(FitProblem.MostParameters))
        {
            if (columns.InAnyCase(name) is { } column && !used.Contains(column))
                found[name] = column;
        }

        return found;
    }

    /// <summary>
    /// It is, if it makes no sense as a parameter: the model would have no data, or could not tell it from the other parameters.
    /// </summary>
    private bool IsMeantAsColumn(string name, Side exact, Dictionary<string, Column> otherCases)
    {
        var model = exact.Bind(other => other == name ? null : otherCases.GetValueOrDefault(other));
        var predictors = model.Columns(Table);
        if (predictors.IsEmpty)
            return true;
        ImmutableArray<string> parameters = [.. FreeNames(model).Where(other => other != name).Take(FitProblem.MostParameters), name];
        var formula = new ModelFormula(
            model.Source,
            model.Syntax,
            new Parameters(constants.Values),
            parameters,
            [.. predictors.Select(Side.SymbolOf)]
        );
        if (Redundancy.OfLastParameter(formula, parameters.Length, predictors.Length))
            return true;
        if (name.Length < ShortestWord)
            return false;
        var heading = columns.NameOf(otherCases[name]);
        throw new InputException(
            $"'{name}' is ambiguous. Write {heading} for the column, or give the parameter a start, as in --x0 \"{name}=1\"."
        );
    }

    private IEnumerable<string> Notes(Equation equation, Dictionary<string, Column> otherCases, Dictionary<string, Column> meant)
    {
        foreach (var mention in equation.Mentions.Where(mention => mention.IsLikeFormula))
            yield return $"{Names.Shorten(mention.Name)} is the column of that name, and not a formula.";
        foreach (
            var name in equation
                .Model.Names.Concat(equation.Response.Names)
                .Where(name => IsConstant(name) && columns.Exactly(name) is not null)
        )
        {
            yield return $"{name} is the column of that name, and not a constant.";
        }

        foreach (var (name, column) in otherCases)
        {
            yield return meant.ContainsKey(name)
                ? $"{name} is taken for the column {column.Title}."
                : $"{name} is a parameter, and not the column {column.Title}.";
        }
    }

    private void Require(Binding binding)
    {
        var (response, model, parameters, _) = binding;
        var used = Used(model, response);
        Slips.RequireNone(parameters.Except(declared), [.. Table.Columns.Where(column => !used.Contains(column))], columns);
        if (response.Columns(Table).IsEmpty || model.Columns(Table).IsEmpty)
        {
            var side = response.Columns(Table).IsEmpty ? "left side" : "model";
            throw new InputException($"The {side} names no column. The columns are: {columns.List()}.");
        }

        if (parameters.Length is 0 or > FitProblem.MostParameters)
        {
            throw new InputException(
                $"The model has {parameters.Length} parameters, and needs from 1 to {FitProblem.MostParameters}. Every name that is not a column is one."
            );
        }

        if (declared.Except(parameters).FirstOrDefault() is { } stranger)
        {
            throw columns.Exactly(stranger) is not null
                ? new InputException($"'{stranger}' is a column, so it takes no start. Give the parameter another name.")
                : Names.Unknown("parameter", stranger, parameters);
        }
    }
}
