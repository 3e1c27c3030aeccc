using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>The next direction: the rule's, unless the restart policy overrides it.</summary>
internal static class Conjugating
{
    public static Next<OnLine> Combine(Run run, in Preconditioned state)
    {
        if (!state.Last.HasValue)
            return Along(run, state, Steepest(run, state, state.Restart));
        ref readonly var last = ref Nullable.GetValueRefOrDefaultRef(in state.Last);
        var due = run.Restart.Check(last.Products, last.StepsSinceRestart, state.At.Progress.QuadraticSteps);
        if (run.Method.Rule.Context is { } context)
            return InContext(run, state, context, last, due);
        if (due != RestartReason.None)
            return Along(run, state, Steepest(run, state, due));
        var beta = run.Method.Rule.Beta(last.Products);
        var mix = run.Method.Rule.Shape(last.Products, beta);
        var direction = Mix(run, state, mix, last, beta, RestartReason.None);
        if (!direction.Descends && run.Restart.Repairs && mix != Direction.Steepest)
            direction = Steepest(run, state, mix.IsFinite ? WhyNotDescent(direction.Slope) : RestartReason.NotFinite);
        return Along(run, state, direction);
    }

    /// <summary>A direction whose search was cut short, or is to be tried again.</summary>
    public static Next<OnLine> Keep(Run run, in Arrived state) =>
        run.Next(new OnLine(state.Iterate, state.Continuation.Direction.GetValueOrDefault()));

    public static RestartReason WhyNotDescent(double slope) => double.IsFinite(slope) ? RestartReason.NotDescent : RestartReason.NotFinite;

    private static Next<OnLine> Along(Run run, scoped in Preconditioned state, scoped in SearchDirection direction) =>
        run.Next(new OnLine(state.Iterate, direction));

    /// <summary>For a rule that reads the search's constants or earlier steps. The last step joins those.</summary>
    private static Next<OnLine> InContext(
        Run run,
        in Preconditioned state,
        RuleContext context,
        scoped in Conjugacy last,
        RestartReason due
    )
    {
        var steps = StepsToRead(run, state.At, context, last);
        Span<double> weights = stackalloc double[RuleContext.MostSteps * PastStep.Vectors];
        var (beta, mix) = context.Turn(last.Products, run.Method.LineSearch, state.At.Point.G, steps, run.Vectors, weights);
        var direction = Mix(run, state, mix, last, beta, RestartReason.None);
        if (steps.Length > 1)
        {
            PastStep.AddTerms(direction.D, steps.AsSpan(1), weights, run.Vectors);
            var (slope, length) = RestrictAndMeasure(run, state.At.Point, direction.D);
            direction = direction with { Slope = slope, Length = length };
        }

        if (due != RestartReason.None)
            direction = Steepest(run, state, due);
        else if (!direction.Descends && run.Restart.Repairs)
            direction = Steepest(run, state, WhyNotDescent(direction.Slope));
        if (steps.Length == 0)
            return Along(run, state, direction);
        return run.Next(new OnLine(run.Share(state.At with { Past = context.Remembered(steps, direction.Beta) }), direction));
    }

    private static PastStep[] StepsToRead(Run run, in Iterate at, RuleContext context, in Conjugacy last)
    {
        if (context.Lookback == 0 || last.Z0 is not { } g0)
            return [];
        var y = run.Workspace.Sum(at.Point.G, -1, g0);
        return [new PastStep(g0, last.D, y, last.Products.Alpha, last.Products.F0, 0), .. at.Past ?? []];
    }

    private static SearchDirection Steepest(Run run, in Preconditioned state, RestartReason reason) =>
        Mix(run, state, Direction.Steepest, new Conjugacy(state.Gradient.Z, null, default, 0), beta: 0, reason);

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
        var g = state.At.Point.G;
        var d = run.Workspace.New();

        // By the secant equation, M⁻¹·y = α·d.
        if (last.Z0 is null)
            mix = new Direction(mix.G, mix.D + mix.Y * last.Products.Alpha, 0);
        var (slope, length) = run.Vectors.Combine(mix, z, last.D, last.Z0 ?? z, g, d);
        if (run.Objective.Box is not null)
            (slope, length) = RestrictAndMeasure(run, state.At.Point, d);
        Metric? metric = null;
        if (run.Method.Memory == 0 && z != g)
            metric = new Metric(z, gz, mix == Direction.Steepest ? gz : mix.SquaredLength(last.Products));
        return new SearchDirection(d, slope, length, beta, reason, last.StepsSinceRestart, state.IsNewtonLike, metric);
    }

    /// <summary>Keeps a new direction from leaving the bounds at once, and gives its slope and length.</summary>
    private static (double Slope, Norms Length) RestrictAndMeasure(Run run, in Point at, double[] d)
    {
        run.Objective.Box?.Restrict(at.X, at.G, d);
        return run.Vectors.DotAndNorms(d, at.G);
    }
}
