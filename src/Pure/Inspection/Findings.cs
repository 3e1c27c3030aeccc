using CgFunctional.Pure.Iteration;
using static System.FormattableString;

namespace CgFunctional.Pure.Inspection;

/// <summary>What a local model says of a point.</summary>
internal static class Findings
{
    /// <summary>Newton's step is a millionth of each variable, or well inside its section; or it takes what little is left of f.</summary>
    public static bool IsNear(in Iterate at, LocalModel model, in Sampler sampler, bool isFull)
    {
        var (x, size) = (at.Point.X, sampler.Run.Vectors.Measure(at.Point.X).Max);
        var longest = sampler.Run.Vectors.Measure(model.Step).Max;
        if (!isFull)
        {
            return longest <= 1e-7 * size
                || Math.Abs(at.Point.Value) <= 1e-12 * sampler.Fall && longest <= 1e-3 * Settling.SizeOfZero(at, size);
        }

        return model.IsQuadratic
                && model
                    .Step.Select((step, i) => Math.Abs(step) <= Math.Max(1e-6 * Math.Abs(x[i]), 0.1 * model.First[i].Width))
                    .All(holds => holds)
            || sampler.HasVanished
                && model.Decrease >= 0.2 * Math.Abs(at.Point.Value)
                && longest <= (x.Length <= Inspecting.AlwaysInFull ? 1e-6 : 1e-3) * Settling.SizeOfZero(at, size);
    }

    /// <summary>Towards a kink at x = 0 and f = 0, every section is straight. It shows only at widths that dwarf x.</summary>
    public static bool IsKinkAtZero(ref Sampler sampler, in Iterate at)
    {
        if (!sampler.HasVanished || at.Point.Gradient.Max <= 1e-5 * at.History.StartGradient * at.Scale)
            return false;
        var (ray, distance) = (Ray.Along(at.Point.G), Math.Abs(at.Point.Value) / at.Point.Gradient.Squared);
        var (below, above, least) = sampler.Room(ray);
        var width = Math.Max(1e3 * distance, 1e3 * least);
        return 4 * width <= Math.Min(below, above)
            && LocalModel.Sharpness(
                Section.Sample(ref sampler, ray, width, 0).Section,
                Section.Sample(ref sampler, ray, 4 * width, 0).Section
            ) > 2.9;
    }

    /// <summary>
    /// f and the gradient have both vanished. Sections then show little but rounding, and an odd one off the axes means nothing.
    /// </summary>
    public static bool IsExactFit(in Iterate at, LocalModel model, in Sampler sampler, Obstacle obstacle)
    {
        var (value, gradient) = (at.Point.Value, at.Point.Gradient.Max);
        return value >= 0
            && value <= 1e-20 * sampler.Fall
            && sampler.Lowest.Rise >= -value
            && gradient <= 1e-8 * at.History.StartGradient * at.Scale
            && (obstacle == Obstacle.None || gradient > 0 && value > 0 && model.Culprit.Ray.Vector is not null);
    }

    public static string Describe(Obstacle obstacle, in Section culprit, in Iterate at)
    {
        var axis = culprit is { Width: > 0, Ray.Vector: null } ? culprit.Ray.Axis : -1;
        var where = axis < 0 ? "here" : Invariant($"at coordinate {axis} (counting from 0)");
        return obstacle switch
        {
            Obstacle.Kink =>
                $"f looks to have a kink {where}: its slope jumps. This may not be a minimum. Smooth f, or use a method for nonsmooth functions.",
            Obstacle.Wall =>
                $"The run is cut off by a wall {where}: f is not finite, or jumps, just beyond. This may not be a minimum. Give the limit as a bound.",
            Obstacle.Plateau =>
                $"f is level on one side {where}: this looks like a plateau, not a minimum. Start elsewhere, or bound the variables.",
            _ when axis >= 0 && Math.Abs(at.Point.G[axis] - culprit.Slope) * culprit.Width > Math.Abs(culprit.Bend) => Invariant(
                $"The gradient disagrees with f {where}: it is {at.Point.G[axis] / at.Scale:G6}, but differences give {culprit.Slope / at.Scale:G6}. Check its formula."
            ),
            _ => $"The gradient disagrees with f {where}: it does not change as the values of f say that it must. Check its formula.",
        };
    }
}
