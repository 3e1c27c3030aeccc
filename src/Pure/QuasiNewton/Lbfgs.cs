using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.Storage;

namespace CgFunctional.Pure.QuasiNewton;

/// <summary>A run whose memory has taken in the step along <see cref="Last"/>, or else must restart.</summary>
internal readonly struct Updated(Shared<Iterate> iterate, in SearchDirection? last, RestartReason restart)
{
    public readonly Shared<Iterate> Iterate = iterate;
    public readonly SearchDirection? Last = last;
    public readonly RestartReason Restart = restart;

    public ref readonly Iterate At => ref Iterate.Value;
}

/// <summary>The part that preconditions CG by a <see cref="CurvatureMemory"/>, which changes at every step.</summary>
internal static class Lbfgs
{
    /// <summary>Takes in the last step, if it showed positive curvature.</summary>
    public static Next<Updated> Update(Run run, in Arrived state)
    {
        var step = Corrected(state.At);
        if (state.Course.Step is not var (direction, g0))
            return run.Next(new Updated(state.Iterate, null, state.Course.Reason));
        if (!(step.DY > 0 && double.IsFinite(step.Alpha * step.DY / step.YY)))
            return run.Next(new Updated(state.Iterate, null, RestartReason.NoCurvature));
        var memory = state.At.Memory.With(direction.D, run.Workspace.Sum(state.At.Point.G, -1, g0), step, run.Method.Memory, run.Workspace);
        return run.Next(new Updated(run.Share(state.At with { Memory = memory }), direction, RestartReason.None));
    }

    /// <summary>Gives H·g, and the last step's products in the metric of H. The oldest pair will not be used again.</summary>
    public static Next<Preconditioned> Apply(Run run, in Updated state)
    {
        var step = Corrected(state.At);
        var memory = state.Last is null ? state.At.Memory : state.At.Memory.Rescaled(step.YY, run.Method.Preconditioner, run.Workspace);
        var (z, gz) = memory.Times(state.At.Point.G, run.Method.Preconditioner, run.Workspace);
        var last = state.Last is { } direction
            ? new Conjugacy(direction.D, null, InMetric(step, gz), direction.StepsSinceRestart + 1)
            : (Conjugacy?)null;
        return run.Next(
            new Preconditioned(
                run.Share(state.At with { Memory = memory.Newest(run.Method.Memory - 1) }),
                z,
                gz,
                last,
                state.Restart,
                isNewtonLike: memory.Pairs.Count > 0 || memory.Diagonal is not null
            )
        );
    }

    /// <summary>
    /// The last step, with its length changed so that it shows the curvature at its end, by the cubic through both values and slopes, and
    /// not the mean (Biggs, "Minimization algorithms making use of non-quadratic properties of the objective function").
    /// </summary>
    private static Products Corrected(in Iterate at)
    {
        var step = at.Progress.Last;
        if (
            at.Interpolation.IsEstimate
            || at.Interpolation.WasEstimate
            || !(Math.Abs(step.F - step.F0) > 1e-9 * Math.Abs(step.F) + 100 * at.Noise.Measured)
        )
        {
            return step;
        }

        var ratio = (4 * step.GD + 2 * step.G0D - 6 * (step.F - step.F0) / step.Alpha) / step.DY;
        return step with { Alpha = step.Alpha / Math.Clamp(ratio, 1.0 / 3, 3) };
    }

    /// <summary>H·y = α·d gives every product in the metric of H from g·H·g alone.</summary>
    private static Products InMetric(in Products step, double gHg)
    {
        var (gHy, yHy) = (step.Alpha * step.GD, step.Alpha * step.DY);
        return step with
        {
            GG = gHg,
            GG0 = gHg - gHy,
            GY = gHy,
            G0G0 = gHg - 2 * gHy + yHy,
            G0Y = gHy - yHy,
            YY = yHy,
            DD = step.DY / step.Alpha,
        };
    }
}
