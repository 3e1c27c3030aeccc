using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Tests the bounds that a point lies on. One with a multiplier of 0 may not be holding its variable at all.</summary>
internal static class ActiveBounds
{
    /// <summary>
    /// One gradient, with every variable on a bound moved just inside, shows along which of them f falls. Returns the step of those; null
    /// if there are none.
    /// </summary>
    public static double[]? DescentOff(Sampler sampler, double[] sizes)
    {
        if (sampler.Run.Objective.Box is not { } box)
            return null;
        double[] inward = [.. sampler.Centre.X.Select((x, i) => StepInside(box.RoomOf(i, x), sizes[i]))];
        if (!Array.Exists(inward, entry => entry != 0))
            return null;
        var gradient = new double[sizes.Length];
        sampler.Evaluate(Need.Slope, Ray.Along(inward), 1, gradient);
        double[] descent = [.. inward.Select((step, i) => step * gradient[i] < 0 ? step : 0)];
        return sampler.Refusal is null && Array.Exists(descent, entry => entry != 0) ? descent : null;
    }

    private static double StepInside(Room room, double size) =>
        room.IsOnBound ? room.WiderSide * Math.Min(ReducedHessian.RelativeStep * size, room.Wider / 2) : 0;
}
