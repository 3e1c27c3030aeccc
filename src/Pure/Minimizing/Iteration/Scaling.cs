using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Multiplies f by a power of two, which loses no bits, where the rules' products would overflow or underflow.</summary>
internal static class Scaling
{
    /// <summary>Beyond 2^±200, products of four entries of the gradient leave the range of doubles.</summary>
    private const int SafeExponent = 200;

    public static Next<Arrived> KeepInRange(Run run, in Arrived state) => IsOutOfRange(state) ? Rescale(run, state) : state;

    private static bool IsOutOfRange(in Arrived state) =>
        state.At.Point.Gradient.Max is var size and not 0
        && double.IsFinite(size)
        && Math.Abs(Math.ILogB(size)) > SafeExponent
        && double.IsNormal(state.At.Scale * Rounding.UnitScale(size))
        && double.IsFinite(state.At.Point.Value * Rounding.UnitScale(size));

    private static Next<Arrived> Rescale(Run run, in Arrived state)
    {
        var at = state.At;
        var factor = Rounding.UnitScale(state.At.Point.Gradient.Max);
        var g = run.Workspace.Scaled(factor, at.Point.G);
        var point = run.EvaluatorAt(at with { Scale = at.Scale * factor }).Measured(at.Point.X, at.Point.Value * factor, g);
        return Restarting.From(
            run,
            at with
            {
                Point = point,
                Scale = at.Scale * factor,
                Progress = at.Progress.Anew(point),
                Noise = NoiseLevel.Below(point.Value) with { Measured = run.Objective.IsDifferenced ? at.Noise.Measured * factor : 0 },
            },
            RestartReason.Rescaled
        );
    }
}
