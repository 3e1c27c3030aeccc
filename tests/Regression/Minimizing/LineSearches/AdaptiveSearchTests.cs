using CgFunctional.Pure.Minimizing;
using static CgFunctional.Tests.Regression.Minimizing.LineSearches.Parabola;

namespace CgFunctional.Tests.Regression.Minimizing.LineSearches;

/// <summary>Each decision of the default search, on both sides of its edge.</summary>
public class AdaptiveSearchTests
{
    private static readonly LineSearch Search = LineSearch.Adaptive(0.125, 0.5);
    private static readonly Line Line = Parabola.Line;
    private static readonly Line Cheap = Line with { HasCheapValue = true };
    private static readonly Line Trusted = Line with { Interpolation = new(Streak: 3, Unchecked: 2, IsOff: false, IsEstimate: false) };
    private static readonly Line BySlopes = Line with { Interpolation = new() { SlopeSteps = new(Credit: 4, Allowed: 2, Fall: 1) } };

    /// <summary>A quasi-Newton line of an objective that gives values and gradients apart, with some credit earned.</summary>
    private static readonly Line Earning = Cheap with
    {
        NeedsAccuracy = false,
        HasCheapGradient = true,
        Interpolation = new() { SlopeSteps = new(Credit: 4, Allowed: 0, Fall: 0) },
    };

    [Fact]
    public void It_opens_with_a_value_alone_where_a_second_trial_is_needed_anyway()
    {
        var newton = Cheap with { NeedsAccuracy = false };
        Assert.All([Cheap, newton with { IsGuess = true }, newton with { HasDearSlope = true }], line =>
            Assert.Equal(Need.Value, Opening(line))
        );
        Assert.All([Line, newton], line => Assert.Equal(Need.Both, Opening(line)));
    }

    [Fact]
    public void A_value_alone_will_not_do_after_an_estimate_during_a_streak_or_near_the_noise()
    {
        Assert.Equal(Need.Both, Opening(Cheap with { Interpolation = new() { IsEstimate = true } }));
        Assert.Equal(Need.Both, Opening(Cheap with { Interpolation = new() { Streak = 1 } }));
        Assert.Equal(Need.Both, Opening(Noisy(Cheap, 2), step: 50));
        Assert.Equal(Need.Value, Opening(Noisy(Cheap, 2), step: 51));
    }

    [Fact]
    public void It_opens_with_a_slope_alone_while_it_has_steps_in_hand()
    {
        Assert.Equal(Need.Slope, Opening(Trusted));
        Assert.Equal(Need.Slope, Opening(BySlopes));
        Assert.Equal(Need.Both, Opening(Trusted with { FirstBend = 1 }));
    }

    [Fact]
    public void After_a_value_it_tries_the_parabolas_minimizer_within_a_factor_of_100()
    {
        Search.Answer(ValueAt(1)).AssertProbes(2);
        Search.Answer(ValueAt(1000)).AssertProbes(10);
        Search.Answer(ValueAt(1.0 / 128)).AssertProbes(100.0 / 128);
        Search.Answer(ValueAt(1), Line with { MaxStep = 1.5 }).AssertProbes(1.5);
    }

    [Fact]
    public void A_value_with_no_parabola_lengthens_the_step_and_one_not_finite_shortens_it()
    {
        Search.Answer(ValueOnly(2, -1)).AssertProbes(8);
        Search.Answer(ValueOnly(2, -1), Line with { NeedsAccuracy = false }).AssertProbes(60);
        Search.Answer(ValueOnly(2, double.NaN)).AssertProbes(0.5, replaced: End.High);
    }

    [Fact]
    public void A_slope_that_would_end_the_run_gets_its_value()
    {
        Search.Answer(SlopeAt(2) with { EndsRun = true }, Cheap).AssertProbes(2, Need.Value);
        Search.Answer(SlopeAt(2) with { EndsRun = true }, Trusted).AssertProbes(2);
    }

    [Fact]
    public void On_a_trusted_parabola_one_slope_gives_the_step_and_spends_one_in_hand()
    {
        var exact = Trusted with { Interpolation = Trusted.Interpolation with { IsGradientExact = true } };
        var after = new InterpolationState(Streak: 3, Unchecked: 1, IsOff: false, IsEstimate: true);
        Assert.Equal(new Move(MoveKind.Interpolate, 2) { Value = 4, Interpolation = after }, Search.Answer(SlopeAt(1), exact));
    }

    [Theory]
    [InlineData(0.5, double.PositiveInfinity, double.PositiveInfinity, true)]
    [InlineData(0.25, double.PositiveInfinity, double.PositiveInfinity, false)]
    [InlineData(200, double.PositiveInfinity, double.PositiveInfinity, true)]
    [InlineData(256, double.PositiveInfinity, double.PositiveInfinity, false)]
    [InlineData(1, 2, double.PositiveInfinity, true)]
    [InlineData(1, double.PositiveInfinity, 2, false)]
    [InlineData(4, double.PositiveInfinity, 3, false)]
    public void It_interpolates_only_near_its_trial_and_short_of_a_bound(double step, double maxStep, double firstBend, bool interpolates)
    {
        var move = Search.Answer(SlopeAt(step), Trusted with { MaxStep = maxStep, FirstBend = firstBend });
        Assert.Equal((interpolates ? MoveKind.Interpolate : MoveKind.Probe, 2), (move.Kind, move.Step));
    }

    [Fact]
    public void A_slope_that_cannot_be_interpolated_leads_to_a_full_trial()
    {
        Search.Answer(SlopeAt(1.0 / 128), Trusted).AssertProbes(100.0 / 128);
        Search.Answer(SlopeAt(1), Trusted with { MaxStep = 1.5 }).AssertProbes(1.5);
        Search.Answer(SlopeAt(1) with { Slope = -5 }, Trusted).AssertProbes(1);
        Search.Answer(SlopeAt(1) with { Slope = double.PositiveInfinity }, Trusted).AssertProbes(1);
        Search.Answer(SlopeAt(1), Trusted with { Interpolation = Trusted.Interpolation with { IsOff = true } }).AssertProbes(2);
    }

    [Fact]
    public void With_both_kinds_of_step_in_hand_it_interpolates_until_a_bound_bends_the_line()
    {
        var both = BySlopes with { Interpolation = BySlopes.Interpolation with { Unchecked = 1 } };
        Assert.Equal(MoveKind.Interpolate, Search.Answer(SlopeAt(1), both).Kind);
        Assert.Equal(MoveKind.Accept, Search.Answer(SlopeAt(1), both with { FirstBend = 1 }).Kind);
    }

    [Fact]
    public void A_slope_with_the_strong_curvature_condition_is_taken_with_the_trapezoid_rules_value()
    {
        var after = new InterpolationState
        {
            SlopeSteps = new(Credit: 4, Allowed: 1, Fall: 4),
            IsEstimate = true,
            IsGradientExact = true,
        };
        Assert.Equal(new Move(MoveKind.Accept, 3) { Value = 5, Interpolation = after }, Search.Answer(SlopeAt(3), BySlopes));
    }

    [Theory]
    [InlineData(0.75, true, double.PositiveInfinity, true)]
    [InlineData(16, true, double.PositiveInfinity, true)]
    [InlineData(0.75, false, double.PositiveInfinity, false)]
    [InlineData(0.5, true, double.PositiveInfinity, false)]
    [InlineData(20, true, double.PositiveInfinity, false)]
    [InlineData(0.75, true, 2, false)]
    public void A_steeper_slope_gets_one_nearby_secant_step_and_then_needs_f(double step, bool isFirst, double maxStep, bool takesSecant)
    {
        var move = Search.Answer(SlopeAt(step) with { IsFirst = isFirst }, BySlopes with { MaxStep = maxStep });
        move.AssertProbes(takesSecant ? 2 : step, takesSecant ? Need.Slope : Need.Value);
    }

    /// <summary>The lowest value is 6, and the allowance is 1. An error in φ(0) adds nothing to it.</summary>
    [Theory]
    [InlineData(7, 1e10, 0, true)]
    [InlineData(7, 8, 1, true)]
    [InlineData(7.01, 1e10, 1, false)]
    public void A_point_that_ends_the_run_is_taken_if_it_is_as_low_as_any(double value, double magnitude, double noise, bool isAccepted)
    {
        var earned = new InterpolationState(3, 2, IsOff: false, IsEstimate: true)
        {
            IsGradientExact = true,
            SlopeSteps = new(4, 2, Fall: 5),
        };
        var line = Noisy(Line, noise) with { Lowest = 6, Magnitude = magnitude, Interpolation = earned };
        Assert.Equal(isAccepted, Search.Answer(new Trial(1, value, -4) { EndsRun = true }, line) == new Move(MoveKind.Accept, 1));
    }

    /// <summary>The trapezoid rule may miss by a hundredth of the lesser of the line's fall and the trial's bend.</summary>
    [Theory]
    [InlineData(0.5, 0.0024, true)]
    [InlineData(0.5, -0.0026, false)]
    [InlineData(4, 0.039, true)]
    [InlineData(4, 0.041, false)]
    public void A_line_that_passes_the_trapezoid_rule_is_interpolated(double step, double defect, bool interpolates) =>
        Assert.Equal(interpolates, Search.Answer(Missed(step, defect)).Kind == MoveKind.Interpolate);

    /// <summary>At a step of 4 the tolerance is 0.04.</summary>
    [Fact]
    public void A_defect_may_equal_the_tolerance_but_the_noise_may_not()
    {
        Assert.Equal(MoveKind.Interpolate, Search.Answer(new Trial(4, 0.04, 4), new Line(Value: 0, Slope: -4)).Kind);
        Assert.NotEqual(MoveKind.Interpolate, Search.Answer(At(4), Noisy(Line, 0.04)).Kind);
    }

    [Fact]
    public void A_move_can_be_printed() => Assert.Contains("Streak = 1", $"{Search.Answer(At(4))}", StringComparison.Ordinal);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 3)]
    [InlineData(20, 8)]
    public void Each_pass_earns_a_longer_run_of_unchecked_steps_up_to_eight(int streak, int earned)
    {
        var after = new InterpolationState(streak + 1, earned, IsOff: false, IsEstimate: true);
        var move = Search.Answer(At(4), Line with { Interpolation = new() { Streak = streak } });
        Assert.Equal(new Move(MoveKind.Interpolate, 2) { Value = 4, Interpolation = after }, move);
    }

    [Theory]
    [InlineData(1, 1, true)]
    [InlineData(1.01, 1, false)]
    [InlineData(0, 0, false)]
    public void Where_noise_hides_the_defect_only_a_streak_is_evidence(double defect, int streak, bool interpolates)
    {
        var line = Noisy(Line, 1) with { Interpolation = new() { Streak = streak } };
        Assert.Equal(interpolates, Search.Answer(Missed(4, defect), line).Kind == MoveKind.Interpolate);
    }

    [Fact]
    public void An_evaluated_step_starts_a_streak_if_it_shows_a_parabola()
    {
        var off = Line with { Interpolation = InterpolationState.Off };
        Assert.Equal(InterpolationState.Off with { Streak = 1 }, Search.Answer(At(2), off).Interpolation);
        Assert.Equal(InterpolationState.Off, Search.Answer(Missed(2, 1), off).Interpolation);
    }

    [Theory]
    [InlineData(1, 0.04, 1)]
    [InlineData(1, -0.041, 0)]
    [InlineData(0, 0, 0)]
    [InlineData(2, 0, 0)]
    public void Amid_noise_a_streak_starts_with_a_secant_step_that_is_nearly_exact(int trials, double slope, int streak) =>
        Assert.Equal(streak, Search.Answer(new Trial(2, 4, slope), Noisy(Line, 1), trials).Interpolation.Streak);

    /// <summary>The predicted fall is 3 on this line, and may be missed by 0.3 of itself and of the unchecked fall before.</summary>
    [Theory]
    [InlineData(0.85, 0, 0, true)]
    [InlineData(0.95, 0, 0, false)]
    [InlineData(1.35, 0.5, 0, true)]
    [InlineData(3.85, 0, 10, true)]
    [InlineData(3.95, 0, 10, false)]
    public void A_fall_that_was_roughly_predicted_earns_steps_on_the_slope_alone(double defect, double noise, double fallBefore, bool earns)
    {
        var line = Noisy(Earning, noise) with { Interpolation = new() { SlopeSteps = new(Credit: 4, Allowed: 0, fallBefore) } };
        Assert.Equal(earns ? new(6, 6, 0) : new(2, 0, 0), Search.Answer(Missed(1, defect), line).Interpolation.SlopeSteps);
    }

    [Fact]
    public void Only_quick_quasi_Newton_searches_with_separate_calls_earn_them()
    {
        static int Allowed(Line line, int trials = 1) => Search.Answer(At(1), line, trials).Interpolation.SlopeSteps.Allowed;
        Assert.Equal(6, Allowed(Earning));
        Assert.Equal(8, Allowed(Earning with { Interpolation = new() { SlopeSteps = new(Credit: 20, 0, 0) } }));
        Assert.Equal(0, Allowed(Earning, trials: 2));
        Assert.Equal(0, Allowed(Earning with { NeedsAccuracy = true }));
        Assert.Equal(0, Allowed(Earning with { HasCheapValue = false }));
        Assert.Equal(0, Allowed(Earning with { HasCheapGradient = false }));
        Assert.Equal(0, Allowed(Earning with { Interpolation = Earning.Interpolation with { IsOff = true } }));
    }

    /// <summary>Noise of 2 hides the fall of any step below 1/2.</summary>
    [Theory]
    [InlineData(0.25, 10, true, 2, true)]
    [InlineData(0.25, 10, true, 1, false)]
    [InlineData(0.25, 10, false, 2, false)]
    [InlineData(0.25, 10.01, true, 2, false)]
    [InlineData(0.5, 10, true, 2, false)]
    public void Where_noise_hides_the_fall_a_smaller_gradient_will_do(
        double step,
        double value,
        bool lowers,
        int trials,
        bool isAccepted
    ) => Assert.Equal(isAccepted, Search.Accepts(new Trial(step, value, -4) { LowersGradient = lowers }, Noisy(Line, 2), trials));

    [Theory]
    [InlineData(3, true, 0, true)]
    [InlineData(2, true, 0, false)]
    [InlineData(3, false, 1000, true)]
    [InlineData(3, false, 1001, false)]
    [InlineData(3, false, 0, false)]
    public void A_struggle_after_an_estimate_or_at_a_small_jump_is_handed_back(int trials, bool isEstimate, double jump, bool fails)
    {
        var line = Line with
        {
            Noise = new NoiseLevel(0, Limit: 1000),
            Interpolation = new() { IsEstimate = isEstimate },
        };
        var bracket = Bracket.From(line).With(new Trial(1, 8 + jump, -4), End.High) with { Trials = trials };
        Assert.Equal(fails, Search.Next(line, bracket, new Trial(0.5, 7, -4)).Kind == MoveKind.Fail);
    }

    [Theory]
    [InlineData(true, 0, 0.05)]
    [InlineData(true, 1, 0.1)]
    [InlineData(true, 2, 0.1)]
    [InlineData(false, 0, 0.9)]
    public void It_aims_near_the_minimizer_for_conjugacy_and_after_three_trials_takes_any_Wolfe_step(
        bool isAccurate,
        int trials,
        double aim
    )
    {
        var line = Line with { NeedsAccuracy = isAccurate };
        Assert.True(Search.Accepts(new Trial(2, 1, 4 * aim), line, trials));
        Assert.False(Search.Accepts(new Trial(2, 1, 4.1 * aim), line, trials));
        Assert.True(Search.Accepts(new Trial(2, 1, 40), line, trials: 3));
    }

    [Fact]
    public void Forgetting_the_evidence_keeps_the_doubt_and_an_evaluation_clears_it()
    {
        var state = new InterpolationState(3, 2, IsOff: false, IsEstimate: true)
        {
            IsGradientExact = true,
            SlopeSteps = new(4, 2, Fall: 10),
        };
        Assert.Equal((0, 0, new SlopeSteps(0, 0, 10)), (state.Unproven.Streak, state.Unproven.Unchecked, state.Unproven.SlopeSteps));
        Assert.Equal(3, state.SlopeSteps.ValueError);
        Assert.Equal(new InterpolationState(3, 2, IsOff: false, IsEstimate: false) { SlopeSteps = new(4, 2, 0) }, state.Evaluated);
        Assert.Equal(new InterpolationState(0, 0, IsOff: true, IsEstimate: false), InterpolationState.Off);
        Assert.Equal(2, new SlopeSteps(0, 0, 0).Checked(fall: 10, defect: 3).Credit);
    }

    private static Need Opening(Line line, double step = 1) => Search.Start(line, step).Need;

    private static Line Noisy(Line line, double noise) => line with { Noise = new NoiseLevel(noise, Limit: 0) };

    /// <summary>A trial whose value is off the parabola.</summary>
    private static Trial Missed(double step, double defect) => At(step) with { Value = At(step).Value + defect };
}
