namespace CgFunctional.Pure.Minimizing;

/// <summary>Armijo's rule as papers state it: the first of 1, c2, c2², ... with sufficient decrease.</summary>
internal sealed class BacktrackingSearch(double c1, double c2) : LineSearch("backtracking", c1, c2, hasCurvature: false)
{
    private const int MostTrials = 2000;

    internal override Move Start(in Line line, double firstStep) => Move.Probe(Math.Min(1, line.MaxStep), Need.Value);

    internal override Move Next(in Line line, in Bracket bracket, in Trial trial)
    {
        var decreases = double.IsFinite(trial.Value) && Decreases(line, trial) && trial.Value < line.Value;
        if (decreases && trial.Known == Need.Value)
            return Move.Probe(trial.Step);
        if (decreases && trial.IsFinite)
            return Accept(trial);
        var isBelowRounding = line.Value + trial.Step * line.Slope == line.Value;
        return bracket.Trials >= MostTrials || isBelowRounding
            ? Move.Fail
            : new Move(MoveKind.Probe, C2 * trial.Step, End.High) { Need = Need.Value };
    }
}
