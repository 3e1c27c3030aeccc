namespace CgFunctional.Pure.Minimizing;

/// <summary>The part that preconditions CG by a <see cref="CurvatureMemory"/>, which changes at every step.</summary>
internal static class Lbfgs
{
    /// <summary>
    /// Takes in the last step, if it showed positive curvature. Gives H·g, and that step's products in the metric of H. The oldest pair
    /// will not be used again.
    /// </summary>
    public static Next<Preconditioned> Apply(Run run, in Arrived state)
    {
        var step = Corrected(state.At);
        var g = state.At.Point.G;
        var (capacity, isPacked) = run.Memory;
        var preconditioner = run.Method.Preconditioner;
        ref readonly var direction = ref Nullable.GetValueRefOrDefaultRef(in state.Continuation.Direction);
        var g0 = step.DY > 0 && double.IsFinite(step.Alpha * step.DY / step.YY) ? state.Continuation.G0 : null;
        var memory = state.At.Memory;
        double[] z;
        double gz;
        if (g0 is not null && isPacked && memory.Pairs.Count == 0)
        {
            (memory, z, gz) = PackedMemory.After(memory, direction.D, g0, g, step, run.Workspace);
        }
        else
        {
            if (g0 is not null)
                memory = memory.With(direction.D, g0, g, step, capacity, run.Workspace).Rescaled(step.YY, preconditioner, run.Workspace);
            gz = memory.Times(g, preconditioner, run.Workspace, z = run.Workspace.InPlaceOf(g0));
        }

        return run.Next(
            new Preconditioned(
                run.Share(state.At, memory.Newest(capacity - 1)),
                z,
                gz,
                g0 is null ? null : new Conjugacy(direction.D, null, InMetric(step, gz), direction.StepsSinceRestart + 1),
                g0 == state.Continuation.G0 ? state.Continuation.Reason : RestartReason.NoCurvature,
                isNewtonLike: memory.Count > 0 || memory.Diagonal is not null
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
        return step with { Alpha = step.Alpha / Math.Clamp(ratio, 0.1, 3) };
    }

    /// <summary>H·y = α·d gives every product in the metric of H from g·H·g alone.</summary>
    private static Products InMetric(in Products step, double gHg)
    {
        var gHy = step.Alpha * step.GD;
        var yHy = step.Alpha * step.DY;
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
