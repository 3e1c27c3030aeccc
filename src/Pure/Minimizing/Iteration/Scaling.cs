using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Multiplies f by a power of two, which loses no bits, where the rules' products would overflow or underflow.</summary>
internal static class Scaling
{
    /// <summary>2⁻²⁰⁰ and 2²⁰¹. Beyond them, products of four entries of the gradient leave the range of doubles.</summary>
    private const double LeastSafe = 6.223015277861142e-61;

    /// <inheritdoc cref="LeastSafe"/>
    private const double BeyondSafe = 3.2138760885179806e60;

    public static Next<Arrived> KeepInRange(Run run, Next<Arrived> next) =>
        next.Halt is null && IsOutOfRange(next.State) ? Rescale(run, next.State) : next;

    private static bool IsOutOfRange(in Arrived state)
    {
        var size = state.At.Point.Gradient.Max;
        if (size is 0 or (>= LeastSafe and < BeyondSafe) || !double.IsFinite(size))
            return false;
        var factor = Rounding.UnitScale(size);
        return double.IsNormal(state.At.Scale * factor) && double.IsFinite(state.At.Point.Value * factor);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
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
