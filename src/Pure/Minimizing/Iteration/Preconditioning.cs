using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Puts the last step into the variables that a fixed preconditioner defines, so that every rule works unchanged.</summary>
internal static class Preconditioning
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Preconditioned Apply(Run run, in Arrived state)
    {
        var hasDiagonal = run.Method.Adapts && state.At.Memory is { Diagonal: not null, Count: 0 };
        if (run.Method.Preconditioner is not null || hasDiagonal)
            return Through(run, state);
        var gg = state.At.Point.Gradient.Squared;
        var direction = state.Continuation.SharedDirection;
        Conjugacy? last = state.Continuation.G0 is { } g0
            ? new Conjugacy(
                direction.Value.D,
                g0,
                run.ShareInMetric(state.At.LastStep with { GG = gg }),
                direction.Value.StepsSinceRestart + 1
            )
            : null;
        return new Preconditioned(state.Iterate, state.At.Point.G, gg, last, state.Continuation.Reason);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Preconditioned Through(Run run, in Arrived state)
    {
        var g = state.At.Point.G;
        var z = run.Workspace.New();
        if (run.Method.Preconditioner is { } preconditioner)
            preconditioner.Solve(g, z);
        else
            TensorPrimitives.Multiply(g, state.At.Memory.Diagonal, z);
        var gz = run.Vectors.Dot(g, z);
        if (state.Continuation.Step is not { } step)
            return new Preconditioned(state.Iterate, z, gz, null, state.Continuation.Reason);

        // The last step was taken without this preconditioner.
        if (step.Direction.Metric is not { Z: { } z0 } before)
            return new Preconditioned(state.Iterate, z, gz, null, RestartReason.Rescaled);
        var y = run.Workspace.New();
        var yz = run.Vectors.AddScaledThenDot(g, -1, step.G0, y, z);
        var yz0 = run.Vectors.Dot(y, z0);
        var products = state.At.LastStep with
        {
            GG = gz,
            GG0 = run.Vectors.Dot(step.G0, z),
            GY = yz,
            G0G0 = before.GZ,
            G0Y = yz0,
            YY = yz - yz0,
            DD = before.DMD,
        };
        var last = new Conjugacy(step.Direction.D, z0, run.ShareInMetric(products), step.Direction.StepsSinceRestart + 1);
        return new Preconditioned(state.Iterate, z, gz, last, RestartReason.None);
    }
}
