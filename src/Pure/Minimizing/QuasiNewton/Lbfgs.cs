namespace CgFunctional.Pure.Minimizing;

/// <summary>The part that preconditions CG by a <see cref="CurvatureMemory"/>, which changes at every step.</summary>
internal static class Lbfgs
{
    /// <summary>The cubic's curvature is believed only between these multiples of the mean. Below 0 it would make H indefinite.</summary>
    private const double LeastCorrection = 0.1;

    /// <inheritdoc cref="LeastCorrection"/>
    private const double MostCorrection = 3;

    /// <summary>
    /// Takes in the last step, if it showed positive curvature. Gives H·g, and that step's products in the metric of H. The oldest pair
    /// will not be used again.
    /// </summary>
    public static Next<Preconditioned> Apply(Run run, in Arrived state)
    {
        var step = Corrected(state.At);
        if (state.Continuation.G0 is not { } g0)
            return WithoutUpdate(run, state, state.Continuation.Reason);
        if (!(step.DY > 0 && double.IsFinite(step.Alpha * step.DY / step.YY)))
            return WithoutUpdate(run, state, RestartReason.NoCurvature);
        ref readonly var direction = ref Nullable.GetValueRefOrDefaultRef(in state.Continuation.Direction);
        var (memory, z, gz) = Updated(run, state.At, direction.D, g0, step);
        var last = new Conjugacy(direction.D, null, InMetric(step, gz), direction.StepsSinceRestart + 1);
        return run.Next(
            new Preconditioned(
                run.Share(state.At, memory.Newest(run.Memory.Pairs - 1)),
                z,
                gz,
                last,
                RestartReason.None,
                isNewtonLike: true
            )
        );
    }

    private static Next<Preconditioned> WithoutUpdate(Run run, in Arrived state, RestartReason reason)
    {
        var memory = state.At.Memory;
        var z = run.Workspace.New();
        var gz = memory.Times(state.At.Point.G, run.Method.Preconditioner, run.Workspace, z);
        var isNewtonLike = memory.Count > 0 || memory.Diagonal is not null;
        return run.Next(new Preconditioned(run.Share(state.At, memory.Newest(run.Memory.Pairs - 1)), z, gz, null, reason, isNewtonLike));
    }

    /// <summary>The memory with the step along d taken in, and its H·g and g·H·g.</summary>
    private static (CurvatureMemory Memory, double[] Z, double GZ) Updated(
        Run run,
        in Iterate at,
        double[] d,
        double[] g0,
        in Products step
    )
    {
        var g = at.Point.G;
        if (run.Memory.IsPacked && at.Memory.Pairs.Count == 0)
            return PackedMemory.After(at.Memory, d, g0, g, step, run.Workspace);
        var preconditioner = run.Method.Preconditioner;
        var memory = at.Memory.With(d, g0, g, step, run.Memory.Pairs, run.Workspace).Rescaled(step.YY, preconditioner, run.Workspace);
        var z = run.Workspace.InPlaceOf(g0);
        return (memory, z, memory.Times(g, preconditioner, run.Workspace, z));
    }

    /// <summary>
    /// The last step, with its length changed so that it shows the curvature at its end, by the cubic through both values and slopes, and
    /// not the mean (Biggs, "Minimization algorithms making use of non-quadratic properties of the objective function").
    /// </summary>
    private static Products Corrected(in Iterate at)
    {
        ref readonly var step = ref at.LastStep;

        // The cubic needs several good digits of the change in f.
        var isChangeResolved = Math.Abs(step.F - step.F0) > 1e-9 * Math.Abs(step.F) + 100 * at.Noise.Measured;
        if (at.Interpolation.IsEstimate || at.Interpolation.WasEstimate || !isChangeResolved)
            return step;
        var endOverMean = (4 * step.GD + 2 * step.G0D - 6 * (step.F - step.F0) / step.Alpha) / step.DY;
        return step with { Alpha = step.Alpha / Math.Clamp(endOverMean, LeastCorrection, MostCorrection) };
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
