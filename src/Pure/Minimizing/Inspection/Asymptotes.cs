namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Tests whether f levels off towards infinity, as e⁻ˣ does. Far enough out, such a point passes every local test of a minimum.
/// </summary>
internal static class Asymptotes
{
    /// <summary>One side is level if it rises by less than this share of the other.</summary>
    private const double LevelShare = 1e-3;

    /// <summary>A step towards a minimum overshoots when it is stretched by this factor. One towards infinity does not.</summary>
    private const double Stretch = 1 / LevelShare;

    /// <summary>Far along the steps that the model suggests, and along the variables that have grown most.</summary>
    public static Obstacle? Find(Sampler sampler, QuadraticModel model) =>
        model switch
        {
            QuadraticModel.Krylov krylov => Beyond(sampler, krylov.Cg.DiagonalStep, model.Noise),
            QuadraticModel.Subspace subspace => Beyond(sampler, subspace.Cg.DiagonalStep, model.Noise) ?? Divergence(sampler, model.Noise),
            _ when NewtonDecrement.ValueAndGradientAreZero(sampler.At) => Beyond(sampler, model.Newton.Step, model.Noise)
                ?? Divergence(sampler, model.Noise),
            _ => Divergence(sampler, model.Noise),
        };

    /// <summary>A parabola that rises on one side and is level on the other has risen again further out. A plateau has not.</summary>
    public static Obstacle.Plateau? Along(Sampler sampler, in Parabola near, double noise)
    {
        var leastRise = 5 * NoiseEstimate.Significant * noise;
        if (HighSide(sampler, near, leastRise) is not { } high || high.Rise <= leastRise)
            return null;
        var room = sampler.RoomAlong(near.Ray);
        var step = -Smoothness.Wider * high.Step;
        if (!(Math.Abs(step) <= (step < 0 ? room.Below : room.Above)))
            return null;
        var far = sampler.Rise(near.Ray, step);
        var target = IntervalSelection.Target(sampler.Centre.Value, noise);
        var lowestLevel = -double.MaxNumber(high.Rise, leastRise);
        var highestLevel = NoiseEstimate.Band * noise + LevelShare * double.MinNumber(high.Rise, target);
        if (!(far >= lowestLevel && far <= highestLevel))
            return null;
        return new Obstacle.Plateau([.. sampler.Centre.X.Select((_, i) => Math.CopySign(1, step) * high.Ray[i])]);
    }

    /// <summary>
    /// The higher sample of a parabola whose other one is level with the centre. If neither shows a rise, the high side is sought where the
    /// variable is likely to have come from, at 0.
    /// </summary>
    private static RaySample? HighSide(Sampler sampler, in Parabola near, double leastRise)
    {
        var higher = near.SecondDifference / 2 + Math.Abs(near.FirstDifference);
        if (!(higher > leastRise) && near.Ray.Axis is { } axis)
            return AtZero(sampler, near.Ray, -sampler.Centre.X[axis]);
        var lower = near.SecondDifference / 2 - Math.Abs(near.FirstDifference);
        var isLopsided = near.IsCentral && Math.Abs(lower) <= Smoothness.Agreement * higher;
        return isLopsided ? new RaySample(near.Ray, Math.CopySign(near.Interval, near.FirstDifference), higher) : null;
    }

    private static RaySample? AtZero(Sampler sampler, Ray ray, double step)
    {
        var room = sampler.RoomAlong(ray);
        return step != 0 && step > -room.Below && step < room.Above ? new RaySample(ray, step, sampler.Rise(ray, step)) : null;
    }

    private static Obstacle.Plateau? Beyond(Sampler sampler, double[] step, double noise) =>
        IsLevelFarAlong(sampler, step, noise) ? new Obstacle.Plateau(step) : null;

    /// <summary>Variables that have grown a thousandfold may be running off together, on a curve that no parabola follows.</summary>
    private static Obstacle.Divergence? Divergence(Sampler sampler, double noise)
    {
        var grown = Math.Max(sampler.At.Start.Size, VariableSizes.OfZero(sampler.At, 0)) / LevelShare;
        double[] step = [.. sampler.Centre.X.Select(x => Math.Abs(x) > grown ? LevelShare * x : 0)];
        return IsLevelFarAlong(sampler, step, noise) ? new Obstacle.Divergence(step) : null;
    }

    /// <summary>f does not rise over the stretched step, though it does over its opposite.</summary>
    private static bool IsLevelFarAlong(Sampler sampler, double[] step, double noise)
    {
        var ray = Ray.Along(step);
        return Array.Exists(step, entry => entry != 0)
            && sampler.RoomAlong(ray).Above >= Stretch
            && sampler.Rise(ray, Stretch) <= NoiseEstimate.Band * noise
            && !(sampler.Rise(ray, -Stretch) <= IntervalSelection.Target(sampler.Centre.Value, noise));
    }
}
