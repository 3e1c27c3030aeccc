using CgFunctional.Pure.Storage;

namespace CgFunctional.Pure.Iteration;

/// <summary>The next direction: the rule's, unless the restart policy overrides it.</summary>
internal static class Conjugating
{
    public static Next<OnLine> Combine(Run run, in Preconditioned state)
    {
        if (state.Last is not { } last)
            return Steepest(run, state, state.Restart);
        if (
            run.Restart.Check(last.Products, last.StepsSinceRestart, state.At.Progress.QuadraticSteps) is var due and not RestartReason.None
        )
        {
            return Steepest(run, state, due);
        }

        var beta = run.Method.Rule.Beta(last.Products);
        var mix = run.Method.Rule.Shape(last.Products, beta);
        var direction = Mix(run, state, mix, last, beta, RestartReason.None);
        return direction.Descends || !run.Restart.Repairs || mix == Direction.Steepest
            ? run.Next(new OnLine(state.Iterate, direction))
            : Steepest(run, state, mix.IsFinite && double.IsFinite(direction.Slope) ? RestartReason.NotDescent : RestartReason.NotFinite);
    }

    /// <summary>A direction whose search was cut short, or is to be tried again.</summary>
    public static Next<OnLine> Keep(Run run, in Arrived state) =>
        run.Next(new OnLine(state.Iterate, state.Course.Direction.GetValueOrDefault()));

    private static Next<OnLine> Steepest(Run run, in Preconditioned state, RestartReason reason) =>
        run.Next(
            new OnLine(
                state.Iterate,
                Mix(run, state, Direction.Steepest, new Conjugacy(state.Gradient.Z, null, default, 0), beta: 0, reason)
            )
        );

    /// <summary>a·z + b·d + c·M⁻¹y, measured.</summary>
    private static SearchDirection Mix(
        Run run,
        in Preconditioned state,
        Direction mix,
        in Conjugacy last,
        double beta,
        RestartReason reason
    )
    {
        var ((z, gz), d) = (state.Gradient, run.Workspace.New());
        mix = last.Z0 is null ? new Direction(mix.G, mix.D + mix.Y * last.Products.Alpha, 0) : mix;
        var (slope, length) = run.Vectors.Combine(mix, z, last.D, last.Z0 ?? z, state.At.Point.G, d);
        if (run.Objective.Box is { } box)
        {
            box.Restrict(state.At.Point.X, state.At.Point.G, d);
            (slope, length) = run.Vectors.DotAndNorms(d, state.At.Point.G);
        }

        Metric? metric = run.Method.Memory == 0 && z != state.At.Point.G
            ? new Metric(z, gz, mix == Direction.Steepest ? gz : mix.SquaredLength(last.Products))
            : null;
        return new SearchDirection(d, slope, length, beta, reason, last.StepsSinceRestart, state.IsNewtonLike, metric);
    }
}
