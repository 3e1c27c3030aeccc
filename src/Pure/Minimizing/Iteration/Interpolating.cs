using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The part that moves to points which the <see cref="AdaptiveSearch"/> has not evaluated, and evaluates them when it matters.
/// </summary>
internal static class Interpolating
{
    /// <summary>The share of |f| by which an evaluated point may exceed the best one, as the search allows for rounding.</summary>
    private const double MostRise = 1e-10;

    /// <summary>A point that meets the tolerance is worth more.</summary>
    private const double MostRiseAtEnd = 1e-6;

    /// <summary>On a quadratic the gradient is linear along the line: g = g0 + (α/α′)·(g′ − g0) for a trial at α′.</summary>
    public static Next<Arrived> ToMinimizer(Run run, scoped in OnLine line, scoped in SearchResult found)
    {
        run.Pass(line, found);
        var g0 = line.At.Point.G;
        var g = run.Workspace.New();
        var x = run.Workspace.New();
        var alpha = found.Move.Step;
        var kernel = new InterpolatedProductsKernel(found.Trial.G, g0, line.Direction.D, line.At.Point.X, alpha, alpha / found.Step, x, g);
        Blocks.Run(kernel, x.Length, run.Vectors.Threads, out var sums);
        var end = new Point(x, found.Move.Value, g, default);
        if (run.Objective.Box is { } box)
            end = end with { Projected = Confined(run, line.At, box, x, g) };
        return Moving.To(run, line, found, end, sums, line.SharedDirection, g0);
    }

    public static Next<Arrived> ConfirmConvergence(Run run, Next<Arrived> next) =>
        next.Halt is null && IsEstimatedEnd(run, next.State.At) ? Confirm(run, next.State) : next;

    /// <summary>A search that failed from an estimate is tried again from the true value and gradient.</summary>
    public static Next<Arrived> Retry(Run run, scoped in OnLine line, scoped in SearchResult failed)
    {
        var at = line.At with { Counts = failed.Counts, Interpolation = line.At.Interpolation.Unproven };
        var next = run.Arrive(at, Continuation.Along(line.SharedDirection)).Then(Confirm, run);
        return next.Halt is Stopped refused ? refused with { State = line.Unsearched } : next;
    }

    /// <summary>A run that ends on an estimate evaluates it, with the call that the search kept in hand.</summary>
    public static Next<Iterate> EvaluateLast(Run run, in Iterate at)
    {
        var evaluator = run.EvaluatorAt(at);
        if (!at.Interpolation.IsEstimate || evaluator.Refusal(Need.Both, at.Point.X.Length) is not null)
            return at;
        var point = evaluator.At(at.Point.X);
        var evaluated = at with
        {
            Point = point,
            Counts = evaluator.Counts,
            Interpolation = at.Interpolation with { IsEstimate = !point.IsFinite },
        };
        return run.Next(point.IsFinite ? evaluated.WithBestConsidered() : evaluated);
    }

    /// <summary>Puts a new point and its gradient within the bounds, and gives the size of the projected gradient.</summary>
    private static Norms? Confined(Run run, in Iterate from, Box box, double[] x, double[] g)
    {
        box.Project(x);
        box.Reduce(x, g);
        return run.EvaluatorAt(from).Projected(x, g);
    }

    private static bool IsEstimatedEnd(Run run, in Iterate at) =>
        at.Interpolation.IsEstimate && at.Point.IsFinite && Stopping.Verdict(run, at) is not null;

    /// <summary>Replaces the estimate by an evaluation, or goes back to the best point if that proves worse.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Next<Arrived> Confirm(Run run, in Arrived state)
    {
        var at = state.At;
        var evaluator = run.EvaluatorAt(at);
        if (evaluator.Refusal(Need.Both, at.Point.X.Length) is { } refusal)
            return new Stopped(refusal, state);
        var valueWillDo = at.Interpolation.IsGradientExact && run.Objective.Value is not null;
        var point = valueWillDo
            ? at.Point with
            {
                Value = evaluator.Evaluate(Need.Value, at.Point.X, at.Point.G),
            }
            : evaluator.At(at.Point.X);
        var evaluated = at with { Point = point, Counts = evaluator.Counts, Interpolation = at.Interpolation.Evaluated };
        if (IsNoWorseThanBest(run, evaluated))
            return Moving.Remeasure(run, evaluated.WithBestConsidered(), state.Continuation);
        return BackToBest(run, state, evaluator.Counts, gradient: valueWillDo ? run.Workspace.New() : point.G);
    }

    private static bool IsNoWorseThanBest(Run run, in Iterate at)
    {
        var share = run.MeetsTolerance(at.Point, at.Scale) ? MostRiseAtEnd : MostRise;
        var allowance = Math.Max(share * at.Progress.Magnitude, at.Noise.Measured);
        return at.Point.IsFinite && at.Point.Value <= at.Best.Merit.Value * at.Scale + allowance;
    }

    /// <summary>The run goes on from its best point, and never interpolates again.</summary>
    private static Next<Arrived> BackToBest(Run run, scoped in Arrived state, Counts counts, double[] gradient)
    {
        var at = state.At with { Counts = counts, Interpolation = InterpolationState.Off };
        var evaluator = run.EvaluatorAt(at);
        if (evaluator.Refusal(Need.Both, gradient.Length) is { } refusal)
            return new Stopped(refusal, state, counts, at.Best);
        var point = evaluator.At(at.Best.X, gradient);
        var progress = at.Progress with { LowestValue = point.Value, LowestGradient = point.Gradient.Max };
        return Restarting.From(
            run,
            at with
            {
                Point = point,
                Counts = evaluator.Counts,
                Progress = progress,
            },
            RestartReason.InterpolationFailed
        );
    }
}
