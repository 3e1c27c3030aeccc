using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;
using static CgFunctional.Tests.Regression.Minimizing.LineSearches.Parabola;

namespace CgFunctional.Tests.Regression.Minimizing.LineSearches;

public class BracketTests
{
    private static readonly Line Line = Parabola.Line;
    private static readonly Bracket Open = Bracket.From(Line);

    [Fact]
    public void A_trial_replaces_one_end_and_the_old_widths_are_kept()
    {
        var bracket = Open.With(At(9), End.High).With(At(1), End.Low).With(At(1.5), End.Low).With(At(3), End.High);
        Assert.Equal(new Bracket(At(1.5), At(3), At(1), Trials: 4, LastWidth: 7.5, OlderWidth: 8), bracket);
        Assert.Equal(bracket, bracket.With(At(2), End.Neither));
    }

    [Theory]
    [InlineData(5, -1, true, true)]
    [InlineData(5, 0, true, false)]
    [InlineData(5, -1, false, false)]
    [InlineData(double.NaN, -1, true, false)]
    [InlineData(5, double.NegativeInfinity, true, false)]
    public void Only_a_low_finite_and_falling_trial_is_a_lower_end(double value, double slope, bool lowEnough, bool isLower) =>
        Assert.Equal(isLower ? End.Low : End.High, Bracket.EndFor(new Trial(1, value, slope), lowEnough));

    [Fact]
    public void It_has_collapsed_at_four_roundings_of_its_upper_end()
    {
        static Bracket Below4(int roundings) => Between(At(4 - roundings * Rounding.Epsilon), At(4));
        Assert.True(Below4(16).HasCollapsed);
        Assert.False(Below4(18).HasCollapsed);
        Assert.False(Open.HasCollapsed);
    }

    /// <summary>The slope of −10 over a width of 2 explains a change of 20.</summary>
    [Theory]
    [InlineData(2001, -10, 2001)]
    [InlineData(2000, -10, 0)]
    [InlineData(2001, -9, 2001)]
    [InlineData(2001, -8.5, 0)]
    [InlineData(2001, -11.5, 0)]
    public void A_jump_is_a_hundredfold_rise_between_slopes_that_agree_to_a_tenth(double rise, double slope, double jump) =>
        Assert.Equal(jump, Between(new Trial(1, 8, -10), new Trial(3, 8 + rise, slope)).Jump);

    [Fact]
    public void A_search_that_still_falls_at_the_longest_step_takes_it() =>
        Assert.Equal(new Move(MoveKind.Accept, 1, End.Low), Open.Reject(Line with { MaxStep = 1 }, At(1), lowEnough: true, 0));

    [Theory]
    [InlineData(7, true)]
    [InlineData(8, false)]
    public void At_the_horizon_a_function_is_unbounded_only_if_it_has_fallen(double value, bool isUnbounded) =>
        Assert.Equal(
            isUnbounded ? MoveKind.Unbounded : MoveKind.Fail,
            Open.Reject(Line with { Horizon = 1 }, new Trial(1, value, -4), lowEnough: true, 0).Kind
        );

    [Theory]
    [InlineData(7, double.NegativeInfinity, true)]
    [InlineData(8, double.NegativeInfinity, false)]
    [InlineData(7, double.NaN, false)]
    public void The_sixtieth_trial_is_the_last_and_a_fall_to_minus_infinity_is_unbounded(double low, double high, bool isUnbounded)
    {
        var bracket = Open.With(new Trial(1, low, -4), End.Low);
        Move After(int trials) => (bracket with { Trials = trials }).Reject(Line, new Trial(2, high, -4), lowEnough: false, 0);
        Assert.Equal(MoveKind.Probe, After(58).Kind);
        Assert.Equal(isUnbounded ? MoveKind.Unbounded : MoveKind.Fail, After(59).Kind);
    }

    [Fact]
    public void A_bracket_with_no_step_inside_fails()
    {
        Assert.Equal(MoveKind.Fail, Open.With(At(1), End.Low).Reject(Line, At(1 + Rounding.Epsilon), lowEnough: false, 0).Kind);
        Assert.Equal(MoveKind.Fail, Open.Reject(Line, new Trial(double.Epsilon, double.NaN, double.NaN), lowEnough: false, 0).Kind);
    }

    [Theory]
    [InlineData(0, 8)]
    [InlineData(3, 8)]
    [InlineData(5, 128)]
    [InlineData(40, 8 << 20)]
    public void On_a_straight_line_the_reach_grows_after_four_trials(int trials, double factor) =>
        (Open with { Trials = trials }).Reject(Line, new Trial(2, 0, -4), lowEnough: true, 0).AssertProbes(2 * factor, replaced: End.Low);

    [Fact]
    public void No_trial_passes_the_maximum_step_or_the_horizon()
    {
        Open.Reject(Line with { MaxStep = 3 }, new Trial(2, 0, -4), lowEnough: true, 0).AssertProbes(3, replaced: End.Low);
        Open.Reject(Line with { Horizon = 5 }, new Trial(2, 0, -4), lowEnough: true, 0).AssertProbes(5, replaced: End.Low);
    }

    /// <summary>φ′ = 3·(α − left)·(α − right), so φ is least at right. The trial is at 1.</summary>
    [Theory]
    [InlineData(-1, 5, 5)] // Still steepening: the cubic is followed,
    [InlineData(-1, 11, 8)] // within the reach,
    [InlineData(-0.25, 1.5, 8)] // and only if it more than doubles the step.
    [InlineData(-4, 4, 4)] // Flattening, but the secant says 16: the cubic is followed,
    [InlineData(-10, 10, 8)] // within the reach,
    [InlineData(-400, 20, 20)] // which is longer where the two agree to a tenth.
    [InlineData(-120, 20, 8)]
    public void Beyond_its_end_it_follows_the_cubic_as_far_as_that_is_believed(double left, double right, double next)
    {
        var line = new Line(Value: 0, Slope: 3 * left * right);
        var trial = new Trial(1, 1 - 1.5 * (left + right) + 3 * left * right, 3 * (1 - left) * (1 - right));
        Bracket.From(line).Reject(line, trial, lowEnough: true, 0).AssertProbes(next, replaced: End.Low);
    }

    [Theory]
    [InlineData(1.0 / 256, 0, 2)]
    [InlineData(1.0 / 512, 0, 800.0 / 512)]
    [InlineData(1.5, 1, 2)]
    [InlineData(1.5, 2, 3)]
    public void A_parabola_is_believed_800_times_further_and_from_the_third_trial_the_step_doubles(double step, int trials, double next) =>
        (Open with { Trials = trials }).Reject(Line, At(step), lowEnough: true, 0).AssertProbes(next, replaced: End.Low);

    /// <summary>The first cubic is least at just twice the step. In the second, rounding leaves the secant at the trial.</summary>
    [Fact]
    public void A_model_that_gains_too_little_gives_way_to_the_full_reach()
    {
        var line = new Line(Value: 0, Slope: -2);
        Bracket.From(line).Reject(line, new Trial(2, -7, -4), lowEnough: true, 0).AssertProbes(16, replaced: End.Low);
        Open.Reject(Line, new Trial(1, 6, -1e-30), lowEnough: true, 0).AssertProbes(8, replaced: End.Low);
    }

    [Fact]
    public void Where_the_cubic_turns_back_it_doubles_the_secant_unless_the_values_are_noise()
    {
        var trial = new Trial(1, 7.5, -2);
        Open.Reject(Line, trial, lowEnough: true, noise: 0).AssertProbes(4, replaced: End.Low);
        Open.Reject(Line, trial, lowEnough: true, noise: 1).AssertProbes(2, replaced: End.Low);
    }

    [Fact]
    public void Inside_it_uses_the_values_unless_they_are_noise()
    {
        // 8 − 4α + α³/3, whose secant step from 3 is 4/3.
        var trial = new Trial(3, 5, 5);
        Open.Reject(Line, trial, lowEnough: true, noise: 0).AssertProbes(2, replaced: End.High);
        Open.Reject(Line, trial, lowEnough: true, noise: 4).AssertProbes(4.0 / 3, replaced: End.High);
    }

    [Theory]
    [InlineData(100, 2)]
    [InlineData(99, 8.18535277187245)]
    public void It_bisects_unless_two_trials_have_cut_a_third(double widthBefore, double next)
    {
        var bracket = Between(At(1), At(80)) with { LastWidth = widthBefore };
        bracket.Reject(Line, At(67), lowEnough: true, 0).AssertProbes(next, replaced: End.High);
    }

    [Fact]
    public void A_model_that_points_at_an_end_gives_way_to_bisection()
    {
        Open.Reject(Line, At(2), lowEnough: false, 0).AssertProbes(0.5, replaced: End.High);
        Between(At(2), At(8)).Reject(Line, At(4), lowEnough: false, 0).AssertProbes(3, replaced: End.High);
    }

    [Theory]
    [InlineData(0, 4, 0, 1)]
    [InlineData(0, 64, 3, 2)]
    [InlineData(0, 1 << 20, 40, 1)]
    [InlineData(4, 100, 1, 20)]
    [InlineData(2, 16, 1, 9)]
    public void Below_a_wall_it_bisects_the_exponent_while_the_ends_are_orders_apart(double low, double high, int trials, double next)
    {
        var bracket = Open.With(new Trial(low, 8, -4), End.Low) with { Trials = trials };
        bracket.Reject(Line, new Trial(high, double.PositiveInfinity, 4), lowEnough: false, 1e9).AssertProbes(next, replaced: End.High);
    }

    private static Bracket Between(Trial low, Trial high) => Open.With(low, End.Low).With(high, End.High);
}
