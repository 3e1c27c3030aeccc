using CgFunctional.Pure;
using CgFunctional.Tests.Properties.Papers;

namespace CgFunctional.Tests.Properties.Lemmas;

/// <summary>The steps that a lemma sees are the solver's, and a property of them can fail in each way that it should.</summary>
[Properties(Arbitrary = [typeof(Hypotheses)])]
public class SolverStepsProperties
{
    [Property(MaxTest = 200)]
    public void The_steps_are_those_of_the_run(SmoothFunction f, AnySearch any, Rule rule)
    {
        var method = Method.Of(rule).WithLineSearch(any.Search).WithRestart(Restart.None);
        var stop = new StopRule { GradientTolerance = 0, MaxIterations = 31 };
        var states = Solver.Run(method, f.Objective, Solver.Start(f.Objective, f.Start.AsSpan()), stop).ToList();
        foreach (var step in SolverSteps.Of(rule, any.Search, f).Taken)
        {
            var seen = states[step.K].Products;
            Assert.Equal((seen.Alpha, seen.F0, seen.F), (step.Alpha.Value, step.F0.Value, step.F.Value));
            Assert.Equal(rule.Beta(seen), step.Beta.Value, step.Beta.Error);
            Assert.Equal(seen.GD, step.G.Dot(step.D).Value, step.G.Dot(step.D).Error);
            Assert.Equal(seen.G0Y, step.G0.Dot(step.Y).Value, step.G0.Dot(step.Y).Error);
            if (step.K > 1)
                Assert.Equal($"{step.SoFar[^2].Dnew}", $"{step.D}");
        }
    }

    [Fact]
    public void A_direction_that_ends_the_run_is_still_seen()
    {
        var uphill = Rule.FromDirection(_ => new Direction(1, 0, 0));
        var report = FailureOf((f, search) => SolverSteps.Of(uphill, search, f).All(step => step.G.Dot(step.Dnew) < 0));
        Assert.Contains("step => step.G.Dot(step.Dnew) < 0\nfails at step 1", report, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rule_with_no_value_fails_its_lemma()
    {
        var undefined = Rule.FromBeta(_ => double.NaN);
        var report = FailureOf((f, search) => SolverSteps.Of(undefined, search, f).All(step => step.Beta >= 0));
        Assert.Contains("NaN >= 0", report, StringComparison.Ordinal);
    }

    /// <summary>On this saddle the direction grows until d·y rounds to zero, and β is infinite.</summary>
    [Fact]
    public void A_denominator_that_is_lost_to_rounding_breaks_no_lemma()
    {
        var saddle = new SmoothFunction([-1, 2], [], [2, 1]);
        var steps = SolverSteps.Of(Rules.DkHz, LineSearch.Wolfe(0.81, 0.84), saddle).Taken;
        Assert.InRange(steps.Length, 10, 29);
        Assert.All(steps, step => Assert.NotEqual(Truth.Fails, (step.G.Dot(step.Dnew) <= -0.75 * step.G.Squared).Truth));
    }

    [Fact]
    public void A_constant_overstated_by_a_millionth_fails() =>
        Assert.Contains(
            "fails at step",
            FailureOf((f, search) => SolverSteps.Of(Rules.Zzl, search, f).All(step => step.G.Dot(step.Dnew) <= -1.000001 * step.G.Squared)),
            StringComparison.Ordinal
        );

    /// <summary>The first has two steps left, and the second cannot tell its two sides apart.</summary>
    [Fact]
    public void A_property_that_checks_next_to_nothing_fails()
    {
        string[] reports =
        [
            FailureOf((f, search) => SolverSteps.Of(Rules.Dy, search, f).Where(step => step.K <= 2).All(step => step.Beta >= 0)),
            FailureOf((f, search) => SolverSteps.Of(Rules.Hs, search, f).All(step => step.Dnew.Dot(step.Y) < 0)),
        ];
        Assert.All(reports, report => Assert.Contains("exhausted", report, StringComparison.Ordinal));
    }

    /// <summary>The rule is FR in exact arithmetic, but cancels when g is small.</summary>
    [Property]
    public Property Cancellation_inside_a_rule_does_not_break_a_true_lemma(SmoothFunction f, StrongWolfeBelowHalf wolfe) =>
        SolverSteps
            .Of(Rule.FromBeta(p => (p.YY + 2 * p.GG0 - p.G0G0) / p.G0G0), wolfe.Search, f)
            .All(step => step.Beta <= step.G.Squared / step.G0.Squared);

    [Property]
    public Property A_rule_may_read_earlier_steps_and_the_searchs_constants(SmoothFunction f, StrongWolfeBelowHalf wolfe) =>
        SolverSteps
            .Of(Formula.ParseRule("min(c2*fr, 1 + prev(beta))"), wolfe.Search, f)
            .All(step => step.Beta <= wolfe.C2 * step.G.Squared / step.G0.Squared && step.G.Dot(step.Dnew) < 0);

    [Property(MaxTest = 1)]
    public void The_adaptive_search_is_refused(SmoothFunction f) =>
        Assert.Equal("search", Assert.Throws<ArgumentException>(() => SolverSteps.Of(Rules.Fr, LineSearch.Adaptive(), f)).ParamName);

    private static string FailureOf(Func<SmoothFunction, LineSearch, Property> lemma) =>
        Seeded.FailureOf(() => Prop.ForAll(RandomFunctions.Any(), RandomSearches.Wolfe(), lemma).Check(Seeded.Config.WithMaxRejected(100)));
}
