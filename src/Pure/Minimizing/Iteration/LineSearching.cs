namespace CgFunctional.Pure.Minimizing;

/// <summary>Evaluates φ(α) = f(x + α·d) wherever the line search asks.</summary>
internal static class LineSearching
{
    /// <summary>A longer step could overflow.</summary>
    private const double LongestStep = 1e300;

    public static SearchResult Run(Run run, in OnLine on)
    {
        if (!on.Direction.Descends)
            return new SearchResult(new Move(MoveKind.Uphill, 0), 0, 0, on.At.Point, StepConditions.None, on.At.Best, on.At.Counts);
        var search = run.Method.LineSearch;
        var phi = new LineFunction(run, on);
        var line = LineOf(run, on, phi.FirstBend());
        var bracket = Bracket.From(line);
        var move = FirstMove(run, on, line);
        var declined = 0;
        while (move.Kind == MoveKind.Probe && phi.MayEvaluate(move.Need))
        {
            var trial = phi.At(move.Step, move.Need);
            if (phi.WasInterrupted)
                continue;
            move = search.Next(line, bracket, trial);
            if (trial.Step >= line.FirstBend)
                move = Projecting.Review(line, bracket, trial, move, search.C1 * phi.ChordSlope());
            if (move.Kind == MoveKind.Accept && search.Condition is { } condition && !phi.Meets(condition))
                move = StepTest.After(declined++, search, line, bracket, trial);
            if (move.Replaced != End.Neither)
                bracket = bracket.With(trial, move.Replaced);
            if (move.Kind == MoveKind.Probe && IsFutile(run, on.At, line, bracket))
                move = Move.Fail;
        }

        var conditions = ConditionsMet(search, line, move.Kind, phi.Last);
        var point = phi.Last.Known == Need.Slope ? phi.Point with { Value = move.Value } : phi.Point;
        return new SearchResult(move, bracket.Jump, phi.Last.Step, point, conditions, phi.Best(), phi.Counts, phi.Refusal);
    }

    /// <summary>A direction so long that d·d overflows has no longest step, and so no first one.</summary>
    private static Move FirstMove(Run run, in OnLine on, in Line line)
    {
        var step = Math.Min(FirstTrial.Guess(on, run.Vectors), line.LongestStep);
        return double.IsNaN(step) ? Move.Fail : run.Method.LineSearch.Start(line, step);
    }

    private static bool IsFutile(Run run, in Iterate at, in Line line, in Bracket bracket) =>
        run.Objective.IsDifferenced ? Differencing.IsSearchFutile(line, bracket) : Stagnation.IsSearchFutile(run, at, line, bracket);

    private static StepConditions ConditionsMet(LineSearch search, in Line line, MoveKind end, in Trial last)
    {
        var met = end == MoveKind.Accept && last.IsFinite ? search.ConditionsMet(line, last) : StepConditions.None;
        return last.Step >= line.FirstBend ? met | StepConditions.Capped : met;
    }

    private static Line LineOf(Run run, in OnLine on, double firstBend)
    {
        ref readonly var at = ref on.At;
        var mayInterpolate = !run.Objective.IsDifferenced && run.Method.LineSearch.Condition is null;
        return new Line(at.Point.Value, on.Direction.Slope)
        {
            MaxStep = run.Method.MaxStep / on.Direction.Length.Euclidean,
            Horizon = Math.Min(at.Progress.Range / on.Direction.Length.Max, LongestStep),
            FirstBend = firstBend,
            Magnitude = at.Progress.Magnitude,
            NeedsAccuracy = run.Method.Memory == 0,
            HasDearSlope = run.Objective.IsDifferenced,
            HasCheapValue = run.Objective.Value is not null,
            HasCheapGradient = run.Objective.Gradient is not null,
            IsGuess = at.Progress.Iteration == 0 || !on.Direction.IsNewtonLike,
            Lowest = at.Best.Merit.Value * at.Scale,
            Reference = at.Reference,
            Noise = at.Noise,
            Interpolation = mayInterpolate ? at.Interpolation : InterpolationState.Off,
        };
    }
}
