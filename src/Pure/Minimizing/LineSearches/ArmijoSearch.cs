using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Backtracks by quadratic interpolation, to between a tenth and a half of the step each time.</summary>
internal class ArmijoSearch(double c1, string name = "armijo") : LineSearch(name, c1, Math.Max(0.9, (1 + c1) / 2))
{
    private protected override string Constants => FormattableString.Invariant($"c1={C1}");

    /// <summary>Backtracking can only shorten a step, so the first must be long enough to change f.</summary>
    internal override Move Start(in Line line, double firstStep) =>
        Move.Probe(Math.Min(Math.Max(firstStep, -64 * Rounding.Epsilon * Math.Abs(line.Value) / line.Slope), line.LongestStep), Need.Value);

    internal override Move Next(in Line line, in Bracket bracket, in Trial trial)
    {
        // A step too short to change f would pass the test by rounding alone.
        var decreases = double.IsFinite(trial.Value) && Decreases(line, trial) && trial.Value < line.Reference;
        if (decreases && trial.Known == Need.Value)
            return Move.Probe(trial.Step);
        if (decreases && trial.IsFinite)
            return Accept(trial);
        var guess = Models.Quadratic(line.Origin, trial);
        var step = double.IsNaN(guess) ? trial.Step / 2 : Math.Clamp(guess, trial.Step / 10, trial.Step / 2);
        return new Move(bracket.Trials + 1 < Bracket.MaxTrials && step > 0 ? MoveKind.Probe : MoveKind.Fail, step, End.High)
        {
            Need = Need.Value,
        };
    }
}
