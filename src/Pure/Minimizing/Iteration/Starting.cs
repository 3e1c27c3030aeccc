namespace CgFunctional.Pure.Minimizing;

/// <summary>The first state of a run.</summary>
internal static class Starting
{
    /// <summary>The start, moved within the bounds, with f there; and the gradient, unless that is to be taken by differences.</summary>
    public static Arrived Evaluate(Run run, ReadOnlySpan<double> start)
    {
        RequireUsable(run, start);
        var x = run.Workspace.New();
        start.CopyTo(x);
        run.Objective.Box?.Project(x);
        var evaluator = new Evaluator(run.Objective, run.Workspace, run.Stop.MaxEvaluations, 1, default);
        var point = run.Objective.IsDifferenced ? WithoutGradient(run, x, evaluator.Evaluate(Need.Value, x, x)) : evaluator.WatchedAt(x);
        var size = run.Vectors.Measure(x).Max;
        var background = new Background(new StartingPoint(point.Value, size, point.Gradient.Max), NoiseLevel.Below(point.Value));
        return From(
            run,
            new Iterate(point, default, evaluator.Counts, Progress.From(point, size), run.Workspace.Share(default), background)
        );
    }

    /// <summary>A run that begins at this iterate, with the steepest direction.</summary>
    public static Arrived From(Run run, in Iterate at) =>
        new(run.Share(at with { Best = at.Here }), Continuation.Restart(RestartReason.None));

    private static void RequireUsable(Run run, ReadOnlySpan<double> start)
    {
        Require.FiniteVector(start);
        run.Method.Preconditioner?.RequireLength(start.Length);
        run.Objective.RequireLength(start.Length);
        var calls = DifferenceGradient.MostCalls(start.Length);
        if (run.Objective.IsDifferenced && run.Stop.MaxEvaluations < calls)
        {
            Require.That(
                false,
                $"One gradient by differences takes {calls} evaluations, but only {run.Stop.MaxEvaluations} are allowed.",
                nameof(StopRule.MaxEvaluations)
            );
        }
    }

    private static Point WithoutGradient(Run run, double[] x, double value)
    {
        var gradient = run.Workspace.New();
        Array.Fill(gradient, double.NaN);
        return new Point(x, value, gradient, new(double.NaN, double.NaN));
    }
}
