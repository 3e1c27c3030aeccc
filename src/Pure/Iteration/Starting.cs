using CgFunctional.Pure.Noise;
using CgFunctional.Pure.Objectives;
using CgFunctional.Pure.Storage;

namespace CgFunctional.Pure.Iteration;

/// <summary>The first state of a run.</summary>
internal static class Starting
{
    public static Arrived At(Run run, ReadOnlySpan<double> start)
    {
        Require.FiniteVector(start);
        run.Method.Preconditioner?.RequireLength(start.Length);
        Require.That(
            !run.Objective.IsDifferenced || run.Stop.MaxEvaluations > 2L * start.Length,
            $"One gradient by differences takes {2L * start.Length + 1} evaluations, but only {run.Stop.MaxEvaluations} are allowed.",
            nameof(StopRule.MaxEvaluations)
        );
        var (evaluator, x) = (new Evaluator(run.Objective, run.Workspace, run.Stop.MaxEvaluations, 1, default), run.Workspace.New());
        start.CopyTo(x);
        var point = evaluator.WatchedAt(x);
        var at = new Iterate(point, 1, default, evaluator.Counts, Progress.From(point, run.Vectors.Measure(x).Max))
        {
            Noise = NoiseLevel.Below(point.Value),
        };
        at = run.Next(new Arrived(run.Share(at), default)).Then(Scaling.KeepInRange, run).State.At;
        return new Arrived(run.Share(at with { Best = at.Here }), Course.Restart(RestartReason.None));
    }
}
