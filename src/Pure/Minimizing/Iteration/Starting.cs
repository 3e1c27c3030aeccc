namespace CgFunctional.Pure.Minimizing;

/// <summary>The first state of a run.</summary>
internal static class Starting
{
    /// <summary>The state, and the halt if a cancellation cut its differences short.</summary>
    public static (Arrived State, Stopped? Halt) At(Run run, ReadOnlySpan<double> start)
    {
        Require.FiniteVector(start);
        run.Method.Preconditioner?.RequireLength(start.Length);
        run.Objective.RequireLength(start.Length);
        Require.That(
            !run.Objective.IsDifferenced || run.Stop.MaxEvaluations > 2L * start.Length,
            $"One gradient by differences takes {2L * start.Length + 1} evaluations, but only {run.Stop.MaxEvaluations} are allowed.",
            nameof(StopRule.MaxEvaluations)
        );
        var evaluator = new Evaluator(run.Objective, run.Workspace, run.Stop.MaxEvaluations, 1, default);
        var x = run.Workspace.New();
        start.CopyTo(x);
        run.Objective.Box?.Project(x);
        var point = run.Objective.IsDifferenced ? Undifferenced(run, x, evaluator.Evaluate(Need.Value, x, x)) : evaluator.WatchedAt(x);
        var size = run.Vectors.Measure(x).Max;
        var at = new Iterate(point, 1, default, evaluator.Counts, Progress.From(point, size))
        {
            Noise = NoiseLevel.Below(point.Value),
            History = History.From(point, size),
        };
        var first = new Arrived(run.Share(at with { Best = at.Here }), default);
        var next = run.Next(first).Then(Differencing.Calibrate, run).Then(Scaling.KeepInRange, run);
        if (next.Halt is Stopped cancelled)
            return (first, cancelled);
        at = next.State.At;
        return (new Arrived(run.Share(at with { Best = at.Here }), Continuation.Restart(RestartReason.None)), null);
    }

    private static Point Undifferenced(Run run, double[] x, double value)
    {
        var gradient = run.Workspace.New();
        Array.Fill(gradient, double.NaN);
        return new Point(x, value, gradient, new(double.NaN, double.NaN));
    }
}
