using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>A run that is to take a step without evaluating f there, on the strength of a trial at another.</summary>
internal readonly struct Unevaluated(in OnLine line, in ChosenStep step, double value, double trialStep, double[] trialGradient)
{
    public readonly OnLine Line = line;
    public readonly ChosenStep Step = step;
    public readonly double Value = value;
    public readonly double TrialStep = trialStep;
    public readonly double[] TrialGradient = trialGradient;
}

/// <summary>
/// The part that moves to points which the <see cref="AdaptiveSearch"/> has not evaluated, and evaluates them when it matters.
/// </summary>
internal static class Interpolating
{
    /// <summary>The share of |f| by which an evaluated point may exceed the best one, as the search allows for rounding.</summary>
    private const double MostRise = 1e-10;

    /// <summary>A point that meets the tolerance is worth more.</summary>
    private const double MostRiseAtEnd = 1e-6;

    public static Next<Arrived> ToMinimizer(Run run, in OnLine line, scoped in SearchResult found) =>
        run.Next(new Unevaluated(line, found.Chosen, found.Move.Value, found.Step, found.Trial.G)).Then(Interpolate, run);

    public static Next<Arrived> ConfirmConvergence(Run run, in Arrived state) =>
        state.At.Interpolation.IsEstimate && state.At.Point.IsFinite && Stopping.Verdict(run, state.At) is not null
            ? Confirm(run, state)
            : state;

    /// <summary>A search that failed from an estimate is tried again from the true value and gradient.</summary>
    public static Next<Arrived> Retry(Run run, in OnLine line, scoped in SearchResult failed)
    {
        var at = line.At with { Counts = failed.Counts, Interpolation = line.At.Interpolation.Unproven };
        var next = run.Arrive(at, Continuation.Along(line.Direction)).Then(Confirm, run);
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

    /// <summary>On a quadratic the gradient is linear along the line: g = g0 + (α/α′)·(g′ − g0) for a trial at α′.</summary>
    private static Next<Arrived> Interpolate(Run run, in Unevaluated to)
    {
        var from = to.Line.At.Point;
        var g = run.Workspace.New();
        var x = run.Workspace.New();
        var between = new Between(from.X, to.Step.Alpha, x, to.Step.Alpha / to.TrialStep, g);
        var (products, largest) = ProductsKernel.Measure(to.TrialGradient, from.G, to.Line.Direction.D, run.Vectors.Threads, between);
        run.Objective.Box?.Project(x);
        run.Objective.Box?.Reduce(x, g);
        var point = new Point(x, to.Value, g, new Norms(products.GG, largest));
        if (run.Objective.Box is not null)
            point = point with { Projected = run.EvaluatorAt(to.Line.At).Projected(x, g) };
        return Moving.To(run, to.Line, to.Step, point, products, to.Line.Direction, from.G);
    }

    /// <summary>Replaces the estimate by an evaluation, or goes back to the best point if that proves worse.</summary>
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
