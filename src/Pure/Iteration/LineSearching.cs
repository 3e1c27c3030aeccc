using CgFunctional.Pure.LineSearches;
using CgFunctional.Pure.Objectives;

namespace CgFunctional.Pure.Iteration;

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
        var (search, line, evaluator) = (run.Method.LineSearch, LineOf(run, on), run.EvaluatorAt(at));
        var move = search.Start(line, Math.Min(FirstTrial.Guess(on, run.Vectors), line.LongestStep));
        var (point, trial) = (new Point(run.Workspace.New(), double.NaN, run.Workspace.New(), default), default(Trial));
        var bracket = Bracket.From(line);
        (double Step, Merit Merit) lowest = default;
        MinimizeStatus? refusal = null;
        while (move.Kind == MoveKind.Probe && (refusal = evaluator.Refusal(move.Need, point.X.Length, search.CallsInHand)) is null)
        {
            if (move.Step != trial.Step)
                run.Vectors.AddScaled(at.Point.X, move.Step, direction.D, point.X);
            var known = evaluator.Delivers(move.Need);
            var value = evaluator.Evaluate(known, point.X, point.G);
            var (slope, gradient) = known == Need.Value ? (double.NaN, default) : run.Vectors.DotAndNorms(point.G, direction.D);
            if (known == Need.Value && trial.Known == Need.Slope && move.Step == trial.Step)
                (slope, gradient, known) = (trial.Slope, point.Gradient, Need.Both);
            point = point with { Value = value, Gradient = gradient };
            trial = new Trial(move.Step, value, slope, known)
            {
                IsFirst = trial.Step == 0,
                LowersGradient = gradient.Max < at.Point.Gradient.Max,
                EndsRun = known != Need.Value && run.MeetsTolerance(gradient, at.Scale) && !run.MeetsTolerance(at.Point.Gradient, at.Scale),
            };
            if (trial.IsFinite && Merit.Of(value, gradient, at.Scale) is var merit && (lowest.Step == 0 || merit.Beats(lowest.Merit)))
                lowest = (trial.Step, merit);
            move = search.Next(line, bracket, trial);
            if (move.Replaced != End.Neither)
                bracket = bracket.With(trial, move.Replaced);
        }

        var best =
            lowest.Step > 0 && lowest.Merit.Beats(at.Best.Merit)
                ? new Incumbent(lowest.Step == trial.Step ? point.X : run.Workspace.Sum(at.Point.X, lowest.Step, direction.D), lowest.Merit)
                : at.Best;
        var conditions = move.Kind == MoveKind.Accept && trial.IsFinite ? search.ConditionsMet(line, trial) : StepConditions.None;
        point = trial.Known == Need.Slope ? point with { Value = move.Value } : point;
        return new SearchResult(move, bracket.Jump, trial.Step, point, conditions, best, evaluator.Counts, refusal);
    }

    private static Line LineOf(Run run, in OnLine on) =>
        new(on.At.Point.Value, on.Direction.Slope)
        {
            MaxStep = run.Method.MaxStep / on.Direction.Length.Euclidean,
            Horizon = Math.Min(on.At.Progress.Range / on.Direction.Length.Max, 1e300),
            Magnitude = on.At.Progress.Magnitude,
            NeedsAccuracy = run.Method.Memory == 0,
            HasCheapValue = run.Objective.Value is not null,
            HasCheapGradient = run.Objective.Gradient is not null,
            IsGuess = on.At.Progress.Iteration == 0 || !on.Direction.IsNewtonLike,
            Lowest = on.At.Best.Merit.Value * on.At.Scale,
            Noise = on.At.Noise,
            Interpolation = on.At.Interpolation,
        };
}
