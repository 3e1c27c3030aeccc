using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Evaluates φ(α) = f(x + α·d) wherever the line search asks.</summary>
internal static class LineSearching
{
    /// <summary>A longer step could overflow.</summary>
    private const double LongestStep = 1e300;

    public static SearchResult Run(Run run, in OnLine on)
    {
        if (!on.Direction.Descends)
            return Uphill(on.At);
        var search = run.Method.LineSearch;
        var phi = new LineFunction(run, on);
        var line = LineOf(run, on, phi.FirstBend());
        var bracket = Bracket.From(line);
        var move = FirstMove(run, on, line);
        var declined = 0;
        while (move.Kind == MoveKind.Probe && phi.MayEvaluate(move.Need))
        {
            phi.Try(move.Step, move.Need);
            ref readonly var trial = ref phi.Last;
            if (phi.WasInterrupted)
                continue;
            move = search.Next(line, bracket, trial);
            if (trial.Step >= line.FirstBend || search.Condition is not null)
                move = Reviewed(search, ref phi, line, bracket, move, ref declined);
            if (move.Replaced != End.Neither)
                bracket = bracket.With(trial, move.Replaced);
            if (move.Kind == MoveKind.Probe && IsFutile(run, on.At, line, bracket))
                move = Move.Fail;
        }

        var conditions = ConditionsMet(search, line, move.Kind, phi.Last);
        var point = phi.Point with { Value = phi.Last.Known == Need.Slope ? move.Value : phi.Point.Value };
        return new SearchResult(move, bracket.Jump, phi.Last.Step, point, conditions, phi.Best(), phi.Counts, phi.Refusal);
    }

    /// <summary>A direction so long that d·d overflows has no longest step, and so no first one.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Move FirstMove(Run run, in OnLine on, in Line line)
    {
        var step = FirstTrial.Guess(on, run.Vectors);
        if (!(step <= line.MaxStep && step <= line.Horizon))
            step = Math.Min(step, line.LongestStep);
        return double.IsNaN(step) ? Move.Fail : run.Method.LineSearch.Start(line, step);
    }

    /// <summary>A move, as bounds and a paper's own condition amend it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Move Reviewed(LineSearch search, ref LineFunction phi, in Line line, in Bracket bracket, Move move, ref int declined)
    {
        if (phi.Last.Step >= line.FirstBend)
            move = Projecting.Review(line, bracket, phi.Last, move, search.C1 * phi.ChordSlope());
        if (move.Kind == MoveKind.Accept && search.Condition is { } condition && !phi.Meets(condition))
            move = StepTest.After(declined++, search, line, bracket, phi.Last);
        return move;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static SearchResult Uphill(in Iterate at) =>
        new(new Move(MoveKind.Uphill, 0), 0, 0, at.Point, StepConditions.None, at.Best, at.Counts);

    private static bool IsFutile(Run run, in Iterate at, in Line line, in Bracket bracket) =>
        run.Objective.IsDifferenced ? Differencing.IsSearchFutile(line, bracket) : Stagnation.IsSearchFutile(run, at, line, bracket);

    private static StepConditions ConditionsMet(LineSearch search, in Line line, MoveKind end, in Trial last)
    {
        var met = end == MoveKind.Accept && last.IsFinite ? search.ConditionsMet(line, last) : StepConditions.None;
        return last.Step >= line.FirstBend ? met | StepConditions.Capped : met;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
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
