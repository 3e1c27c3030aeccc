using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Functions;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Tests.Regression.Proofs.Checking;

/// <summary>The example that shows a theorem not to be empty.</summary>
public class WitnessTests
{
    private static readonly ImmutableSortedDictionary<string, double> NoSymbols = ImmutableSortedDictionary<string, double>.Empty;

    private static readonly Theorem Lemma = Algebra.Blank with
    {
        Steps = StepKind.Wolfe,
        Constants = NoSymbols.Add("c1", 0.1).Add("c2", 0.9).Add("a", 7),
        Symbols = [],
        Beta = "0",
    };

    private static readonly Theorem OfConvergence = Lemma with { Convergence = new Convergence(Pattern.Bounded) };

    [Theory]
    [InlineData("", 1)]
    [InlineData("f < prev(prev(f))", 2)]
    [InlineData("k <= 5 or f < 0", 5)]
    [InlineData("k - a > 0.5 or f < 0; k > 2 or f < 1", 7)]
    [InlineData("k <= 5 or f < prev(f)", 6)]
    [InlineData("k <= 5000 or f < 0", 101)]
    [InlineData("k < f", 1)]
    [InlineData("f > (1/k)^1000", 1)]
    [InlineData("f > 1e-200/k*1e-100", 1)]
    [InlineData("k < n or k < L or k < m or k < ffirst or k < fmin", 1)]
    public void It_runs_three_steps_past_the_last_that_is_singled_out(string assumptions, int last) =>
        Assert.Equal(last + 3, Witness.Steps(Lemma with { Assumptions = Algebra.Each(assumptions) }, NoSymbols));

    [Theory]
    [InlineData("f < f0", false)]
    [InlineData("k <= 5 or f < f0", false)]
    [InlineData("k < f", true)]
    [InlineData("k + 1 < f", true)]
    [InlineData("k < n", true)]
    [InlineData("k < L", true)]
    [InlineData("k < m", true)]
    [InlineData("k < fmin", true)]
    [InlineData("k < ffirst", true)]
    [InlineData("sum(alpha) < 1000", true)]
    [InlineData("least(alpha) > 0.001", true)]
    [InlineData("f > ffirst - 1000", true)]
    public void Convergence_may_not_assume_what_could_end_a_run_late(string assumption, bool isForbidden)
    {
        Assert.Equal(isForbidden, Witness.EndsRuns(OfConvergence with { Assumptions = [assumption] }) is not null);
        Assert.Null(Witness.EndsRuns(Lemma with { Assumptions = [assumption] }));
    }

    [Theory]
    [InlineData("", double.PositiveInfinity)]
    [InlineData("a > 1000", double.PositiveInfinity)]
    [InlineData("norm(g) > 0", 1e-4)]
    [InlineData("norm(g) > 0.01", 1e-6)]
    [InlineData("1000*norm(g) > alpha", 1e-7)]
    public void Convergence_must_allow_a_gradient_far_below_the_numbers_that_it_assumes(string assumptions, double nearness)
    {
        Assert.Equal(nearness, Witness.Nearness(OfConvergence with { Assumptions = Algebra.Each(assumptions) }, NoSymbols), 12);
        Assert.Equal(double.PositiveInfinity, Witness.Nearness(Lemma with { Assumptions = Algebra.Each(assumptions) }, NoSymbols));
    }

    [Fact]
    public void It_must_be_long_enough()
    {
        Assert.True(Witness.Meets(Lemma, Halving(steps: 4)));
        Assert.False(Witness.Meets(Lemma, Halving(steps: 3)));
        Assert.True(Witness.Meets(Lemma, Halving(steps: 1), steps: 1));
    }

    [Fact]
    public void It_must_meet_every_hypothesis_with_the_rule_and_the_statement_defined()
    {
        var example = Halving(steps: 4);
        Assert.True(Witness.Meets(Lemma with { Assumptions = ["f < f0 or f < 0", "alpha < 1"], Beta = null }, example));
        Assert.False(Witness.Meets(Lemma with { Assumptions = ["f < f0 or f < 0", "alpha > 1"] }, example));
        Assert.False(Witness.Meets(Lemma with { Constants = Lemma.Constants.SetItem("c2", 0.2) }, example));
        Assert.False(Witness.Meets(Lemma with { Beta = "-3" }, example));
        Assert.False(Witness.Meets(Lemma with { Statement = "1/(f - f) > 0" }, example));
        Assert.False(Witness.Meets(Lemma, example with { Run = example.Run with { Start = [1, 1] } }));
    }

    [Fact]
    public void It_gives_a_value_to_just_the_theorems_symbols()
    {
        var valued = Halving(steps: 4) with { Symbols = NoSymbols.Add("b", 1) };
        Assert.True(Witness.Meets(Lemma with { Symbols = ["b"] }, valued));
        Assert.False(Witness.Meets(Lemma, valued));
    }

    [Fact]
    public void For_convergence_it_must_come_near_a_minimum()
    {
        var theorem = OfConvergence with { Assumptions = ["norm(g) > 0"] };
        Assert.True(Witness.Meets(theorem, Halving(steps: 14)));
        Assert.False(Witness.Meets(theorem, Halving(steps: 13)));
        Assert.True(Witness.Meets(theorem, Halving(steps: 13), steps: 1));
    }

    [Theory]
    [InlineData(FunctionClass.Smooth, -0.01, true)]
    [InlineData(FunctionClass.Convex, -0.01, false)]
    [InlineData(FunctionClass.Convex, 0.01, true)]
    [InlineData(FunctionClass.Quadratic, 0.01, false)]
    [InlineData(FunctionClass.Quadratic, 0, true)]
    public void Its_function_is_of_the_theorems_class(FunctionClass functions, double bend, bool meets)
    {
        var example = Halving(steps: 4);
        var function = new StoredFunction(
            [1],
            bend == 0
                ? []
                :
                [
                    new Ridge(
                        RidgeKind.Hyperbola,
                        bend,
                        [
                            [1, 0],
                        ]
                    ),
                ]
        );
        Assert.Equal(
            meets,
            Witness.Meets(Lemma with { Functions = functions }, example with { Run = example.Run with { Function = function } })
        );
    }

    /// <summary>Steepest descent on x²/2 from 1, which halves x at each step.</summary>
    private static Example Halving(int steps) =>
        new(NoSymbols, new StoredRun([1], [.. Enumerable.Repeat(0.5, steps)], new StoredFunction([1], [])));
}
