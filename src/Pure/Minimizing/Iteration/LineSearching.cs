namespace CgFunctional.Pure.Minimizing;

/// <summary>How a search ended.</summary>
/// <param name="Move">Its last answer.</param>
/// <param name="Jump">A rise across its last bracket that slopes cannot explain, or 0.</param>
/// <param name="Step">The step of its last trial.</param>
/// <param name="Trial">That trial.</param>
/// <param name="Conditions">What an accepted step met.</param>
/// <param name="Best">The best point, with the trials considered.</param>
/// <param name="Counts">Evaluations, with the trials.</param>
/// <param name="Refusal">Why it was not allowed another trial.</param>
internal readonly record struct SearchResult(
    Move Move,
    double Jump,
    double Step,
    Point Trial,
    StepConditions Conditions,
    Incumbent Best,
    Counts Counts,
    MinimizeStatus? Refusal = null
)
{
    public ChosenStep Chosen => new(Move.Step, Conditions, Best, Counts, Move.Interpolation);

    /// <summary>An iterate that stays where it is, and keeps what the search found.</summary>
    public Iterate Recorded(in Iterate at) => at with { Best = Best, Counts = Counts };
}

/// <summary>Evaluates φ(α) = f(x + α·d) wherever the line search asks.</summary>
internal static class LineSearching
{
    public static SearchResult Run(Run run, in OnLine on)
    {
        ref readonly var at = ref on.At;
        ref readonly var direction = ref on.Direction;
        if (!direction.Descends)
            return new SearchResult(new Move(MoveKind.Uphill, 0), 0, 0, at.Point, StepConditions.None, at.Best, at.Counts);
        var search = run.Method.LineSearch;
        var line = LineOf(run, on);
        var evaluator = run.EvaluatorAt(at);
        line = run.Objective.Box is { } box ? line with { FirstBend = Projecting.FirstBend(run, box, on, evaluator.Scratch) } : line;
        var move = search.Start(line, Math.Min(FirstTrial.Guess(on, run.Vectors), line.LongestStep));
        var phi = new LineFunction(run, on, evaluator);
        var bracket = Bracket.From(line);
        (double Step, Merit Merit) lowest = default;
        MinimizeStatus? refusal = null;
        var declined = 0;
        while (move.Kind == MoveKind.Probe && (refusal = phi.Refusal(move.Need, search.CallsInHand)) is null)
        {
            var trial = phi.At(move.Step, move.Need);
            if (phi.WasInterrupted)
                continue;
            if (
                phi.Point.IsFinite
                && Merit.Of(trial.Value, phi.Point.Stationarity, at.Scale) is var merit
                && (lowest.Step == 0 || merit.Beats(lowest.Merit))
            )
            {
                lowest = (trial.Step, merit);
            }

            move = search.Next(line, bracket, trial);
            if (trial.Step >= line.FirstBend)
                move = Projecting.Review(line, bracket, trial, move, search.C1 * phi.ChordSlope());
            if (
                move.Kind == MoveKind.Accept
                && search.Condition is { } condition
                && !run.MeetsTolerance(phi.Point, at.Scale)
                && !condition.Holds(phi.Products(), run)
            )
            {
                move = StepTest.After(declined++, search, line, bracket, trial);
            }

            if (move.Replaced != End.Neither)
                bracket = bracket.With(trial, move.Replaced);
            if (
                move.Kind == MoveKind.Probe
                && (run.Objective.IsDifferenced ? Differencing.IsHopeless(line, bracket) : Settling.IsFutile(run, at, line, bracket))
            )
            {
                move = new Move(MoveKind.Fail, 0);
            }
        }

        var last = phi.Last;
        var best = lowest.Step > 0 && lowest.Merit.Beats(at.Best.Merit) ? new Incumbent(phi.X(lowest.Step), lowest.Merit) : at.Best;
        var conditions = move.Kind == MoveKind.Accept && last.IsFinite ? search.ConditionsMet(line, last) : StepConditions.None;
        conditions |= last.Step >= line.FirstBend ? StepConditions.Capped : 0;
        var point = last.Known == Need.Slope ? phi.Point with { Value = move.Value } : phi.Point;
        return new SearchResult(move, bracket.Jump, last.Step, point, conditions, best, phi.Counts, refusal);
    }

    private static Line LineOf(Run run, in OnLine on) =>
        new(on.At.Point.Value, on.Direction.Slope)
        {
            MaxStep = run.Method.MaxStep / on.Direction.Length.Euclidean,
            Horizon = Math.Min(on.At.Progress.Range / on.Direction.Length.Max, 1e300),
            Magnitude = on.At.Progress.Magnitude,
            NeedsAccuracy = run.Method.Memory == 0,
            HasDearSlope = run.Objective.IsDifferenced,
            HasCheapValue = run.Objective.Value is not null,
            HasCheapGradient = run.Objective.Gradient is not null,
            IsGuess = on.At.Progress.Iteration == 0 || !on.Direction.IsNewtonLike,
            Lowest = on.At.Best.Merit.Value * on.At.Scale,
            Reference = on.At.Reference,
            Noise = on.At.Noise,
            Interpolation =
                run.Objective.IsDifferenced || run.Method.LineSearch.Condition is not null ? InterpolationState.Off : on.At.Interpolation,
        };
}
