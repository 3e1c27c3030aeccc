using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Regression.Minimizing.LineSearches;

/// <summary>The answers of the searches that narrow a bracket by slopes: Wolfe in its forms, and the exact search.</summary>
public class CurvatureSearchTests
{
    private const double Eps = Rounding.Epsilon;
    private static readonly Line Line = Parabola.Line;
    private static readonly Line QuasiNewton = Line with { NeedsAccuracy = false };
    private static readonly LineSearch Approximate = LineSearch.ApproximateWolfe(0.125, 0.5);
    private static readonly LineSearch Exact = LineSearch.Exact();

    [Theory]
    [InlineData(2, true, true, true)]
    [InlineData(3, true, false, true)]
    [InlineData(3.01, true, false, false)]
    [InlineData(-2.01, false, false, false)]
    [InlineData(double.PositiveInfinity, false, false, false)]
    public void The_forms_of_Wolfe_differ_in_how_steeply_phi_may_rise(double slope, bool weak, bool strong, bool generalized)
    {
        var trial = new Trial(2, 6, slope);
        Assert.Equal(weak, LineSearch.Wolfe(0.25, 0.5).Accepts(trial));
        Assert.Equal(strong, LineSearch.StrongWolfe(0.25, 0.5).Accepts(trial));
        Assert.Equal(generalized, LineSearch.GeneralizedWolfe(0.25, 0.5, 0.75).Accepts(trial));
    }

    /// <summary>Noise is 32 roundings of φ(0) = 8, so it hides the whole fall of a step of 64 roundings.</summary>
    [Theory]
    [InlineData(64, 256, double.PositiveInfinity, true)]
    [InlineData(65, 256, double.PositiveInfinity, false)]
    [InlineData(64, 264, double.PositiveInfinity, false)]
    [InlineData(64, 256, 64, false)]
    public void Wolfe_goes_on_past_a_rise_that_is_lost_to_rounding(double step, double rise, double maxStep, bool goesOn)
    {
        var move = LineSearch.Wolfe().Answer(new Trial(step * Eps, 8 + rise * Eps, -4), Line with { MaxStep = maxStep * Eps });
        Assert.Equal(goesOn ? End.Low : End.High, move.Replaced);
    }

    /// <summary>φ may rise by a millionth of its recent size, here to 9, if its slope is at most (2·c1 − 1)·φ′(0) = 3.</summary>
    [Theory]
    [InlineData(9, 3, true)]
    [InlineData(9, -2, true)]
    [InlineData(9.01, 0, false)]
    [InlineData(9, 3.01, false)]
    [InlineData(7, 3.01, true)]
    [InlineData(7, -2.01, false)]
    [InlineData(double.NegativeInfinity, 0, false)]
    public void Approximate_Wolfe_takes_either_form_of_decrease(double value, double slope, bool isAccepted) =>
        Assert.Equal(isAccepted, Approximate.Accepts(new Trial(2, value, slope), QuasiNewton with { Magnitude = 1e6 }));

    [Fact]
    public void Approximate_Wolfe_refines_a_first_trial_for_conjugacy_unless_it_is_near_or_capped()
    {
        Assert.False(Approximate.Accepts(new Trial(2, 4, 0.41)));
        Assert.True(Approximate.Accepts(new Trial(2, 4, 0.4)));
        Assert.True(Approximate.Accepts(new Trial(2, 4, 1), trials: 1));
        Assert.True(Approximate.Accepts(new Trial(2, 4, 1), Line with { MaxStep = 2 }));
    }

    [Theory]
    [InlineData(9, true)]
    [InlineData(9.01, false)]
    public void Approximate_Wolfe_goes_on_past_a_rise_within_its_allowance(double value, bool goesOn) =>
        Assert.Equal(goesOn ? End.Low : End.High, Approximate.Answer(new Trial(2, value, -4), Line with { Magnitude = 1e6 }).Replaced);

    /// <summary>The values point to 2, and the slopes alone to 4/3.</summary>
    [Fact]
    public void Values_are_not_believed_within_rounding_noise_or_doubt()
    {
        var trial = new Trial(3, 5, 5);
        var doubted = new InterpolationState { SlopeSteps = new SlopeSteps(0, 0, Fall: 20) };
        var raised = Line with { Value = 8 + 1e14 };
        foreach (var search in new[] { Approximate, Exact })
        {
            search.Answer(trial).AssertProbes(2, replaced: End.High);
            search.Answer(trial, Line with { Noise = new NoiseLevel(4, 10) }).AssertProbes(4.0 / 3, replaced: End.High);
            search.Answer(trial with { Value = 5 + 1e14 }, raised).AssertProbes(4.0 / 3, replaced: End.High);
        }

        Approximate.Answer(trial, Line with { Interpolation = doubted }).AssertProbes(4.0 / 3, replaced: End.High);
    }

    /// <summary>A millionth of the fall that the slope promises is 1.2e-5, and the two ends differ by less.</summary>
    [Fact]
    public void The_exact_search_turns_to_slopes_alone_as_it_closes_in()
    {
        Move Next(double lowSlope)
        {
            var bracket = Bracket.From(Line).With(new Trial(2.5, 4, lowSlope), End.Low);
            return Exact.Next(Line, bracket, new Trial(3, 4 + 1e-5, -4 * lowSlope));
        }

        Next(-1e-4).AssertProbes(2.6, replaced: End.High);
        Assert.InRange(Next(-1e-3).Step, 2.7, 2.9);
    }

    [Theory]
    [InlineData(0, 256, true)]
    [InlineData(0, -257, false)]
    [InlineData(2048, 0, true)]
    [InlineData(2056, 0, false)]
    [InlineData(double.NegativeInfinity, 0, false)]
    public void An_exact_step_is_flat_and_no_higher_to_rounding(double rise, double slope, bool isAccepted) =>
        Assert.Equal(isAccepted, Exact.Accepts(new Trial(2, 8 + rise * Eps, slope * Eps)));

    /// <summary>The ends have slopes of −0.3 and of the given one.</summary>
    [Theory]
    [InlineData(1e-4, 0.3, 0.3, true)] // φ′ fails to rise through the bracket: noise.
    [InlineData(1e-4, 0.3, -0.3, true)]
    [InlineData(1e-4, 0.3, 0.4, true)]
    [InlineData(1e-4, 0, -0.35, true)]
    [InlineData(1e-4, 0.3, 0.1, false)] // It rises, so the bracket can be narrowed.
    [InlineData(3e-4, 0.3, 0.4, false)] // In a wide bracket a failure to rise is no sign of noise.
    [InlineData(1e-4, 0.3, 0.41, false)] // A step is taken only if it has the strong curvature condition,
    [InlineData(1e-4, -0.1, -0.35, false)] // and a zero of φ′ is bracketed.
    [InlineData(4 * Eps, 0.3, 0.1, true)] // Nothing is left to narrow.
    public void An_exact_step_is_taken_where_noise_or_rounding_pins_it(double width, double highSlope, double slope, bool isAccepted)
    {
        var bracket = Bracket
            .From(Line)
            .With(new Trial(2 - width / 2, 4, -0.3), End.Low)
            .With(new Trial(2 + width / 2, 4, highSlope), End.High);
        Assert.Equal(isAccepted, Exact.Next(Line, bracket, new Trial(2, 4, slope)).Kind == MoveKind.Accept);
    }
}
