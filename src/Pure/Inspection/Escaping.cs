using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.LineSearches;
using CgFunctional.Pure.QuasiNewton;
using CgFunctional.Pure.Storage;

namespace CgFunctional.Pure.Inspection;

/// <summary>Takes a run from a point that is not a minimum to the lowest one that its inspection can find.</summary>
internal static class Escaping
{
    /// <summary>Samples along Newton's step, and then along whichever ray gave the lowest sample, for as long as f falls.</summary>
    public static void Descend(ref Sampler sampler, LocalModel model, double noise)
    {
        var newton = Ray.Along(model.Step);
        var step = Math.Min(1, sampler.Longest(newton));
        for (
            var tries = 0;
            tries < 20 && step * model.Decrease > noise && !(sampler.Rise(newton, step) < -0.2 * step * model.Decrease);
            tries++
        )
        {
            step /= 4;
        }

        for (var tries = 0; tries < 40 && sampler.Lowest is var (ray, length, rise) && rise < -6 * noise; tries++)
        {
            var longer = length * (ray == newton ? 2 : 4);
            if (Math.Abs(longer) > sampler.Longest(ray) || !(sampler.Rise(ray, longer) < rise))
                break;
        }
    }

    public static Next<Arrived> GoOn(
        Run run,
        Stopped stopped,
        scoped in Iterate at,
        scoped ref Sampler sampler,
        Section[]? axes,
        double noise
    )
    {
        var (evaluator, (ray, step, _)) = (sampler.Evaluator, sampler.Lowest);
        var refusal =
            at.Progress.Iteration >= run.Stop.MaxIterations
                ? MinimizeStatus.IterationLimit
                : evaluator.Refusal(Need.Both, at.Point.X.Length);
        if (refusal is { } cause)
            return stopped with { Status = cause, Counts = evaluator.Counts };
        var point = evaluator.At(sampler.Place(ray, step, run.Workspace.New()));
        if (!point.IsFinite || evaluator.WasInterrupted)
        {
            return stopped with
            {
                Status = evaluator.WasInterrupted ? MinimizeStatus.Cancelled : MinimizeStatus.Stalled,
                Counts = evaluator.Counts,
            };
        }

        var distance = Math.Abs(step) * (ray.Vector is { } vector ? run.Vectors.Measure(vector).Max : 1);
        var last = new Products
        {
            Alpha = 1,
            F = point.Value,
            F0 = at.Point.Value,
            K = at.Progress.Iteration + 1,
            N = point.X.Length,
        };
        var next = at with
        {
            Point = point,
            Counts = evaluator.Counts,
            Progress = at.Progress.After(last, StepConditions.None, point.Value, point.Gradient.Max, distance).Anew(point),
            History = at.History.After(last.K, distance) with { Inspections = at.History.Inspections + 1, InspectedAt = last.K },
            Interpolation = at.Interpolation.Unproven,
            Past = null,
            Memory =
                run.Method is not { Adapts: true, Preconditioner: null } ? default
                : axes is not null ? Curvatures(run, axes, Section.Target(at.Point.Value, noise))
                : Proportions(run, at, point),
        };
        next = next.Here.Merit.Beats(at.Best.Merit) ? next with { Best = next.Here } : next;
        return run.Next(new Arrived(run.Share(next), Course.Restart(RestartReason.Inspected)));
    }

    /// <summary>The inverse of the Hessian's diagonal, so that the run goes on in the variables' own units.</summary>
    private static CurvatureMemory Curvatures(Run run, Section[] axes, double target)
    {
        var diagonal = run.Workspace.New();
        for (var i = 0; i < diagonal.Length; i++)
            diagonal[i] = Math.Clamp(axes[i].Width / Math.Max(Math.Abs(axes[i].Bend), target / 10) * axes[i].Width, 1e-200, 1e200);
        return diagonal.All(double.IsFinite) ? new CurvatureMemory(default, 1, diagonal) : default;
    }

    /// <summary>The squares of the sizes, where no curvatures were measured.</summary>
    private static CurvatureMemory Proportions(Run run, in Iterate at, in Point point)
    {
        var (sizes, diagonal) = (new Screen.Sizes(run, at with { Point = point }), run.Workspace.New());
        for (var i = 0; i < diagonal.Length; i++)
            diagonal[i] = sizes.Unbounded(i);
        return VariableScaling.Of(run, point, diagonal, 1);
    }
}
