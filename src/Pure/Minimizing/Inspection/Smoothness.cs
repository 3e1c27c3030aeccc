namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Tests whether f is smooth along a ray, and whether the gradient is that of f, by comparing parabolas at two intervals.
/// </summary>
internal static class Smoothness
{
    /// <summary>The second interval is this many times the first.</summary>
    public const double Wider = 4;

    /// <summary>Two estimates of one difference agree if they differ by less than this share. On a smooth f they are far closer.</summary>
    public const double Agreement = 0.1;

    /// <summary>The curvature at the first interval over that at the second is 1 on a smooth f, and 4 at a kink.</summary>
    private const double KinkRatio = 2.9;

    /// <summary>It is 16 at a jump.</summary>
    private const double JumpRatio = 10;

    /// <summary>The error that truncation may leave in a first difference, as a share of it.</summary>
    private const double Truncation = 1e-3;

    /// <summary>f must fall a million times further than a smooth one would, and the gradient by less, to suggest a kink at 0.</summary>
    private const double ZeroKinkShare = 1e-3 * 1e-3;

    public static Obstacle? ObstacleAlong(Sampler sampler, in Parabola near, double noise)
    {
        var plateau = Asymptotes.Along(sampler, near, noise);
        if (plateau is not null || near.IsFlat)
            return plateau;
        if (IsCutOff(near))
            return new Obstacle.Wall(near.Ray.Axis);
        var error = NoiseEstimate.Significant * noise;
        var byGradient = near.ByGradient(sampler);
        if (Agree(near, byGradient, error) || AtWiderInterval(sampler, near) is not { } far)
            return null;
        var ratio = near.SecondDifference > error ? CurvatureRatio(near, far) : 0;
        if (ratio > JumpRatio)
            return new Obstacle.Wall(near.Ray.Axis);
        if (ratio > KinkRatio)
            return new Obstacle.Kink(near.Ray.Axis);
        var isWrong = HasWrongSlope(near, far, byGradient, error) || HasWrongCurvature(near, ratio, byGradient, error);
        return isWrong && !sampler.At.ValueIsZero ? new Obstacle.WrongGradient(near.Ray.Axis, ErrorOf(sampler, near, byGradient)) : null;
    }

    /// <summary>
    /// Towards a kink at x = 0 and f = 0, f falls by far more than the square of the gradient's fall. The kink shows only at intervals
    /// that dwarf x.
    /// </summary>
    public static Obstacle? KinkAtZero(Sampler sampler)
    {
        ref readonly var at = ref sampler.At;
        var gradientLeft = Math.Min(1, at.Point.Gradient.Max / at.Scale / at.Start.GradientMax);
        var isSuspect =
            gradientLeft > ZeroKinkShare && Math.Abs(at.Point.Value) <= ZeroKinkShare * gradientLeft * gradientLeft * at.TotalDecrease;
        if (!isSuspect)
            return null;
        var ray = Ray.Along(at.Point.G);
        var stepToZero = Math.Abs(at.Point.Value) / at.Point.Gradient.Squared;
        var interval = 1e3 * Math.Max(stepToZero, sampler.LeastStep(ray));
        if (!sampler.RoomAlong(ray).AllowsBothSides(Wider * interval))
            return null;
        var near = Parabola.Sample(sampler, ray, interval);
        var far = Parabola.Sample(sampler, ray, Wider * interval);
        return CurvatureRatio(near, far) > KinkRatio ? new Obstacle.Kink(null) : null;
    }

    /// <summary>f is not finite on either side, or it falls towards the side on which it is not.</summary>
    private static bool IsCutOff(in Parabola near) =>
        !double.IsFinite(near.FirstDifference + near.SecondDifference)
        || (near.IsBesideWall && near.Side * near.FirstDifference > Agreement * Math.Abs(near.SecondDifference));

    /// <summary>The caller's gradient gives the same parabola as the values do.</summary>
    private static bool Agree(in Parabola byValues, in Parabola byGradient, double error)
    {
        var first = Math.Abs(byGradient.FirstDifference - byValues.FirstDifference) - Truncation * Math.Abs(byGradient.FirstDifference);
        var second = Math.Abs(byGradient.SecondDifference - byValues.SecondDifference);
        return byValues.HessianProduct is not null && Math.Max(first, second) <= Agreement * Math.Abs(byValues.SecondDifference) + error;
    }

    /// <summary>Null if there is no room for it, or f is not finite there.</summary>
    private static Parabola? AtWiderInterval(Sampler sampler, in Parabola near)
    {
        if (!near.IsCentral || sampler.RoomAlong(near.Ray).Narrower < Wider * near.Interval)
            return null;
        var far = Parabola.Sample(sampler, near.Ray, Wider * near.Interval);
        return far.UndefinedSide == 0 ? far : null;
    }

    private static double CurvatureRatio(in Parabola near, in Parabola far) => Wider * Wider * near.SecondDifference / far.SecondDifference;

    /// <summary>The slopes differ by more than noise, curvature and truncation together can explain.</summary>
    private static bool HasWrongSlope(in Parabola near, in Parabola far, in Parabola byGradient, double error)
    {
        var truncation = Math.Abs(far.FirstDifference / Wider - near.FirstDifference);
        var explained = error + 3 * Math.Abs(near.SecondDifference) + 2 * truncation + Agreement * Math.Abs(byGradient.FirstDifference);
        return Math.Abs(byGradient.FirstDifference - near.FirstDifference) > explained;
    }

    /// <summary>Both intervals agree on the curvature, and the gradient does not.</summary>
    private static bool HasWrongCurvature(in Parabola near, double ratio, in Parabola byGradient, double error) =>
        Math.Abs(ratio - 1) < Agreement
        && Math.Abs(byGradient.SecondDifference - near.SecondDifference) > 3 * Agreement * near.SecondDifference + error;

    private static GradientError? ErrorOf(Sampler sampler, in Parabola near, in Parabola byGradient)
    {
        var gap = near.FirstDifference - byGradient.FirstDifference;
        if (near.Ray.Axis is not { } axis || !(Math.Abs(gap) > Math.Abs(near.SecondDifference)))
            return null;
        return new GradientError(axis, sampler.Centre.G[axis], sampler.Centre.G[axis] + gap / near.Interval);
    }
}
