using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Pure.Ground;
using Values = System.Collections.Immutable.ImmutableSortedDictionary<string, double>;

namespace CgFunctional.Lab.Proofs.Checking;

/// <summary>
/// Hypotheses that no run meets, or that end every run early, prove nothing. An example shows that a theorem's do neither.
/// </summary>
internal static class Witness
{
    /// <summary>The steps that an example takes beyond the last one that is singled out.</summary>
    private const int Margin = 3;

    /// <summary>The steps that an example needs. The first is always singled out, since its direction is −g.</summary>
    public static int Steps(Theorem theorem, Values symbols) => LastSingledOut(theorem, symbols) + Margin;

    /// <summary>The last step that a prev waits for, or at which something that depends on k alone changes its sign.</summary>
    public static int LastSingledOut(Theorem theorem, Values symbols)
    {
        double[] steps =
        [
            .. Enumerable.Range(1, 100).Select(k => (double)k),
            .. Enumerable.Range(3, 300).Select(power => PortableMath.Pow(10, power)),
        ];
        int LastChange(Syntax node)
        {
            var signs = steps
                .Select(k => Arithmetic.Value(node, symbols.SetItems(theorem.Constants).SetItem("k", k)).CompareTo(0))
                .ToList();
            return Enumerable.Range(1, steps.Length - 1).LastOrDefault(i => signs[i] != signs[i - 1]);
        }

        var formulas = theorem.Formulas.ToList();
        var changes =
            from node in formulas.SelectMany(formula => formula.SelfAndDescendants())
            where node is BinarySyntax { Op: not (Op.Divide or Op.Power or Op.Multiply) } && IsOfStepAlone(node, theorem)
            select LastChange(node);
        return Math.Max(1, formulas.Max(formula => formula.Lookback()) + changes.DefaultIfEmpty().Max());
    }

    /// <summary>An assumption that may end every run, though too late for an example to show it.</summary>
    public static Syntax? EndsRuns(Theorem theorem) =>
        Obligation
            .Assumptions(theorem)
            .Select(premise => premise.Fact)
            .FirstOrDefault(fact =>
                theorem.Convergence is not null
                && fact.Rewrite(node =>
                        node is BinarySyntax test && test.Op.IsComparison() && IsOfStepAlone(node, theorem) ? Trees.One : null
                    )
                    .Mentions("k", "sum", "least", "ffirst")
            );

    /// <summary>
    /// A theorem of convergence that assumes anything of the steps must allow a gradient far below any of the numbers there: this small.
    /// </summary>
    public static double Nearness(Theorem theorem, Values symbols) =>
        (
            from fact in Obligation.Assumptions(theorem).Select(premise => premise.Fact)
            where theorem.Convergence is not null && !Reading.IsFixed(fact, theorem)
            from node in fact.SelfAndDescendants().Append(Trees.One)
            let size = Math.Abs(Arithmetic.Value(node, symbols.SetItems(theorem.Constants)))
            where size > 0
            select 1e-4 * Math.Min(size, 1 / size)
        )
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    /// <summary>Whether a run meets all the hypotheses for long enough, with the rule and the statement defined.</summary>
    public static bool Meets(Theorem theorem, Example example, int? steps = null)
    {
        if (!example.Symbols.Keys.ToHashSet().SetEquals(theorem.Symbols))
            return false;
        var file = FileOf(theorem, example);
        if (Defects.Of(file).IsSome)
            return false;
        var replayer = new Replayer(file);
        return replayer.Finish(defined: true) is { } walk
            && walk.Steps >= (steps ?? Steps(theorem, example.Symbols))
            && (steps is not null || walk.Length(Basis.G) <= Nearness(theorem, example.Symbols))
            && (theorem.Functions == FunctionClass.Smooth || replayer.Function.IsConvex)
            && (theorem.Functions != FunctionClass.Quadratic || file.Function is { Ridges: [] });
    }

    public static CounterexampleFile FileOf(Theorem theorem, Example example)
    {
        var values = example.Symbols.SetItems(theorem.Constants).ToDictionary();
        var run = example.Run;
        return new CounterexampleFile(
            CounterexampleFile.FormatName,
            CounterexampleFile.CurrentVersion,
            new StoredClaim(theorem.Id, theorem.Statement, values),
            new StoredRule(theorem.Id, values, theorem.HasRule ? theorem.Beta : "0", theorem.Direction),
            new StoredHypothesis(
                theorem.Steps,
                values.GetValueOrDefault("c1"),
                values.GetValueOrDefault("c2"),
                theorem.Conditions.IsEmpty ? null : string.Join(" and ", theorem.Conditions.Select(text => $"({text})"))
            ),
            run.Start,
            run.Alphas,
            run.Function,
            run.Table,
            run.Map
        );
    }

    private static bool IsOfStepAlone(Syntax node, Theorem theorem) =>
        node.Mentions("k")
        && Reading.IsFixed(node.Rewrite(leaf => leaf.IsName("k") ? Trees.One : null), theorem)
        && !node.Mentions("n", "L", "m", "ffirst", "fmin");
}
