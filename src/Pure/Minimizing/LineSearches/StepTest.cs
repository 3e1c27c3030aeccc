namespace CgFunctional.Pure.Minimizing;

/// <summary>A paper's own condition on a step, which a search must meet besides its usual ones.</summary>
/// <param name="Text">The condition, in the formula language.</param>
/// <param name="Holds">Whether a step with these products meets it, under a method.</param>
internal sealed record StepTest(string Text, Func<Products, IStepContext, bool> Holds)
{
    private const int RefusalsTowardsMinimizer = 8;

    /// <summary>
    /// Where to go when the condition refuses a step that the search would take. Most such conditions hold near the line's minimizer, and
    /// the rest at short steps.
    /// </summary>
    public static Move After(int refusals, LineSearch search, in Line line, in Bracket bracket, in Trial trial)
    {
        if (search is BacktrackingSearch)
            return search.Next(line, bracket, trial with { Value = double.NaN });
        if (refusals >= Bracket.MaxTrials)
            return Move.Fail;
        var closer = bracket.Reject(line, trial, lowEnough: true, 0);
        return refusals < RefusalsTowardsMinimizer && closer.Kind == MoveKind.Probe
            ? closer
            : new Move(MoveKind.Probe, trial.Step / 2, End.High);
    }
}

/// <summary>What a condition on a step may ask of the method.</summary>
internal interface IStepContext
{
    LineSearch LineSearch { get; }

    /// <summary>β and the direction that would follow the step; null if they depend on more than its products.</summary>
    (double Beta, Direction Mix)? Turn(in Products step);
}
