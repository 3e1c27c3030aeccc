namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The conditions of Hager and Zhang, "A new conjugate gradient method with guaranteed descent and an efficient line search".
/// They are loose, so a first trial far from the minimizer is refined once even if it meets them: conjugacy needs that.
/// </summary>
internal class ApproximateWolfeSearch : LineSearch
{
    public ApproximateWolfeSearch(double c1, double c2, string name = "approximate-wolfe")
        : base(name, c1, c2) => Require.That(c1 < 0.5, $"c1 must be below 0.5 for the {name} search, but is {c1}.", nameof(c1));

    internal override Move Next(in Line line, in Bracket bracket, in Trial trial)
    {
        var met = trial.IsFinite ? ConditionsMet(line, trial) : StepConditions.None;
        var acceptable = (met & StepConditions.Curvature) != 0 && (met & (StepConditions.Armijo | StepConditions.ApproximateArmijo)) != 0;
        if (acceptable && (Math.Abs(trial.Slope) <= -Aim(line, bracket.Trials) * line.Slope || trial.Step >= line.MaxStep))
            return Accept(trial);

        var lowEnough = trial.Value <= line.Value + Allowance(line);
        return bracket.Reject(line, trial, lowEnough, Resolution(line));
    }

    internal override StepConditions ConditionsMet(in Line line, in Trial trial) =>
        base.ConditionsMet(line, trial)
        | (trial.Slope <= (2 * C1 - 1) * line.Slope && trial.Value <= line.Value + Allowance(line) ? StepConditions.ApproximateArmijo : 0);

    /// <summary>The least difference of φ that is believed.</summary>
    private protected static double Resolution(in Line line) => Math.Max(line.Roundoff, line.Noise.Measured) + line.ValueError;

    /// <summary>How far φ may rise.</summary>
    private protected virtual double Allowance(in Line line) => 1e-6 * line.Magnitude;

    /// <summary>The largest |φ′(α)/φ′(0)| that the search settles for after so many trials.</summary>
    private protected virtual double Aim(in Line line, int trials) => trials == 0 && line.NeedsAccuracy ? 0.1 : double.PositiveInfinity;
}
