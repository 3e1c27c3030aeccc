using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Brackets a step with sufficient decrease and the given curvature condition, weak or strong.</summary>
internal class WolfeSearch(string name, double c1, double c2, StepConditions curvature) : LineSearch(name, c1, c2)
{
    internal override Move Next(in Line line, in Bracket bracket, in Trial trial)
    {
        var wanted = StepConditions.Armijo | curvature;
        if (trial.IsFinite && (ConditionsMet(line, trial) & wanted) == wanted && !IsTooSteep(line, trial))
            return Accept(trial);

        // A rise within rounding says nothing about where the step lies, so there the slope picks the side.
        var noise = 32 * Rounding.Epsilon * Math.Abs(line.Value);
        var lostToRounding = trial.Value <= line.Value + noise && -line.Slope * trial.Step <= noise && trial.Step < line.MaxStep;
        return bracket.Reject(line, trial, Decreases(line, trial) || lostToRounding, noise);
    }

    private protected virtual bool IsTooSteep(in Line line, in Trial trial) => false;
}

/// <summary>Wolfe, with a constant of its own for how steeply φ may rise.</summary>
internal sealed class GeneralizedWolfeSearch(double c1, double c2, double c3)
    : WolfeSearch("generalized-wolfe", c1, c2, StepConditions.Curvature)
{
    internal override double C3 { get; } = Require.Tolerance(c3, nameof(c3));

    private protected override string Constants => FormattableString.Invariant($"{base.Constants} c3={C3}");

    private protected override bool IsTooSteep(in Line line, in Trial trial) => trial.Slope > -C3 * line.Slope;
}
