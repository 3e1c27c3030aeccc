namespace CgFunctional.Pure.Minimizing;

/// <summary>The next direction: the rule's, unless the restart policy overrides it.</summary>
internal static class Conjugating
{
    public static Next<OnLine> Combine(Run run, in Preconditioned state)
    {
        if (state.Last is not { } last)
            return Steepest(run, state, state.Restart);
        var due = run.Restart.Check(last.Products, last.StepsSinceRestart, state.At.Progress.QuadraticSteps);
        if (run.Method.Rule.Context is { } context)
            return InContext(run, state, context, last, due);
        if (due != RestartReason.None)
            return Steepest(run, state, due);
        var beta = run.Method.Rule.Beta(last.Products);
        var mix = run.Method.Rule.Shape(last.Products, beta);
        var direction = Mix(run, state, mix, last, beta, RestartReason.None);
        return direction.Descends || !run.Restart.Repairs || mix == Direction.Steepest
            ? run.Next(new OnLine(state.Iterate, direction))
            : Steepest(run, state, mix.IsFinite && double.IsFinite(direction.Slope) ? RestartReason.NotDescent : RestartReason.NotFinite);
    }

    /// <summary>A direction whose search was cut short, or is to be tried again.</summary>
    public static Next<OnLine> Keep(Run run, in Arrived state) =>
        run.Next(new OnLine(state.Iterate, state.Continuation.Direction.GetValueOrDefault()));

    /// <summary>The same, for a rule that reads the search's constants or earlier steps. The last step joins those.</summary>
    private static Next<OnLine> InContext(
        Run run,
        in Preconditioned state,
        RuleContext context,
        scoped in Conjugacy last,
        RestartReason due
    )
    {
        var g = state.At.Point.G;
        var p = last.Products;
        PastStep[] steps =
            context.Lookback > 0 && last.Z0 is { } g0
                ? [new(g0, last.D, run.Workspace.Sum(g, -1, g0), p.Alpha, p.F0, 0), .. state.At.Past ?? []]
                : [];
        Span<double> weights = stackalloc double[RuleContext.MostSteps * PastStep.Vectors];
        var (beta, mix) = context.Turn(p, run.Method.LineSearch, g, steps, run.Vectors, weights);
        var direction = Mix(run, state, mix, last, beta, RestartReason.None);
        if (steps.Length > 1)
        {
            for (var i = 0; i < (steps.Length - 1) * PastStep.Vectors; i++)
                run.Vectors.AddScaled(direction.D, weights[i], steps[1 + i / PastStep.Vectors][i % PastStep.Vectors], direction.D);
            run.Objective.Box?.Restrict(state.At.Point.X, g, direction.D);
            var (slope, length) = run.Vectors.DotAndNorms(direction.D, g);
            direction = direction with { Slope = slope, Length = length };
        }

        if (due == RestartReason.None && !direction.Descends && run.Restart.Repairs)
            due = double.IsFinite(direction.Slope) ? RestartReason.NotDescent : RestartReason.NotFinite;
        if (due != RestartReason.None)
            direction = Mix(run, state, Direction.Steepest, new Conjugacy(state.Gradient.Z, null, default, 0), beta: 0, due);
        return steps is [var newest, .. var older]
            ? run.Next(
                new OnLine(
                    run.Share(state.At with { Past = [newest with { Beta = direction.Beta }, .. older.Take(context.Lookback - 1)] }),
                    direction
                )
            )
            : run.Next(new OnLine(state.Iterate, direction));
    }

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
        var (z, gz) = state.Gradient;
        var d = run.Workspace.New();
        if (last.Z0 is null)
            mix = new Direction(mix.G, mix.D + mix.Y * last.Products.Alpha, 0);
        var (slope, length) = run.Vectors.Combine(mix, z, last.D, last.Z0 ?? z, state.At.Point.G, d);
        if (run.Objective.Box is { } box)
        {
            box.Restrict(state.At.Point.X, state.At.Point.G, d);
            (slope, length) = run.Vectors.DotAndNorms(d, state.At.Point.G);
        }

        Metric? metric =
            run.Method.Memory == 0 && z != state.At.Point.G
                ? new Metric(z, gz, mix == Direction.Steepest ? gz : mix.SquaredLength(last.Products))
                : null;
        return new SearchDirection(d, slope, length, beta, reason, last.StepsSinceRestart, state.IsNewtonLike, metric);
    }
}
