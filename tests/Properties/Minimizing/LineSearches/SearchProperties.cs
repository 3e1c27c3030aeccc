namespace CgFunctional.Tests.Properties.Minimizing.LineSearches;

public class SearchProperties
{
    [Property(MaxTest = 500)]
    public void Wolfe_steps_meet_the_Wolfe_conditions(RippledLine line) =>
        Assert.True(line.Search(LineSearch.Wolfe) is { Decreases: true } step && step.SlopeRatio <= line.C2);

    [Property(MaxTest = 500)]
    public void Strong_Wolfe_steps_meet_the_strong_conditions(RippledLine line) =>
        Assert.True(line.Search(LineSearch.StrongWolfe) is { Decreases: true } step && Math.Abs(step.SlopeRatio) <= line.C2);

    [Property(MaxTest = 500)]
    public void Generalized_Wolfe_steps_meet_both_bounds_on_the_slope(RippledLine line)
    {
        var step = line.Search((c1, c2) => LineSearch.GeneralizedWolfe(c1, c2, c3: 0.02));
        Assert.True(step.Decreases);
        Assert.InRange(step.SlopeRatio, -0.02, line.C2);
    }

    [Property(MaxTest = 500)]
    public void Approximate_Wolfe_steps_meet_one_form_of_the_conditions(RippledLine line) =>
        AssertApproximateWolfe(line, line.Search(LineSearch.ApproximateWolfe));

    [Property(MaxTest = 500)]
    public void Evaluated_adaptive_steps_meet_the_approximate_conditions(RippledLine line) =>
        AssertApproximateWolfe(line, line.Search(LineSearch.Adaptive));

    [Property(MaxTest = 500)]
    public void Armijo_steps_decrease_enough(RippledLine line) => Assert.True(line.Search((c1, _) => LineSearch.Armijo(c1)).Decreases);

    [Property(MaxTest = 500)]
    public void Backtracking_takes_the_first_power_that_decreases_enough(RippledLine line)
    {
        var step = line.Search((c1, _) => LineSearch.Backtracking(c1, rho: 0.5));
        Assert.True(step.Decreases && double.IsPow2(step.Alpha));
        for (var longer = 2 * step.Alpha; longer <= 1; longer *= 2)
            Assert.False(line.At(longer).Decreases);
    }

    [Property(MaxTest = 500)]
    public void Goldstein_steps_fall_neither_too_little_nor_too_much(RippledLine line) =>
        Assert.InRange(line.Search((c1, _) => LineSearch.Goldstein(c1)).FallRatio, line.C1, 1 - line.C1);

    [Property(MaxTest = 500)]
    public void Exact_steps_are_stationary_and_lower(RippledLine line) =>
        Assert.True(line.Search((_, _) => LineSearch.Exact()) is { Rise: <= 0 } step && Math.Abs(step.SlopeRatio) < 1e-10);

    private static void AssertApproximateWolfe(RippledLine line, RippledLine.Step step)
    {
        Assert.True(step.SlopeRatio <= line.C2);
        Assert.True(step.Decreases || (step.SlopeRatio >= 2 * line.C1 - 1 && step.Rise <= 1e-6 * line.Height));
    }
}
