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

    /// <summary>It is written in the earliest version that can hold it.</summary>
    public static CounterexampleFile Of(string id, Setting setting, StoredRun run)
    {
        var (rule, hypothesis, statement) = setting;
        return new CounterexampleFile(
            FormatName,
            EarliestVersion(setting, run),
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

    public static CounterexampleFile Parse(string json, string name)
    {
        var file = JsonFile.Parse<CounterexampleFile>(json, name, FormatName, CurrentVersion);
        return Defects.Of(file).Case is string defect ? throw new InputException($"'{name}' is damaged: {defect}.") : file;
    }

    private static int EarliestVersion(Setting setting, StoredRun run)
    {
        if (run.Map is not null)
            return 3;
        var (rule, hypothesis, statement) = setting;
        var isPlainRule = rule.HasBeta && rule.Context is null;
        var isPlainClaim = statement.Given is null && statement.Tape.Recalled.Length == 0;
        return run.Table is null && isPlainRule && isPlainClaim && hypothesis.Kind != StepKind.Backtracking ? 1 : 2;
    }
}
