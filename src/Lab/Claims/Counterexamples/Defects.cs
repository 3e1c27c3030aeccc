using System.Collections.Immutable;
using CgFunctional.Lab.Functions;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Claims;

/// <summary>What can be wrong with a counterexample file that is well formed as JSON. Each check may rely on those before it.</summary>
internal static class Defects
{
    private const int MostVariables = 32;
    private const int MostRidges = 8;

    /// <summary>β, and the coefficients of g, d and y.</summary>
    private const int NumbersInTurn = 4;

    /// <summary>The first defect, in words.</summary>
    public static Option<string> Of(CounterexampleFile file) =>
        OfKind(file)
        || OfStart(file)
        || OfSteps(file)
        || OfFunction(file)
        || OfMap(file)
        || OfTable(file)
        || OfHypothesis(file.Hypothesis)
        || OfRule(file);

    private static Option<string> OfKind(CounterexampleFile file) =>
        Unless(file.Function is null != file.Table is null, "it needs either a function or a table");

    private static Option<string> OfStart(CounterexampleFile file)
    {
        var n = file.Start.Length;
        var isSound =
            n is >= 1 and <= MostVariables
            && AreNumbers(file.Start, n)
            && (file.Function is null || AreNumbers(file.Function.Curvatures, n));
        return Unless(isSound, $"start and curvatures need the same count of finite numbers, from 1 to {MostVariables}");
    }

    private static Option<string> OfSteps(CounterexampleFile file) =>
        Unless(
            file.Alphas.Length is >= 1 and <= CounterexampleFile.MostSteps && AreNumbers(file.Alphas, file.Alphas.Length),
            $"alphas needs from 1 to {CounterexampleFile.MostSteps} finite numbers"
        );

    private static Option<string> OfFunction(CounterexampleFile file)
    {
        var n = file.Start.Length;
        var ridges = file.Function?.Ridges ?? [];
        return Unless(
            ridges.Length <= MostRidges && ridges.All(ridge => IsSound(ridge, n)),
            $"there may be {MostRidges} ridges, and each of their forms needs {n + 1} finite numbers"
        );
    }

    private static Option<string> OfMap(CounterexampleFile file)
    {
        var isProjection = file.Hypothesis.Steps == StepKind.Projection;
        return Unless(
            file.Map is { } map ? isProjection && IsMonotone(map, file.Function, file.Start.Length) : !isProjection,
            "projection steps, and only they, need a map: curvatures that are not negative, a skew part, and a relaxation between 0 and 2"
        );
    }

    private static Option<string> OfTable(CounterexampleFile file)
    {
        if (file.Table is not { } table)
            return None;
        var n = file.Start.Length;
        var isOrdered = table.Convexity >= -table.Lipschitz && table.Convexity < table.Lipschitz && double.IsFinite(table.Lipschitz);
        return Unless(
                IsComplete(table, n, file.Alphas.Length),
                $"the table needs a value and {n} finite numbers at the start and after each step"
            ) || Unless(isOrdered, "the table needs -lipschitz <= convexity < lipschitz");
    }

    private static Option<string> OfHypothesis(StoredHypothesis hypothesis)
    {
        var isWolfe = hypothesis.Steps is StepKind.Wolfe or StepKind.StrongWolfe or StepKind.ApproximateWolfe;
        var isInRange = hypothesis is { C1: > 0 and < 1, C2: > 0 and < 1 } && (!isWolfe || hypothesis.C1 < hypothesis.C2);
        return Unless(
                Enum.IsDefined(hypothesis.Steps) && isInRange,
                "the hypothesis needs a known kind of steps, and c1 and c2 between 0 and 1, with c1 < c2 for Wolfe steps"
            ) || Unless(hypothesis.Steps != StepKind.ApproximateWolfe || hypothesis.C1 < 0.5, "approximate Wolfe needs c1 < 0.5");
    }

    private static Option<string> OfRule(CounterexampleFile file)
    {
        if (file.Rule.Beta is not null || file.Rule.Direction is not null)
            return None;
        var isRecorded = file.Rule.Recorded is { } turns && turns.Length == file.Alphas.Length && turns.All(IsSound);
        return Unless(isRecorded, "the rule needs a beta formula, or its recorded values for each step");
    }

    private static bool IsSound(Ridge? ridge, int n) =>
        ridge is not null
        && Enum.IsDefined(ridge.Kind)
        && double.IsFinite(ridge.Weight)
        && ridge.Forms.Length == Ridge.FormCount(ridge.Kind)
        && ridge.Forms.All(form => AreNumbers(form, n + 1));

    private static bool IsSound(StoredTurn? turn) =>
        turn is not null
        && AreNumbers(turn.Values, NumbersInTurn)
        && AreNumbers(turn.Errors, NumbersInTurn)
        && turn.Errors.All(error => error >= 0);

    private static bool IsMonotone(StoredMap map, StoredFunction? function, int n) =>
        map.Relaxation is > 0 and < 2
        && AreNumbers(map.Skew, n * (n - 1) / 2)
        && function is { Ridges: [] }
        && function.Curvatures.All(curvature => curvature >= 0);

    private static bool IsComplete(StoredTable table, int n, int steps) =>
        AreNumbers(table.Values, steps + 1)
        && table.Gradients.Length == table.Values.Length
        && table.Gradients.All(gradient => AreNumbers(gradient, n))
        && (table.Minimum is null || AreNumbers(table.Minimum.X, n));

    private static bool AreNumbers(ImmutableArray<double> values, int count) =>
        !values.IsDefault && values.Length == count && values.All(double.IsFinite);

    private static Option<string> Unless(bool isSound, string complaint) => isSound ? None : Some(complaint);
}
