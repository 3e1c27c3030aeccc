namespace CgFunctional.Pure.Minimizing;

/// <summary>The point that a run can go back to.</summary>
/// <param name="Saved">The start; or during a second attempt, the best point of the first; or nothing, after it.</param>
/// <param name="Until">The iteration at which the second attempt ends; 0 if none is under way.</param>
internal sealed record Retrace(Incumbent? Saved, int Until)
{
    public static Retrace None { get; } = new(null, 0);

    public bool IsUnderWay => Until > 0;

    /// <summary>The better of a point and the first attempt's best.</summary>
    public Incumbent Better(in Incumbent best) => IsUnderWay && Saved is { } saved && saved.Merit.Beats(best.Merit) ? saved : best;
}

/// <summary>
/// The part that notices when memory does harm. Quasi-Newton steps follow a valley to infinity or to a pole as readily as to a minimum,
/// and there the gradient grows, or stops falling, while f stands still. Plain CG is too short-sighted to, so it gets one attempt from the
/// start.
/// </summary>
internal static class Retracing
{
    private const int Patience = 200;
    private const double Growth = 1e6;
    private const double Standstill = 1e-6;

    public static Next<Arrived> IfLost(Run run, in Arrived state)
    {
        ref readonly var at = ref state.At;
        if (at.Progress.Iteration is > 0 and < Patience)
            return state;
        if (at.Progress.Iteration == 0 && run.Method is { Adapts: true, Memory: > 0 })
            return run.Next(new Arrived(run.Share(at with { Retrace = new(at.Here, 0) }), state.Continuation));
        if (at.Retrace.Saved is null || run.Method is not { Adapts: true, Memory: > 0 })
            return state;
        if (!at.Retrace.IsUnderWay)
            return IsLost(at) ? Begin(run, state, at) : state;
        return at.Progress.Iteration < at.Retrace.Until ? state : GoTo(run, state, at, at.Retrace.Better(at.Best).X, Retrace.None);
    }

    public static bool CanBegin(Run run, in Iterate at) =>
        at.Retrace is { Saved: not null, IsUnderWay: false } && run.Method is { Adapts: true, Memory: > 0 };

    /// <summary>
    /// The second attempt, in place of going on from <paramref name="at"/>. A refusal leaves the run at <paramref name="state"/>.
    /// </summary>
    public static Next<Arrived> Begin(Run run, scoped in Arrived state, scoped in Iterate at) =>
        GoTo(run, state, at, at.Retrace.Saved.GetValueOrDefault().X, new Retrace(at.Best, 2 * at.Progress.Iteration + 1000));

    private static bool IsLost(in Iterate at) =>
        (at.Point.Gradient.Max > Growth * at.Progress.LowestGradient || at.Progress.Iteration > 1000 + 10L * at.Progress.LastGradientGain)
        && at.Progress.Last.F0 - at.Point.Value < Standstill * Math.Abs(at.Point.Value);

    private static Next<Arrived> GoTo(Run run, scoped in Arrived state, scoped in Iterate left, double[] x, Retrace retrace)
    {
        var evaluator = run.EvaluatorAt(left);
        if (evaluator.Refusal(Need.Both, x.Length) is { } refusal)
            return new Stopped(refusal, state, left.Counts, left.Best);
        var point = evaluator.At(x);
        if (evaluator.WasInterrupted)
            return new Stopped(MinimizeStatus.Cancelled, state, evaluator.Counts, left.Best);
        var at = left with
        {
            Point = point,
            Counts = evaluator.Counts,
            Progress = left.Progress.Anew(point),
            History = left.History with { InspectedAt = left.Progress.Iteration },
            Retrace = retrace,
            Interpolation = default,
            Memory = default,
        };
        return Restarting.From(run, at with { Best = at.Here }, RestartReason.Retraced);
    }
}
