using System.Runtime.CompilerServices;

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
    /// <summary>A shorter run is not worth repeating.</summary>
    private const int Patience = 200;

    /// <summary>A gradient that has grown by this factor from its lowest is on its way to a pole.</summary>
    private const double Growth = 1e6;

    /// <summary>f stands still if a step lowers it by less than this share.</summary>
    private const double Standstill = 1e-6;

    /// <summary>Limits that grow with the length of a run are at least this many steps.</summary>
    private const int LongRun = 1000;

    public static Next<Arrived> IfLost(Run run, Next<Arrived> next) =>
        next.Halt is null && next.State.At.Progress.Iteration is (0 or >= Patience) && run.Method.MayRetrace
            ? Watch(run, next.State)
            : next;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Next<Arrived> Watch(Run run, in Arrived state)
    {
        ref readonly var at = ref state.At;
        if (at.Progress.Iteration == 0)
            return run.Arrive(at with { Background = at.Background with { Retrace = new Retrace(at.Here, 0) } }, state.Continuation);
        if (at.Retrace.Saved is null)
            return state;
        if (!at.Retrace.IsUnderWay)
            return IsLost(at) ? Begin(run, state, at) : state;
        return at.Progress.Iteration < at.Retrace.Until ? state : GoTo(run, state, at, at.Retrace.Better(at.Best).X, Retrace.None);
    }

    public static bool CanBegin(Run run, in Iterate at) => run.Method.MayRetrace && at.Retrace is { Saved: not null, IsUnderWay: false };

    /// <summary>
    /// The second attempt, in place of going on from <paramref name="at"/>. A refusal leaves the run at <paramref name="state"/>.
    /// </summary>
    public static Next<Arrived> Begin(Run run, scoped in Arrived state, scoped in Iterate at) =>
        GoTo(run, state, at, at.Retrace.Saved.GetValueOrDefault().X, new Retrace(at.Best, 2 * at.Progress.Iteration + LongRun));

    private static bool IsLost(in Iterate at)
    {
        var hasGradientGrown = at.Point.Gradient.Max > Growth * at.Progress.LowestGradient;
        var hasGradientStalled = at.Progress.Iteration > LongRun + 10L * at.Progress.LastGradientGain;
        var standsStill = at.LastStep.F0 - at.Point.Value < Standstill * Math.Abs(at.Point.Value);
        return standsStill && (hasGradientGrown || hasGradientStalled);
    }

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
            Background = left.Background with { Retrace = retrace, Escapes = left.Escapes with { Iteration = left.Progress.Iteration } },
            Interpolation = default,
            SharedMemory = default,
        };
        return Restarting.From(run, at with { Best = at.Here }, RestartReason.Retraced);
    }
}
