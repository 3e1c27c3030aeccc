using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Claims;

/// <summary>A rule as a file holds it: by its formulas or, for a lambda, by what it returned at each step.</summary>
internal sealed record StoredRule(
    string Name,
    Dictionary<string, double> Parameters,
    string? Beta = null,
    string? Direction = null,
    ImmutableArray<StoredTurn>? Recorded = null
);

/// <summary>β and the coefficients of g, d and y that a lambda returned, and a bound on the error of each.</summary>
internal sealed record StoredTurn(ImmutableArray<double> Values, ImmutableArray<double> Errors);

internal sealed record StoredClaim(string Id, string Statement, Dictionary<string, double> Parameters);

internal sealed record StoredHypothesis(StepKind Steps, double C1, double C2, string? Given = null);

internal sealed record StoredFunction(ImmutableArray<double> Curvatures, ImmutableArray<Ridge> Ridges);

internal sealed record StoredMinimum(ImmutableArray<double> X, double Value);

/// <summary>The value and gradient at the start and after each step, of a function with Convexity ≤ Hessian ≤ Lipschitz.</summary>
internal sealed record StoredTable(
    double Lipschitz,
    double Convexity,
    ImmutableArray<double> Values,
    ImmutableArray<ImmutableArray<double>> Gradients,
    StoredMinimum? Minimum = null
);

/// <summary>
/// What makes a quadratic's gradient a monotone map: the entries below the diagonal of a skew matrix to add, row by row. And the relaxation
/// of the projection steps on it.
/// </summary>
internal sealed record StoredMap(ImmutableArray<double> Skew, double Relaxation);

/// <summary>A start and steps, on a function or through a table.</summary>
internal sealed record StoredRun(
    ImmutableArray<double> Start,
    ImmutableArray<double> Alphas,
    StoredFunction? Function = null,
    StoredTable? Table = null,
    StoredMap? Map = null
);

/// <summary>
/// It holds only inputs, each meaning its exact decimal; a replay computes all else. Version 2 adds a table in place of the function,
/// a given condition, backtracking, earlier vectors, and a rule without β. Version 3 adds projection steps on a map.
/// </summary>
internal sealed record CounterexampleFile(
    string Format,
    int Version,
    StoredClaim Claim,
    StoredRule Rule,
    StoredHypothesis Hypothesis,
    ImmutableArray<double> Start,
    ImmutableArray<double> Alphas,
    StoredFunction? Function = null,
    StoredTable? Table = null,
    StoredMap? Map = null
)
{
    public const string FormatName = "cgf-counterexample";
    public const int CurrentVersion = 3;
    public const int MaxBytes = 1 << 20;

    public const int MostSteps = 64;

    private const int MostVariables = 32;
    private const int MostRidges = 8;

    /// <summary>It is written in the earliest version that can hold it.</summary>
    public static CounterexampleFile Of(string id, Setting setting, StoredRun run)
    {
        var (rule, hypothesis, statement) = setting;
        return new CounterexampleFile(
            FormatName,
            run.Table is null
                && statement.Given is null
                && rule.HasBeta
                && rule.Context is null
                && statement.Tape.Recalled.Length == 0
                && hypothesis.Kind != StepKind.Backtracking
                && run.Map is null
                    ? 1
                : run.Map is null ? 2
                : 3,
            new StoredClaim(id, statement.Text, statement.Parameters.ToDictionary(p => p.Name, p => p.Value)),
            new StoredRule(rule.Name, rule.Parameters.ToDictionary(p => p.Name, p => p.Value), rule.Formula, rule.DirectionFormula),
            new StoredHypothesis(hypothesis.Kind, hypothesis.C1, hypothesis.C2, statement.Given),
            run.Start,
            run.Alphas,
            run.Function,
            run.Table,
            run.Map
        );
    }

    public static CounterexampleFile Parse(string json, string name) =>
        JsonFile.Parse<CounterexampleFile>(json, name, FormatName, CurrentVersion) is var file && file.Defect() is { } defect
            ? throw new InputException($"'{name}' is damaged: {defect}.")
            : file;

    private static bool AreNumbers(ImmutableArray<double> values, int count) =>
        !values.IsDefault && values.Length == count && values.All(double.IsFinite);

    public string? Defect()
    {
        var n = Start.Length;
        bool IsSound(Ridge? ridge) =>
            ridge is not null
            && Enum.IsDefined(ridge.Kind)
            && double.IsFinite(ridge.Weight)
            && ridge.Forms.Length == Ridge.FormCount(ridge.Kind)
            && ridge.Forms.All(form => AreNumbers(form, n + 1));
        bool IsRecorded(StoredTurn? turn) =>
            turn is not null && AreNumbers(turn.Values, 4) && AreNumbers(turn.Errors, 4) && turn.Errors.All(error => error >= 0);
        bool IsComplete(StoredTable table) =>
            AreNumbers(table.Values, Alphas.Length + 1)
            && table.Gradients.Length == table.Values.Length
            && table.Gradients.All(gradient => AreNumbers(gradient, n))
            && (table.Minimum is null || AreNumbers(table.Minimum.X, n));
        return Function is null == Table is null ? "it needs either a function or a table"
            : n is < 1 or > MostVariables || !AreNumbers(Start, n) || !AreNumbers(Function?.Curvatures ?? Start, n)
                ? $"start and curvatures need the same count of finite numbers, from 1 to {MostVariables}"
            : Alphas.Length is < 1 or > MostSteps || !AreNumbers(Alphas, Alphas.Length)
                ? $"alphas needs from 1 to {MostSteps} finite numbers"
            : Function is not null && (Function.Ridges.Length > MostRidges || !Function.Ridges.All(IsSound))
                ? $"there may be {MostRidges} ridges, and each of their forms needs {n + 1} finite numbers"
            : Map is null == (Hypothesis.Steps == StepKind.Projection)
            || (
                Map is not null
                && !(
                    Map.Relaxation is > 0 and < 2
                    && AreNumbers(Map.Skew, n * (n - 1) / 2)
                    && Function is { Ridges: [] } f
                    && f.Curvatures.All(c => c >= 0)
                )
            )
                ? "projection steps, and only they, need a map: curvatures that are not negative, a skew part, and a relaxation between 0 and 2"
            : Table is not null && !IsComplete(Table) ? $"the table needs a value and {n} finite numbers at the start and after each step"
            : Table is not null
            && !(Table.Convexity >= -Table.Lipschitz && Table.Convexity < Table.Lipschitz && double.IsFinite(Table.Lipschitz))
                ? "the table needs -lipschitz <= convexity < lipschitz"
            : !Enum.IsDefined(Hypothesis.Steps)
            || Hypothesis is not { C1: > 0 and < 1, C2: > 0 and < 1 }
            || (Hypothesis.C1 >= Hypothesis.C2 && Hypothesis.Steps is StepKind.Wolfe or StepKind.StrongWolfe or StepKind.ApproximateWolfe)
                ? "the hypothesis needs a known kind of steps, and c1 and c2 between 0 and 1, with c1 < c2 for Wolfe steps"
            : Hypothesis is { Steps: StepKind.ApproximateWolfe, C1: >= 0.5 } ? "approximate Wolfe needs c1 < 0.5"
            : Rule is { Beta: null, Direction: null }
            && !(Rule.Recorded is { } turns && turns.Length == Alphas.Length && turns.All(IsRecorded))
                ? "the rule needs a beta formula, or its recorded values for each step"
            : null;
    }
}
