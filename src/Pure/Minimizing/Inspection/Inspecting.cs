using System.Diagnostics;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Decides, for a caller who set no tolerance, whether a run has stopped at a minimum. A small gradient depends on the units, so the test
/// is Newton's: the Hessian has no negative curvature, and Newton's step would lower f by no more than its noise.
/// </summary>
internal static class Inspecting
{
    /// <summary>Measure, diagnose, act.</summary>
    public static Next<Arrived> Judge(Run run, Stopped stopped)
    {
        if (stopped.Status is not (MinimizeStatus.Converged or MinimizeStatus.Stalled))
            return stopped;
        var evidence = Measuring.Around(run, stopped.State.At with { Counts = stopped.Counts, Best = stopped.Best });
        var diagnosis = Diagnosing.Of(run, evidence);
        var measured = stopped with { Counts = evidence.At.Counts };
        var judged = measured with { Diagnosis = diagnosis, Check = evidence.Model.Check };
        return diagnosis switch
        {
            Diagnosis.Minimum or Diagnosis.LevelMinimum => judged with { Status = Success(run, evidence.At) },
            Diagnosis.ZeroAtInfinity => judged with { Status = MinimizeStatus.ConvergedToPrecision },
            Diagnosis.LowerPoint lower => Escaping.To(run, measured, evidence, lower.Step),
            Diagnosis.MisledByMemory => Retracing.Begin(run, stopped.State, evidence.At),
            Diagnosis.Obstructed { Obstacle: Obstacle.WrongGradient } => judged with { Status = MinimizeStatus.GradientMismatch },
            Diagnosis.Obstructed or Diagnosis.Inconclusive => judged with { Status = MinimizeStatus.Stalled },
            Diagnosis.Interrupted interrupted => measured with { Status = interrupted.Cause },
            _ => throw new UnreachableException(),
        };
    }

    private static MinimizeStatus Success(Run run, in Iterate at) =>
        run.ShowsSmallGradient(at) ? MinimizeStatus.Converged : MinimizeStatus.ConvergedToPrecision;
}
