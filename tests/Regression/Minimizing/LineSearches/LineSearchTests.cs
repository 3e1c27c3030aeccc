using CgFunctional.Pure.Minimizing;
using static CgFunctional.StepConditions;
using static CgFunctional.Tests.Regression.Minimizing.LineSearches.Parabola;

namespace CgFunctional.Tests.Regression.Minimizing.LineSearches;

/// <summary>What all searches share: constants, names, the record of conditions, and the search of a function of one variable.</summary>
public class LineSearchTests
{
    [Fact]
    public void A_wrong_argument_is_named()
    {
        Refusal.Of(() => LineSearch.Wolfe(0, 0.5), "c1", "c1 must lie between 0 and 1, but is 0");
        Refusal.Of(() => LineSearch.Backtracking(1), "c1", "c1 must lie between 0 and 1, but is 1");
        Refusal.Of(() => LineSearch.Wolfe(0.5, 0.5), "c2", "between c1 = 0.5 and 1");
        Refusal.Of(() => LineSearch.Wolfe(0.5, 1), "c2", "between c1 = 0.5 and 1");
        Refusal.Of(() => LineSearch.Backtracking(0.5, 0), "c2", "c2 must lie between 0 and 1, but is 0");
        Refusal.Of(() => LineSearch.Backtracking(0.5, 1), "c2", "c2 must lie between 0 and 1, but is 1");
        Refusal.Of(() => LineSearch.ApproximateWolfe(0.5), "c1", "below 0.5 for the approximate-wolfe search");
        Refusal.Of(() => LineSearch.Goldstein(0.5), "c1", "below 0.5 for the goldstein search");
        Refusal.Of(() => LineSearch.GeneralizedWolfe(c3: -1), "c3", "not negative");
        Refusal.Of(() => LineSearch.GrippoLamparielloLucidi(window: 0), "window", "from 1 to 1000");
        Refusal.Of(() => LineSearch.ZhangHager(eta: -0.1), "eta", "from 0 to 1");
        Refusal.Of(() => LineSearch.ZhangHager(eta: 1.1), "eta", "from 0 to 1");
        Refusal.Of(() => LineSearch.Wolfe().Search(Phi, 0), "firstStep", "positive and finite");
        Refusal.Of(() => LineSearch.Wolfe().Search(Phi, double.PositiveInfinity), "firstStep", "positive and finite");
        Refusal.Of(() => LineSearch.Wolfe().Search(null!), "phi", "null");
    }

    [Fact]
    public void Each_search_shows_its_name_and_constants() =>
        Assert.Equal(
            [
                "wolfe (c1=0.0001 c2=0.1)",
                "strong-wolfe (c1=0.0001 c2=0.1)",
                "approximate-wolfe (c1=0.1 c2=0.9)",
                "armijo (c1=0.0001)",
                "backtracking (c1=0.0001 c2=0.5)",
                "goldstein (c1=0.25)",
                "generalized-wolfe (c1=0.0001 c2=0.1 c3=0.5)",
                "gll (c1=0.0001 window=10)",
                "zhang-hager (c1=0.0001 c2=0.1 eta=0.85)",
                "exact",
                "adaptive (c1=0.0001 c2=0.9)",
            ],
            MethodParts.Searches.Select(kind => $"{kind.Create(kind.Usual.C1, kind.Usual.C2, kind.Usual.C3)}")
        );

    [Fact]
    public void A_further_condition_makes_a_new_search_that_shows_it()
    {
        var exact = LineSearch.Exact();
        Assert.Equal("exact with f < f0", $"{exact.Accepting(new StepTest("f < f0", (p, _) => p.F < p.F0))}");
        Assert.Null(exact.Condition);
    }

    /// <summary>At a step of 2, with c1 = 1/4 and c2 = 1/2, φ must reach 6, and the slope lie within ±2.</summary>
    [Theory]
    [InlineData(6, -2, Armijo | Curvature | StrongCurvature)]
    [InlineData(6, 2, Armijo | Curvature | StrongCurvature)]
    [InlineData(6.01, 0, Curvature | StrongCurvature)]
    [InlineData(6, -2.01, Armijo)]
    [InlineData(6, 2.01, Armijo | Curvature)]
    public void A_step_on_the_edge_of_a_condition_meets_it(double value, double slope, StepConditions met) =>
        Assert.Equal(met, LineSearch.Wolfe(0.25, 0.5).ConditionsMet(Parabola.Line, new Trial(2, value, slope)));

    [Fact]
    public void An_exact_step_is_stationary_unless_it_is_capped()
    {
        const StepConditions Wolfe = Armijo | Curvature | StrongCurvature;
        Assert.Equal(Wolfe | Stationary, LineSearch.Exact().ConditionsMet(Parabola.Line, At(2)));
        Assert.Equal(Wolfe | Capped, LineSearch.Exact().ConditionsMet(Parabola.Line with { MaxStep = 2 }, At(2)));
    }

    [Fact]
    public void A_search_reports_its_step_and_counts_its_trials() =>
        Assert.Equal(new AcceptedStep(2, 4, 0, Armijo | Curvature | StrongCurvature, Trials: 2), LineSearch.StrongWolfe().Search(Phi, 1));

    [Theory]
    [InlineData(8, 0)]
    [InlineData(8, 1)]
    [InlineData(double.NaN, -1)]
    [InlineData(8, double.NegativeInfinity)]
    public void A_line_that_does_not_fall_is_not_searched(double value, double slope)
    {
        var calls = 0;
        Assert.Null(LineSearch.Wolfe().Search(_ => calls++ == 0 ? (value, slope) : (0, 0)));
        Assert.Equal(1, calls);
    }

    [Fact]
    public void A_line_that_falls_for_ever_has_no_Wolfe_step() => Assert.Null(LineSearch.Wolfe().Search(step => (-step, -1)));

    [Fact]
    public void A_refused_step_is_refined_eight_times_then_halved_and_at_last_given_up()
    {
        static Move After(int refusals, LineSearch search, Line line) => StepTest.After(refusals, search, line, Bracket.From(line), At(1));
        var line = Parabola.Line;
        After(7, LineSearch.Wolfe(), line).AssertProbes(2, replaced: End.Low);
        After(8, LineSearch.Wolfe(), line).AssertProbes(0.5, replaced: End.High);
        After(0, LineSearch.Wolfe(), line with { MaxStep = 1 }).AssertProbes(0.5, replaced: End.High);
        After(0, LineSearch.Backtracking(rho: 0.25), line).AssertProbes(0.25, Need.Value, End.High);
        Assert.Equal(MoveKind.Probe, After(59, LineSearch.Wolfe(), line).Kind);
        Assert.Equal(MoveKind.Fail, After(60, LineSearch.Wolfe(), line).Kind);
    }

    [Fact]
    public void Noise_is_at_most_a_millionth_of_the_value() => Assert.Equal(new NoiseLevel(0, 4e-6), NoiseLevel.Below(-4));

    private static (double Value, double Slope) Phi(double step) => (At(step).Value, At(step).Slope);
}
