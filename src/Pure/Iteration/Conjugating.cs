using CgFunctional.Pure.Storage;

namespace CgFunctional.Pure.Iteration;

/// <summary>The next direction: the rule's, unless the restart policy overrides it.</summary>
internal static class Conjugating
{
    public static Next<OnLine> Combine(Run run, in Preconditioned state)
    {
        if (state.Last is null)
            return Steepest(run, state, state.Restart);
        ref readonly var last = ref Nullable.GetValueRefOrDefaultRef(in state.Last);
        if (run.Restart.Check(last.Products, last.StepsSinceRestart, state.At.Progress.QuadraticSteps) is var due and not RestartReason.None)
            return Steepest(run, state, due);

        var beta = run.Method.Rule.Beta(last.Products);
        var mix = run.Method.Rule.Shape(last.Products, beta);
        if (last.Z0 is null)
            mix = new Direction(mix.G, mix.D + mix.Y * last.Products.Alpha, 0);
        var d = run.Workspace.New();
        var (slope, length) = run.Vectors.Combine(mix, state.Gradient.Z, last.D, last.Z0 ?? state.Gradient.Z, state.At.Point.G, d);
        var metric = HasMetric(run) ? new Metric(state.Gradient.Z, state.Gradient.GZ, mix == Direction.Steepest ? state.Gradient.GZ : mix.SquaredLength(last.Products)) : (Metric?)null;
        var direction = new SearchDirection(d, slope, length, beta, RestartReason.None, last.StepsSinceRestart, state.IsNewtonLike, metric);
        return direction.Descends || !run.Restart.Repairs || mix == Direction.Steepest
            ? run.Next(new OnLine(state.Iterate, direction))
            : Steepest(run, state, mix.IsFinite && double.IsFinite(slope) ? RestartReason.NotDescent : RestartReason.NotFinite);
    }

    /// <summary>A direction whose search was cut short, or is to be tried again.</summary>
    public static Next<OnLine> Keep(Run run, in Arrived state) => run.Next(new OnLine(state.Iterate, state.Course.Direction.GetValueOrDefault()));

    private static Next<OnLine> Steepest(Run run, in Preconditioned state, RestartReason reason)
    {
        var d = run.Workspace.New();
        var (slope, length) = run.Vectors.Combine(Direction.Steepest, state.Gradient.Z, d, state.Gradient.Z, state.At.Point.G, d);
        return run.Next(new OnLine(state.Iterate, new SearchDirection(d, slope, length, 0, reason, 0, state.IsNewtonLike, HasMetric(run) ? new Metric(state.Gradient.Z, state.Gradient.GZ, state.Gradient.GZ) : null)));
    }

    private static bool HasMetric(Run run) => run.Method is { Preconditioner: not null, Memory: 0 };
}
