using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Multiplies f by a power of two, which loses no bits, where the rules' products would overflow or underflow.</summary>
internal static class Scaling
{
    /// <summary>Beyond 2^±200, products of four entries of the gradient leave the range of doubles.</summary>
    private const int SafeExponent = 200;

    public static Next<Arrived> KeepInRange(Run run, in Arrived state) => IsOutOfRange(state) ? Rescale(run, state) : state;

    private static bool IsOutOfRange(in Arrived state)
    {
        var size = state.At.Point.Gradient.Max;
        if (size == 0 || !double.IsFinite(size) || Math.Abs(Math.ILogB(size)) <= SafeExponent)
            return false;
        var factor = Rounding.UnitScale(size);
        return double.IsNormal(state.At.Scale * factor) && double.IsFinite(state.At.Point.Value * factor);
    }

    private static Next<Arrived> Rescale(Run run, in Arrived state)
    {
        var at = state.At;
        var factor = Rounding.UnitScale(at.Point.Gradient.Max);
        var value = at.Point.Value * factor;
        var noise = NoiseLevel.Below(value) with { Measured = run.Objective.IsDifferenced ? at.Noise.Measured * factor : 0 };
        var scaled = at with { Background = at.Background with { Scale = at.Scale * factor, Noise = noise } };
        var point = run.EvaluatorAt(scaled).Measured(at.Point.X, value, run.Workspace.Scaled(factor, at.Point.G));
        return Restarting.From(run, scaled with { Point = point, Progress = at.Progress.Anew(point) }, RestartReason.Rescaled);
    }
}
