using System.Runtime.InteropServices;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Turns a halted run into its outcome. This is a last transition, so a driver saves the state before it.</summary>
internal static class Ending
{
    public static Outcome Conclude(Run run, Stopped stopped)
    {
        var isHere = stopped.Status is MinimizeStatus.Converged or MinimizeStatus.ConvergedToPrecision or MinimizeStatus.NotFinite;
        var last = stopped.State.At with { Best = isHere ? stopped.State.At.Here : stopped.Best, Counts = stopped.Counts };
        var at = run.Next(last).Then(Interpolating.EvaluateLast, run).State;
        var (x, merit) = isHere ? at.Best : at.Retrace.Better(at.Best);
        var ended = Audited(run, at, stopped with { Status = Reviewed(run, at, stopped.Status, merit), Counts = at.Counts });
        var counts = ended.Counts;
        if (counts.HasMetSingularBound)
            (x, counts) = WhereDefined(run, counts, x, merit.Value);
        return new Outcome(
            ended.Status,
            Messages.Of(run, at, ended, merit),
            ImmutableCollectionsMarshal.AsImmutableArray(run.Workspace.Released(x)),
            merit.Value,
            merit.GradientNorm(run.Stop.Norm),
            at.Progress.Iteration,
            counts.Values,
            counts.Gradients
        )
        {
            Check = stopped.Check,
        };
    }

    /// <summary>The caller's tolerance is below the smallest gradient that differences can show.</summary>
    public static bool IsBeyondResolution(Run run, in Iterate at) =>
        run.Stop.HasTolerance && at.Stencil.Resolution > run.Stop.GradientTolerance;

    /// <summary>A trial point may have met the tolerance although the run went on; and differences may only seem to meet it.</summary>
    private static MinimizeStatus Reviewed(Run run, in Iterate at, MinimizeStatus status, in Merit best)
    {
        var bestMeetsTolerance =
            run.Stop.HasTolerance && !run.Objective.IsDifferenced && best.GradientNorm(run.Stop.Norm) <= run.Stop.GradientTolerance;
        return status switch
        {
            MinimizeStatus.IterationLimit or MinimizeStatus.EvaluationLimit or MinimizeStatus.Stalled when bestMeetsTolerance =>
                MinimizeStatus.Converged,
            MinimizeStatus.Converged when IsBeyondResolution(run, at) => MinimizeStatus.Stalled,
            _ => status,
        };
    }

    /// <summary>A run that has stalled for no known cause may have been given a wrong gradient.</summary>
    private static Stopped Audited(Run run, in Iterate at, Stopped stopped)
    {
        var isUnexplained = stopped is { Status: MinimizeStatus.Stalled, Diagnosis: null or Diagnosis.Inconclusive };
        if (!isUnexplained || run.Objective.IsDifferenced || at.Interpolation.IsEstimate)
            return stopped;
        var audit = new GradientAudit(run.EvaluatorAt(at), at.Point, run.Workspace);
        if (audit.Find() is not { } error)
            return stopped with { Counts = audit.Counts };
        return stopped with
        {
            Status = MinimizeStatus.GradientMismatch,
            Diagnosis = new Diagnosis.Obstructed(new Obstacle.WrongGradient(error.Index, error)),
            Counts = audit.Counts,
        };
    }

    /// <summary>
    /// A run that met a singular bound evaluated f just inside. x stays on its bounds only if f has the same value there.
    /// </summary>
    private static (double[] X, Counts Counts) WhereDefined(Run run, Counts counts, double[] x, double value)
    {
        var inside = run.Workspace.New();
        if (!run.Objective.MoveOffBounds(x, inside))
            return (x, counts);
        var evaluator = new Evaluator(run.Objective, run.Workspace, run.Stop.MaxEvaluations, 1, counts);
        var isDefined = evaluator.Refusal(Need.Value, x.Length) is null && evaluator.Call(Need.Value, x, run.Workspace.New()) == value;
        return (isDefined ? x : inside, evaluator.Counts);
    }
}
