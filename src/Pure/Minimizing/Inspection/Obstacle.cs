using static System.FormattableString;

namespace CgFunctional.Pure.Minimizing;

internal enum ObstacleKind
{
    Kink,
    Wall,

    /// <summary>f rises on one side, and has levelled off on the other.</summary>
    Plateau,
    WrongGradient,
}

/// <summary>What shows that f is no parabola along a section, so that Newton's step says nothing there.</summary>
internal sealed record Obstacle(ObstacleKind Kind, Section Section)
{
    /// <summary>
    /// A second section is this much wider. The first one's curvature over its own is then 1, 4 at a kink and 16 at a jump.
    /// </summary>
    private const double Wider = 4;
    private const double AtKink = 2.9;
    private const double AtJump = 10;

    /// <summary>Values and slopes agree if they differ by less than this share. On a smooth f they are far closer.</summary>
    private const double Agreement = 0.1;

    /// <summary>One side is level if it rises by less than this share of the other.</summary>
    private const double Level = 1e-3;

    public static Obstacle? Along(ref Sampler sampler, in Section near, double noise)
    {
        if (Plateau(ref sampler, near, noise) is var plateau && (plateau is not null || near.IsFlat))
            return plateau;
        if (!double.IsFinite(near.Tilt + near.Bend) || (near.MetWall && near.Side * near.Tilt > Agreement * Math.Abs(near.Bend)))
            return new(ObstacleKind.Wall, near);
        var (tilt, bend) = ByGradient(sampler, near);
        var blur = Section.Resolved * noise;
        var (below, above, _) = sampler.Room(near.Ray);
        var tiltError = Math.Abs(tilt - near.Tilt);
        var bendError = Math.Abs(bend - near.Bend);
        if (
            (near.Product is not null && Math.Max(tiltError - Level * Math.Abs(tilt), bendError) <= Agreement * Math.Abs(near.Bend) + blur)
            || near.Side != 0
            || Math.Min(below, above) < Wider * near.Width
        )
        {
            return null;
        }

        if (Section.Sample(ref sampler, near.Ray, Wider * near.Width, 0) is not (var far, 0))
            return null;
        var sharpness = near.Bend > blur ? Sharpness(near, far) : 0;
        if (sharpness > AtKink)
            return new(sharpness > AtJump ? ObstacleKind.Wall : ObstacleKind.Kink, near);
        var isWrong =
            tiltError > blur + 3 * Math.Abs(near.Bend) + 2 * Math.Abs(far.Tilt / Wider - near.Tilt) + Agreement * Math.Abs(tilt)
            || (Math.Abs(sharpness - 1) < Agreement && bendError > 3 * Agreement * near.Bend + blur);
        return isWrong && !sampler.HasVanished ? new(ObstacleKind.WrongGradient, near) : null;
    }

    /// <summary>
    /// Towards a kink at x = 0 and f = 0, f falls by far more than the square of the gradient's fall. It shows only at widths that dwarf x.
    /// </summary>
    public static Obstacle? AtZero(ref Sampler sampler, in Iterate at)
    {
        var fall = Math.Min(1, at.Point.Gradient.Max / at.Scale / at.History.StartGradient);
        if (!(fall > Level * Level && Math.Abs(at.Point.Value) <= Level * Level * fall * fall * sampler.Fall))
            return null;
        var ray = Ray.Along(at.Point.G);
        var distance = Math.Abs(at.Point.Value) / at.Point.Gradient.Squared;
        var (below, above, least) = sampler.Room(ray);
        var width = 1e3 * Math.Max(distance, least);
        return
            Wider * width <= Math.Min(below, above)
            && Section.Sample(ref sampler, ray, width, 0).Section is var near
            && Sharpness(near, Section.Sample(ref sampler, ray, Wider * width, 0).Section) > AtKink
            ? new(ObstacleKind.Kink, near)
            : null;
    }

    /// <summary>
    /// A step towards a minimum overshoots when stretched a thousandfold. One towards infinity does not, though f rises on the way back.
    /// </summary>
    public static Obstacle? AtInfinity(ref Sampler sampler, double[] step, double noise)
    {
        var ray = Ray.Along(step);
        var stretch = 1 / Level;
        return
            Array.Exists(step, entry => entry != 0)
            && sampler.Room(ray).Above >= stretch
            && sampler.Rise(ray, stretch) <= Decrement.NoiseBand * noise
            && !(sampler.Rise(ray, -stretch) <= Section.Target(sampler.Centre.Value, noise))
            ? new(ObstacleKind.Plateau, new Section(ray, 1, 0, -1, 0))
            : null;
    }

    /// <summary>Variables that have grown a thousandfold may be running off together, on a curve that no section follows.</summary>
    public static Obstacle? AfterGrowth(ref Sampler sampler, in Iterate at, double noise)
    {
        var least = Math.Max(at.History.StartSize, Decrement.SizeOfZero(at, 0)) / Level;
        return AtInfinity(ref sampler, [.. at.Point.X.Select(x => Math.Abs(x) > least ? Level * x : 0)], noise);
    }

    /// <summary>The tilt and the bend by the caller's gradient, if there is one.</summary>
    public static (double Tilt, double Bend) ByGradient(in Sampler sampler, in Section section) =>
        section.Product is { } product
            ? (section.Width * sampler.Along(section.Ray, sampler.Centre.G), section.Width * sampler.Along(section.Ray, product))
            : (section.Tilt, section.Bend);

    public string Describe(in Sampler sampler, double scale)
    {
        var axis = Section.Ray.Axis;
        var error = Section.Tilt - ByGradient(sampler, Section).Tilt;
        var where = axis < 0 ? "here" : $"at {sampler.Run.Objective.NameOf(axis)}";
        return Kind switch
        {
            ObstacleKind.Kink =>
                $"f looks to have a kink {where}: its slope jumps. This may not be a minimum. Smooth f, or use a method for nonsmooth functions.",
            ObstacleKind.Wall =>
                $"The run is cut off by a wall {where}: f is not finite, or jumps, just beyond. This may not be a minimum. Give the limit as a bound.",
            ObstacleKind.Plateau =>
                $"f levels off as {Runaways(sampler)}: this is a plateau, not a minimum. Add a bound or a penalty, or start elsewhere.",
            _ when axis >= 0 && Math.Abs(error) > Math.Abs(Section.Bend) => Invariant(
                $"The gradient disagrees with f {where}: it is {sampler.Centre.G[axis] / scale:G6}, but differences give {(sampler.Centre.G[axis] + error / Section.Width) / scale:G6}. Check its formula."
            ),
            _ => $"The gradient disagrees with f {where}: it does not change as the values of f say that it must. Check its formula.",
        };
    }

    /// <summary>The variables that move most, for their size, towards the level side.</summary>
    public string Runaways(in Sampler sampler)
    {
        var ray = Section.Ray;
        var x = sampler.Centre.X;
        var objective = sampler.Run.Objective;
        var sign = -Math.Sign(Section.Tilt);
        double[] speeds = [.. x.Select((entry, i) => Math.Abs(ray[i]) / Math.Max(objective.SizeOf(i, entry), Level * Math.Abs(ray[i])))];
        var least = Agreement * speeds.Max();
        int[] moving = [.. Enumerable.Range(0, x.Length).Where(i => speeds[i] >= least)];
        var named = moving.Take(3).Select(i => $"{objective.NameOf(i)} runs to {(sign * ray[i] < 0 ? "minus " : "")}infinity");
        return string.Join(" and ", named) + (moving.Length > 3 ? Invariant($", with {moving.Length - 3} more") : "");
    }

    private static double Sharpness(in Section near, in Section far) => Wider * Wider * near.Bend / far.Bend;

    /// <summary>
    /// A parabola that is level with the centre on one side has risen again further out. If a section shows no bend at all, the high side
    /// is sought where its variable came from, at 0.
    /// </summary>
    private static Obstacle? Plateau(ref Sampler sampler, in Section near, double noise)
    {
        var ray = near.Ray;
        var back = Math.CopySign(near.Width, near.Tilt);
        var high = near.Bend / 2 + Math.Abs(near.Tilt);
        var least = 5 * Section.Resolved * noise;
        var (below, above, _) = sampler.Room(ray);
        if (!(high > least) && ray.Axis >= 0 && (back = -sampler.Centre.X[ray.Axis]) != 0)
            high = back > -below && back < above ? sampler.Rise(ray, back) : 0;
        else if (near.Side != 0 || !(Math.Abs(near.Bend / 2 - Math.Abs(near.Tilt)) <= Agreement * high))
            return null;
        return
            !(high <= least)
            && Wider * Math.Abs(back) <= (back > 0 ? below : above)
            && sampler.Rise(ray, -Wider * back) is var far
            && far >= -double.MaxNumber(high, least)
            && far <= Decrement.NoiseBand * noise + Level * double.MinNumber(high, Section.Target(sampler.Centre.Value, noise))
            ? new(ObstacleKind.Plateau, near with { Tilt = back })
            : null;
    }
}
