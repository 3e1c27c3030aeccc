using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>The next direction: the rule's, unless the restart policy overrides it.</summary>
internal static class Conjugating
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static OnLine Combine(Run run, in Preconditioned state)
    {
        run.Pass(state);
        if (!state.Last.HasValue)
            return Restarted(run, state, state.Restart);
        ref readonly var last = ref Nullable.GetValueRefOrDefaultRef(in state.Last);
        var due = run.Restart.Check(last.Products, last.StepsSinceRestart, state.At.Progress.QuadraticSteps);
        if (run.Method.Rule.Context is { } context)
            return InContext(run, state, context, last, due);
        if (due != RestartReason.None)
            return Restarted(run, state, due);
        var beta = run.Method.Rule.Beta(last.Products);
        var mix = run.Method.Rule.Shape(last.Products, beta);
        var direction = Mix(run, state, mix, last, beta, RestartReason.None);
        var line = new OnLine(state.Iterate, direction);
        return direction.Value.Descends ? line : Repaired(run, state, line, mix);
    }

    /// <summary>A direction whose search was cut short, or is to be tried again.</summary>
    public static OnLine Keep(in Arrived state) => new OnLine(state.Iterate, state.Continuation.SharedDirection);

    public static RestartReason WhyNotDescent(double slope) => double.IsFinite(slope) ? RestartReason.NotDescent : RestartReason.NotFinite;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static OnLine Restarted(Run run, in Preconditioned state, RestartReason reason) =>
        new(state.Iterate, Steepest(run, state, reason));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static OnLine Repaired(Run run, in Preconditioned state, OnLine uphill, Direction mix)
    {
        if (!run.Restart.Repairs || mix == Direction.Steepest)
            return uphill;
        return Restarted(run, state, mix.IsFinite ? WhyNotDescent(uphill.Direction.Slope) : RestartReason.NotFinite);
    }

    /// <summary>For a rule that reads the search's constants or earlier steps. The last step joins those.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static OnLine InContext(Run run, in Preconditioned state, RuleContext context, scoped in Conjugacy last, RestartReason due)
    {
        var steps = StepsToRead(run, state.At, context, last);
        Span<double> weights = stackalloc double[RuleContext.MostSteps * PastStep.Vectors];
        var (beta, mix) = context.Turn(last.Products, run.Method.LineSearch, state.At.Point.G, steps, run.Vectors, weights);
        var direction = Mix(run, state, mix, last, beta, RestartReason.None).Value;
        if (steps.Length > 1)
        {
            PastStep.AddTerms(direction.D, steps.AsSpan(1), weights, run.Vectors);
            var (slope, length) = RestrictAndMeasure(run, state.At.Point, direction.D);
            direction = direction with { Slope = slope, Length = length };
        }

        if (due == RestartReason.None && !direction.Descends && run.Restart.Repairs)
            due = WhyNotDescent(direction.Slope);
        var chosen = due == RestartReason.None ? run.Share(direction) : Steepest(run, state, due);
        if (steps.Length == 0)
            return new OnLine(state.Iterate, chosen);
        return new OnLine(run.Share(state.At with { Past = context.Remembered(steps, chosen.Value.Beta) }), chosen);
    }

    private static PastStep[] StepsToRead(Run run, in Iterate at, RuleContext context, in Conjugacy last)
    {
        if (context.Lookback == 0 || last.Z0 is not { } g0)
            return [];
        var y = run.Workspace.Sum(at.Point.G, -1, g0);
        return [new PastStep(g0, last.D, y, last.Products.Alpha, last.Products.F0, 0), .. at.Past ?? []];
    }

    private static Shared<SearchDirection> Steepest(Run run, in Preconditioned state, RestartReason reason) =>
        Mix(run, state, Direction.Steepest, new Conjugacy(state.Z, null, state.At.LastProducts, 0), beta: 0, reason);

    /// <summary>a·z + b·d + c·M⁻¹y, measured.</summary>
    private static Shared<SearchDirection> Mix(
        Run run,
        in Preconditioned state,
        Direction mix,
        in Conjugacy last,
        double beta,
        RestartReason reason
    )
    {
        var z = state.Z;
        var g = state.At.Point.G;
        var d = run.Workspace.New();

        // By the secant equation, M⁻¹·y = α·d.
        var terms = last.Z0 is null ? new Direction(mix.G, mix.D + mix.Y * last.Products.Alpha, 0) : mix;
        var measured = run.Vectors.Combine(terms, z, last.D, last.Z0 ?? z, g, d);
        var slope = measured.Dot;
        var length = measured.Norms;
        if (run.Objective.Box is not null)
            (slope, length) = RestrictAndMeasure(run, state.At.Point, d);
        Metric metric = default;
        if (run.Method.Memory == 0 && z != g)
            metric = new Metric(z, state.GZ, SquaredLength(terms, state.GZ, last.Products));
        return run.Share(new SearchDirection(d, slope, length, beta, reason, last.StepsSinceRestart, state.IsNewtonLike, metric));
    }

    private static double SquaredLength(Direction mix, double gz, in Products step) =>
        mix == Direction.Steepest ? gz : mix.SquaredLength(step);

    /// <summary>Keeps a new direction from leaving the bounds at once, and gives its slope and length.</summary>
    private static Measurement RestrictAndMeasure(Run run, in Point at, double[] d)
    {
        run.Objective.Box?.Restrict(at.X, at.G, d);
        return run.Vectors.DotAndNorms(d, at.G);
    }
}
