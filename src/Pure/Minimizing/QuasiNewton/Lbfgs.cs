using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>The part that preconditions CG by a <see cref="CurvatureMemory"/>, which changes at every step.</summary>
internal static class Lbfgs
{
    /// <summary>The cubic's curvature is believed only between these multiples of the mean. Below 0 it would make H indefinite.</summary>
    private const double LeastCorrection = 0.1;

    /// <inheritdoc cref="LeastCorrection"/>
    private const double MostCorrection = 3;

    /// <summary>
    /// Takes in the last step, if it showed positive curvature. Gives H·g, and that step's products in the metric of H. The state
    /// keeps only the pairs that the next step will use.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Preconditioned Apply(Run run, in Arrived state)
    {
        if (state.Continuation.G0 is not { } g0)
            return WithoutUpdate(run, state, state.Continuation.Reason);
        ref readonly var step = ref state.At.LastStep;
        var alpha = CorrectedLength(state.At);
        var sy = alpha * step.DY;
        if (!(step.DY > 0 && double.IsNormal(sy) && double.IsFinite(sy / step.YY)))
            return WithoutUpdate(run, state, RestartReason.NoCurvature);
        ref readonly var direction = ref state.Continuation.SharedDirection.Value;
        var z = run.Workspace.InPlaceOf(g0);
        var (at, gz) = MemoryUpdate.After(run, state.Iterate, direction.D, g0, alpha, z);
        var last = new Conjugacy(direction.D, null, InMetric(run, step, alpha, gz), direction.StepsSinceRestart + 1);
        return new Preconditioned(at, z, gz, last, RestartReason.None, isNewtonLike: true);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Preconditioned WithoutUpdate(Run run, in Arrived state, RestartReason reason)
    {
        ref readonly var memory = ref state.At.Memory;
        var z = run.Workspace.New();
        var gz = memory.Times(state.At.Point.G, run.Method.Preconditioner, run.Workspace, z);
        var isNewtonLike = memory.Count > 0 || memory.Diagonal is not null;
        var isFull = memory.Count >= run.Memory.Pairs;
        var at = isFull ? run.Remember(state.Iterate, memory.Newest(run.Memory.Pairs - 1)) : state.Iterate;
        return new Preconditioned(at, z, gz, null, reason, isNewtonLike);
    }

    /// <summary>
    /// The last step's length, changed so that it shows the curvature at its end, by the cubic through both values and slopes, and
    /// not the mean (Biggs, "Minimization algorithms making use of non-quadratic properties of the objective function").
    /// </summary>
    private static double CorrectedLength(in Iterate at)
    {
        ref readonly var step = ref at.LastStep;

        // The cubic needs several good digits of the change in f.
        var isChangeResolved = Math.Abs(step.F - step.F0) > 1e-9 * Math.Abs(step.F) + 100 * at.Noise.Measured;
        if (at.Interpolation.IsEstimate || at.Interpolation.WasEstimate || !isChangeResolved)
            return step.Alpha;
        var endOverMean = (4 * step.GD + 2 * step.G0D - 6 * (step.F - step.F0) / step.Alpha) / step.DY;
        return step.Alpha / Math.Clamp(endOverMean, LeastCorrection, MostCorrection);
    }

    /// <summary>H·y = α·d gives every product in the metric of H from g·H·g alone.</summary>
    private static Shared<Products> InMetric(Run run, in Products step, double alpha, double gHg)
    {
        var gHy = alpha * step.GD;
        var yHy = alpha * step.DY;
        return run.ShareInMetric(
            step with
            {
                GG = gHg,
                GG0 = gHg - gHy,
                GY = gHy,
                G0G0 = gHg - 2 * gHy + yHy,
                G0Y = gHy - yHy,
                YY = yHy,
                DD = step.DY / alpha,
                Alpha = alpha,
            }
        );
    }
}
