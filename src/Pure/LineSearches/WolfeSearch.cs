using CgFunctional.Pure.Kernels;

namespace CgFunctional.Pure.LineSearches;

/// <summary>Brackets a step with sufficient decrease and the given curvature condition, weak or strong.</summary>
internal sealed class WolfeSearch(string name, double c1, double c2, StepConditions curvature) : LineSearch(name, c1, c2)
{
    internal override Move Next(in Line line, in Bracket bracket, in Trial trial)
    {
        var wanted = StepConditions.Armijo | curvature;
        if (trial.IsFinite && (ConditionsMet(line, trial) & wanted) == wanted)
            return Accept(trial);

        // A rise within rounding says nothing about where the step lies, so there the slope picks the side.
        var noise = 32 * Rounding.Epsilon * Math.Abs(line.Value);
        var lostToRounding = trial.Value <= line.Value + noise && -line.Slope * trial.Step <= noise && trial.Step < line.MaxStep;
        return bracket.Reject(line, trial, Decreases(line, trial) || lostToRounding, noise);
    }
}
