using System.Collections.Immutable;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Fits;

/// <summary>An equation such as y = a*exp(-k*t), bound to a file's columns. Its other names are the parameters.</summary>
internal sealed partial record FitProblem(
    string Response,
    Syntax Syntax,
    ModelFormula Model,
    ImmutableArray<string> Parameters,
    ImmutableArray<string> Predictors
)
{
    public const int MostParameters = 200;

    public required double[] Observed { get; init; }

    public required double[][] Columns { get; init; }

    public double[]? Sigmas { get; init; }

    /// <summary>Rows left out for a missing value.</summary>
    public int Missing { get; init; }

    /// <summary>The headings of the response and the predictors, with their units.</summary>
    public required ImmutableArray<string> Labels { get; init; }

    public DataTable Table => new(Columns);

    /// <param name="file">The data.</param>
    /// <param name="equation">A column, or a formula in columns; an equals sign; and the model.</param>
    /// <param name="declared">Names that are known to be parameters, since they were given a start.</param>
    /// <param name="sigma">The column of standard deviations, if any.</param>
    /// <param name="constants">Names with a given value.</param>
    public static FitProblem Read(TextFile file, string equation, ImmutableArray<string> declared, string? sigma, Parameters constants)
    {
        var sides = Quoted().Replace(equation, name => DataFile.Identifier(name.Value)).Split(['=', '~'], 2);
        if (sides is not [var left, var right] || string.IsNullOrWhiteSpace(left) || left.TrimEnd()[^1] is '<' or '>')
            throw new InputException($"Write the model as COLUMN = FORMULA, such as \"y = a*exp(-k*t) + c\".");
        (Source Source, Syntax Syntax, string[] Names) Parse(string role, string text) =>
            new Source(role, text.Trim()) is var source && Parser.Parse(source) is var syntax
                ? (
                    source,
                    syntax,
                    [
                        .. syntax
                            .SelfAndDescendants()
                            .OfType<NameSyntax>()
                            .Select(name => name.Name)
                            .Where(name => !Names.Same(name, "pi") && constants.Use(name) is null)
                            .Distinct(),
                    ]
                )
                : default;
        var response = Parse("left side", left);
        var model = Parse("model", right);
        var data = new DataFile(file, [.. response.Names, .. model.Names.Except(declared)]);
        string[] known = [.. data.Headings.Select(DataFile.NameOf).Where(name => name.Length > 0)];
        int? Find(string name) => data.Find(name) ?? known.Where(other => Lexer.Spell(other) == name).Select(data.Find).FirstOrDefault();
        int Column(string name) => Find(name) ?? throw Names.Unknown("column", name, known);
        int[] measured = [.. response.Names.Select(Column)];

        // A name in another case is the column too, unless the model also spells that column exactly.
        bool IsColumn(string name) =>
            Find(name) is { } column
            && (
                known.Contains(name)
                || (!declared.Contains(name) && !measured.Contains(column) && !model.Names.Contains(DataFile.NameOf(data.Headings[column])))
            );
        ImmutableArray<string> predictors = [.. model.Names.Where(IsColumn)];
        ImmutableArray<string> parameters = [.. model.Names.Except(predictors)];
        int[] used = [.. measured, .. predictors.Select(Column), .. sigma is null ? (int[])[] : [Column(DataFile.Identifier(sigma))]];
        RequireNoSlip(parameters.Except(declared), [.. data.Headings.Where((_, i) => !used.Contains(i)).Select(DataFile.NameOf)]);
        if (measured.Length == 0 || predictors.IsEmpty)
        {
            throw new InputException(
                $"The {(measured.Length == 0 ? "left side" : "model")} names no column. The columns are: {Names.Shorten(string.Join(", ", known), 200)}."
            );
        }

        if (parameters.Length is 0 or > MostParameters)
        {
            throw new InputException(
                $"The model has {parameters.Length} parameters, and needs from 1 to {MostParameters}. Every name that is not a column is one."
            );
        }

        if (declared.Except(parameters).FirstOrDefault() is { } stranger)
        {
            throw predictors.Contains(stranger)
                ? new InputException($"'{stranger}' is a column, so it takes no start.")
                : Names.Unknown("parameter", stranger, parameters);
        }

        var (columns, lines, missing) = data.Read(used);
        var transform = new ModelFormula(response.Source, response.Syntax, constants, [], [.. response.Names]);
        var observed = response.Syntax is NameSyntax ? columns[0] : [.. lines.Select((_, i) => transform.At([], k => columns[k][i]).Value)];
        if (lines.Length == 0)
            throw new InputException($"{data.Name} has no row with all of its values.");
        if (Array.FindIndex(observed, value => !double.IsFinite(value)) is var undefined and >= 0)
            throw new InputException($"{data.Name}, line {lines[undefined]}: {left.Trim()} has no value there.");
        if (sigma is not null && Array.FindIndex(columns[^1], value => !(value > 0)) is var bad and >= 0)
            throw new InputException($"{data.Name}, line {lines[bad]}, column {used[^1] + 1}: a standard deviation must be positive.");
        return new FitProblem(
            left.Trim(),
            model.Syntax,
            new ModelFormula(model.Source, model.Syntax, constants, parameters, predictors),
            parameters,
            predictors
        )
        {
            Observed = observed,
            Columns = columns[measured.Length..(measured.Length + predictors.Length)],
            Sigmas = sigma is null ? null : columns[^1],
            Missing = missing,
            Labels =
            [
                response.Syntax is NameSyntax ? data.Headings[measured[0]] : left.Trim(),
                .. predictors.Select(name => data.Headings[Column(name)]),
            ],
        };
    }

    /// <summary>At most so many rows, spread evenly but not in step with any period in the data.</summary>
    public FitProblem Thinned(int most)
    {
        var stride = (double)Observed.Length / most;
        double[] Thin(double[] all) =>
            stride <= 1 ? all : [.. Enumerable.Range(0, most).Select(i => all[(int)(stride * (i + i * 0.6180339887 % 1))])];
        return this with { Observed = Thin(Observed), Columns = [.. Columns.Select(Thin)], Sigmas = Sigmas is null ? null : Thin(Sigmas) };
    }

    public double Predict(IEnumerable<double> p, int row) => Model.At([.. p.Select(value => (Real)value)], k => Columns[k][row]).Value;

    /// <summary>
    /// Fits from a start. A robust loss with no scale of its own gets its usual multiple of the residuals' median deviation, which is
    /// estimated along with the fit.
    /// </summary>
    public (FitResult Fit, Loss Loss) Solve(
        ImmutableArray<double> start,
        FitOptions options,
        Func<double, Loss>? robust,
        CancellationToken cancellation
    )
    {
        options = options with { Sigmas = Sigmas, Names = Parameters };
        var fit = Cg.Fit(Model.At, Table, Observed, start.AsSpan(), options, cancellation);
        var sample = Thinned(20_000);
        for (var (round, scale) = (0, 0.0); robust is not null && round < 20 && fit.Succeeded; round++)
        {
            var x = fit.X;
            double[] sizes = [.. sample.Observed.Select((y, i) => Math.Abs(y - sample.Predict(x, i)) / (sample.Sigmas?[i] ?? 1)).Order()];

            // Half of a normal sample lies within 0.6745 deviations.
            var deviation = sizes[sizes.Length / 2] / 0.6745;
            if (Math.Abs(deviation - scale) <= 1e-3 * deviation || deviation == 0)
                break;
            options = options with { Loss = robust(scale = deviation) };
            fit = Cg.Fit(Model.At, Table, Observed, x.AsSpan(), options, cancellation);
        }

        return (fit, options.Loss);
    }

    /// <summary>A parameter that reads like a column which the model does not use is more likely a slip.</summary>
    private static void RequireNoSlip(IEnumerable<string> parameters, string[] unused)
    {
        foreach (var name in parameters)
        {
            bool IsLike(string column) =>
                column.Length > 1
                && name.Length > 1
                && Math.Max(column.Length, name.Length) > 2
                && (
                    Names.Suggestion(name, [column]).Length > 0
                    || (name.Length > 2 && column.StartsWith(name, StringComparison.OrdinalIgnoreCase))
                    || column.Split('_').Contains(name, StringComparer.OrdinalIgnoreCase)
                );
            if (unused.FirstOrDefault(IsLike) is { } meant)
            {
                throw new InputException(
                    $"'{name}' is not a column. Did you mean '{meant}'? If it is a parameter, give it a start, as in --x0 \"{name}=1\"."
                );
            }
        }
    }

    [GeneratedRegex("`[^`]*`|\"[^\"]*\"|'[^']*'")]
    private static partial Regex Quoted();
}
