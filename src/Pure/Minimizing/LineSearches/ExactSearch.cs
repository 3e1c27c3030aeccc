using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Brackets a zero of φ′, no higher than φ(0), until rounding hides it.</summary>
internal sealed class ExactSearch() : LineSearch("exact", 1e-4, 0.1)
{
    private protected override string Constants => "";

    internal override Move Next(in Line line, in Bracket bracket, in Trial trial)
    {
        var noise = Math.Max(line.Roundoff, line.Noise.Measured);
        var lowEnough = trial.IsFinite && trial.Value <= line.Value + noise;
        var narrowed = bracket.With(trial, Bracket.EndFor(trial, lowEnough));

        // A smooth φ′ rises through a narrow bracket, so a slope that fails to is noise.
        var isNoise = bracket.Width <= 1e-4 * trial.Step && !(bracket.Low.Slope < trial.Slope && trial.Slope < bracket.High.Slope);
        var isPinned = narrowed.High.Slope >= 0 && (isNoise || narrowed.HasCollapsed) && Math.Abs(trial.Slope) <= -C2 * line.Slope;
        return lowEnough && (isPinned || Math.Abs(trial.Slope) <= -64 * Rounding.Epsilon * line.Slope)
            ? Accept(trial)
            : bracket.Reject(line, trial, lowEnough, Math.Max(noise, -1e-6 * line.Slope * trial.Step));
    }

    internal override StepConditions ConditionsMet(in Line line, in Trial trial) =>
        base.ConditionsMet(line, trial) | (trial.Step < line.MaxStep ? StepConditions.Stationary : 0);
}
