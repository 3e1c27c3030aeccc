using System.Numerics.Tensors;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Puts the last step into the variables that a fixed preconditioner defines, so that every rule works unchanged.</summary>
internal static class Preconditioning
{
    public static Next<Preconditioned> Apply(Run run, in Arrived state)
    {
        if (run.Method.Preconditioner is not null || (run.Method.Adapts && state.At.Memory is { Diagonal: not null, Count: 0 }))
            return Through(run, state);
        var g = state.At.Point.G;
        var gg = state.At.Point.Gradient.Squared;
        ref readonly var direction = ref Nullable.GetValueRefOrDefaultRef(in state.Continuation.Direction);
        Conjugacy? last = state.Continuation.G0 is { } g0
            ? new Conjugacy(direction.D, g0, state.At.Progress.Last with { GG = gg }, direction.StepsSinceRestart + 1)
            : null;
        return run.Next(new Preconditioned(state.Iterate, g, gg, last, state.Continuation.Reason));
    }

    private static Next<Preconditioned> Through(Run run, in Arrived state)
    {
        var g = state.At.Point.G;
        var z = run.Workspace.New();
        if (run.Method.Preconditioner is { } preconditioner)
            preconditioner.Solve(g, z);
        else
            TensorPrimitives.Multiply(g, state.At.Memory.Diagonal, z);
        var gz = run.Vectors.Dot(g, z);
        if (state.Continuation.Step is not ({ Metric: var (z0, g0z0, dMd) } direction, var g0))
        {
            return run.Next(
                new Preconditioned(
                    state.Iterate,
                    z,
                    gz,
                    null,
                    state.Continuation.Step is null ? state.Continuation.Reason : RestartReason.Rescaled
                )
            );
        }

        var y = run.Workspace.New();
        var yz = run.Vectors.AddScaledThenDot(g, -1, g0, y, z);
        var yz0 = run.Vectors.Dot(y, z0);
        var products = state.At.Progress.Last with
        {
            GG = gz,
            GG0 = run.Vectors.Dot(g0, z),
            GY = yz,
            G0G0 = g0z0,
            G0Y = yz0,
            YY = yz - yz0,
            DD = dMd,
        };
        return run.Next(
            new Preconditioned(
                state.Iterate,
                z,
                gz,
                new Conjugacy(direction.D, z0, products, direction.StepsSinceRestart + 1),
                RestartReason.None
            )
        );
    }
}
