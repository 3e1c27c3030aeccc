using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;
using static CgFunctional.Tests.Regression.Minimizing.LineSearches.Parabola;

namespace CgFunctional.Tests.Regression.Minimizing.LineSearches;

/// <summary>The answers of the searches that judge by values alone, and the memory of the nonmonotone ones.</summary>
public class DecreaseSearchTests
{
    private static readonly Line Line = Parabola.Line;
    private static readonly LineSearch Armijo = LineSearch.Armijo(0.25);
    private static readonly LineSearch Backtracking = LineSearch.Backtracking(0.25, 0.125);
    private static readonly LineSearch Goldstein = LineSearch.Goldstein(0.25);
    private static readonly LineSearch[] All = [Armijo, Backtracking, Goldstein];

    [Fact]
    public void The_slope_is_asked_for_only_at_the_step_that_will_be_taken() => Assert.All(All, search =>
        {
            search.Start(Line, 1).AssertProbes(1, Need.Value);
            search.Answer(ValueAt(3)).AssertProbes(3);
            Assert.Equal(new Move(MoveKind.Accept, 3), search.Answer(At(3)));
        });

    [Fact]
    public void A_value_or_slope_that_is_not_finite_shortens_the_step() => Assert.All(All, search =>
        {
            Assert.Equal(End.High, search.Answer(ValueOnly(2, double.NegativeInfinity)).Replaced);
            Assert.Equal(End.High, search.Answer(At(2) with { Slope = double.NaN }).Replaced);
        });

    [Fact]
    public void A_step_too_short_to_change_f_is_not_taken() => Assert.All(All, search => Assert.False(search.Accepts(At(1e-20))));

    [Fact]
    public void Armijo_starts_far_enough_to_change_f_and_no_further_than_it_may()
    {
        Armijo.Start(Line, 1e-300).AssertProbes(128 * Rounding.Epsilon, Need.Value);
        Armijo.Start(Line with { MaxStep = 2 }, 3).AssertProbes(2, Need.Value);
    }

    [Theory]
    [InlineData(5, 13, 2)]
    [InlineData(3.5, 6.25, 1.75)]
    [InlineData(40, 1448, 4)]
    [InlineData(5, double.NaN, 2.5)]
    public void Armijo_interpolates_back_to_between_a_tenth_and_a_half(double step, double value, double next) =>
        Armijo.Answer(ValueOnly(step, value)).AssertProbes(next, Need.Value, End.High);

    [Fact]
    public void Armijo_gives_up_at_the_sixtieth_trial_or_a_step_of_zero()
    {
        Assert.Equal(MoveKind.Probe, Armijo.Answer(ValueAt(5), trials: 58).Kind);
        Assert.Equal(MoveKind.Fail, Armijo.Answer(ValueAt(5), trials: 59).Kind);
        Assert.Equal(MoveKind.Fail, Armijo.Answer(ValueOnly(double.Epsilon, double.NaN)).Kind);
    }

    [Theory]
    [InlineData(0.25, 0.9)]
    [InlineData(0.875, 0.9375)]
    public void Armijo_records_curvature_at_a_constant_above_its_own(double c1, double c2) => Assert.Equal(c2, LineSearch.Armijo(c1).C2);

    [Fact]
    public void Backtracking_goes_from_1_by_its_factor_until_f_cannot_change()
    {
        Backtracking.Start(Line, 7).AssertProbes(1, Need.Value);
        Backtracking.Start(Line with { MaxStep = 0.5 }, 7).AssertProbes(0.5, Need.Value);
        Backtracking.Answer(ValueAt(4), trials: 1999).AssertProbes(0.5, Need.Value, End.High);
        Assert.Equal(MoveKind.Fail, Backtracking.Answer(ValueAt(4), trials: 2000).Kind);
        Assert.Equal(MoveKind.Probe, Backtracking.Answer(ValueOnly(1.5e-16, 8)).Kind);
        Assert.Equal(MoveKind.Fail, Backtracking.Answer(ValueOnly(1e-16, 8)).Kind);
    }

    /// <summary>On the parabola its conditions allow the steps from 1 to 3.</summary>
    [Theory]
    [InlineData(1, true)]
    [InlineData(0.99, false)]
    [InlineData(3, true)]
    [InlineData(3.01, false)]
    public void Goldstein_wants_a_fall_between_two_slopes(double step, bool isAccepted) =>
        Assert.Equal(isAccepted, Goldstein.Accepts(At(step)));

    [Fact]
    public void Goldstein_takes_a_short_step_at_the_cap_and_tries_none_beyond()
    {
        Assert.True(Goldstein.Accepts(At(0.5), Line with { MaxStep = 0.5 }));
        Goldstein.Answer(ValueAt(0.5), Line with { MaxStep = 1.5 }).AssertProbes(1.5, Need.Value, End.Low);
    }

    [Fact]
    public void Goldstein_extrapolates_by_a_factor_from_2_to_100()
    {
        Goldstein.Answer(ValueAt(0.5)).AssertProbes(2, Need.Value, End.Low);
        Goldstein.Answer(ValueAt(1.0 / 128)).AssertProbes(100.0 / 128, Need.Value, End.Low);
        Goldstein.Answer(ValueOnly(2, 0)).AssertProbes(102, Need.Value, End.Low);
        LineSearch.Goldstein(0.49).Answer(ValueAt(1.5)).AssertProbes(3, Need.Value, End.Low);
    }

    [Fact]
    public void Goldstein_keeps_a_tenth_of_its_bracket_from_each_end()
    {
        var fromHalf = Bracket.From(Line).With(ValueAt(0.5), End.Low);
        Goldstein.Next(Line, fromHalf, ValueAt(40.5)).AssertProbes(4.5, Need.Value, End.High);
        Goldstein.Next(Line, fromHalf, ValueOnly(4.5, double.NaN)).AssertProbes(2.5, Need.Value, End.High);
        var toOne = Bracket.From(Line).With(ValueOnly(1, double.NaN), End.High);
        Goldstein.Next(Line, toOne, ValueAt(0.5)).AssertProbes(0.95, Need.Value, End.Low);
    }

    [Fact]
    public void Goldstein_ends_at_the_horizon_the_sixtieth_trial_or_a_collapsed_bracket()
    {
        Assert.Equal(MoveKind.Unbounded, Goldstein.Answer(ValueOnly(2, 0), Line with { Horizon = 2 }).Kind);
        Assert.Equal(MoveKind.Fail, Goldstein.Answer(ValueOnly(1e-20, 8), Line with { Horizon = 1e-20 }).Kind);
        Assert.Equal(MoveKind.Probe, Goldstein.Answer(ValueOnly(2, 0), trials: 59).Kind);
        Assert.Equal(MoveKind.Fail, Goldstein.Answer(ValueOnly(2, 0), trials: 60).Kind);
        var fromFour = Bracket.From(Line).With(ValueOnly(4, -8), End.Low);
        Assert.Equal(MoveKind.Fail, Goldstein.Next(Line, fromFour, ValueOnly(4 + 2e-15, 9)).Kind);
        Assert.Equal(MoveKind.Probe, Goldstein.Next(Line, fromFour, ValueOnly(4 + 2e-14, 9)).Kind);
    }

    [Fact]
    public void A_nonmonotone_search_measures_decrease_from_its_reference()
    {
        var lenient = Line with { Reference = 12 };
        Assert.All([LineSearch.GrippoLamparielloLucidi(0.25), LineSearch.ZhangHager(0.25, 0.5)], search =>
        {
            Assert.True(search.Accepts(new Trial(2, 10, 0), lenient));
            Assert.False(search.Accepts(new Trial(2, 10.01, 0), lenient));
        });
    }

    [Fact]
    public void Grippo_Lampariello_and_Lucidi_remember_the_largest_of_a_window() =>
        Assert.Equal([9, 9, 7, 7, 4], References(LineSearch.GrippoLamparielloLucidi(window: 3), [9, 5, 7, 4, 3, 2]));

    /// <summary>η = 1 gives the mean, and 0 the last value. 1/2 gives (8/2 + 2)/(3/2), then (8/4 + 2/2 + 11)/(7/4).</summary>
    [Theory]
    [InlineData(1, 5, 7)]
    [InlineData(0, 2, 11)]
    [InlineData(0.5, 4, 8)]
    public void Zhang_and_Hager_remember_a_fading_mean(double eta, double first, double second) =>
        Assert.Equal([first, second], References(LineSearch.ZhangHager(eta: eta), [8, 2, 11]));

    private static IEnumerable<double?> References(LineSearch search, double[] values)
    {
        Baseline? known = null;
        for (var k = 1; k < values.Length; k++)
        {
            known = search.Remember(known, values[k - 1], values[k]);
            yield return known?.Value;
        }
    }
}
