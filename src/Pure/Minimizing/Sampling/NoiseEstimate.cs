using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The noise in f, from third differences of its values at tiny spacings, after Moré and Wild, "Estimating computational noise". The
/// smooth part of a difference grows with the cube of the spacing and noise does not, so a level is believed when two spacings agree.
/// </summary>
internal static class NoiseEstimate
{
    /// <summary>Uneven, so that a fast oscillation cannot pass for a slow one.</summary>
    private static ReadOnlySpan<double> Nodes => [0, 1.07, 1.93, 3.19, 4.01, 4.87, 6.13];

    /// <summary>The typical error of one value, and never less than its rounding or the roughness that the run has met.</summary>
    public static double Of(ref Sampler sampler, in Iterate at, double[] scratch)
    {
        var ray = Scattered(sampler, scratch);
        var size = Math.Abs(sampler.Centre.Value);
        var lowest = sampler.Lowest;
        var level = Array.Exists(scratch, speed => speed != 0) ? Agreed(ref sampler, ray, Rounding.Epsilon * size, Most(sampler)) : 0;
        sampler.Lowest = lowest;
        return Math.Max(Math.Max(double.IsFinite(level) ? level : 0, at.Stencil.Roughness * at.Scale), Least(at));
    }

    public static double Least(in Iterate at) => Math.Max(Rounding.Epsilon * Math.Abs(at.Point.Value), 1e-300);

    /// <summary>
    /// The height of kinks or jumps that are many and tiny, or 0. From far enough they are noise: their level stops growing with the
    /// spacing, which that of a lone kink never does. The samples keep clear of the centre, where a lone one would be.
    /// </summary>
    public static double Roughness(ref Sampler sampler, double noise)
    {
        var ray = Scattered(sampler, new double[sampler.Centre.X.Length]);
        var lowest = sampler.Lowest;
        var found = 0.0;
        double older = 0;
        double old = 0;
        for (var spacing = 1e-7; spacing < 0.05 && 8 * spacing < sampler.Longest(ray) && found == 0; spacing *= 3)
        {
            var level = At(ref sampler, ray, spacing, offset: 1);
            var least = Math.Min(older, Math.Min(old, level));
            var most = Math.Max(older, Math.Max(old, level));
            (older, old, found) = (old, level, least > Section.Resolved * noise && level <= 2 * older && most <= 6 * least ? most : 0);
        }

        sampler.Lowest = lowest;
        return found <= Most(sampler) / 30 ? found : 0;
    }

    /// <summary>Anything larger is the shape of f.</summary>
    private static double Most(in Sampler sampler) => 0.03 * (Math.Abs(sampler.Centre.Value) + sampler.Fall);

    /// <summary>A ray that moves every variable by about its size, within its bounds. f is often singular on those.</summary>
    private static Ray Scattered(in Sampler sampler, double[] into)
    {
        var x = sampler.Centre.X;
        var objective = sampler.Run.Objective;
        for (var i = 0; i < x.Length; i++)
        {
            var (below, above) = objective.RoomOf(i, x[i]);
            var speed = objective.SizeOf(i, x[i]) * Scatter.At(i);
            var room = Math.Min(below, above) > 0 ? Math.Max(below, above) : 0;
            into[i] =
                Math.Min(below, above) >= Math.Abs(speed) ? speed : Math.CopySign(Math.Min(Math.Abs(speed), room), above >= below ? 1 : -1);
        }

        return Ray.Along(into);
    }

    private static double Agreed(ref Sampler sampler, Ray ray, double rounding, double most)
    {
        var spacing = Math.Min(1e-6, sampler.Longest(ray) / 1e6);
        var level = At(ref sampler, ray, spacing);
        for (var tries = 0; level < 0 && tries < 7 && 1e4 * spacing < sampler.Longest(ray); tries++)
            level = At(ref sampler, ray, spacing *= tries < 2 ? 20 : 1000);
        if (
            level <= 30 * rounding
            || (
                level <= most
                && At(ref sampler, ray, 10 * spacing) is var wider
                && (wider <= 30 * level || (double.IsInfinity(wider) && level > Coarse(sampler)))
            )
        )
        {
            return level;
        }

        while (spacing > 1e-13)
        {
            var finer = At(ref sampler, ray, spacing /= 100);
            if (finer <= 30 * rounding || (finer >= Math.Min(level / 300, Coarse(sampler)) && finer <= most))
                return finer;
            level = finer;
        }

        return level <= most ? level : 0;
    }

    /// <summary>Noise above this is believed only if it makes f go both up and down.</summary>
    private static double Coarse(in Sampler sampler) => 1e-6 * (Math.Abs(sampler.Centre.Value) + sampler.Fall);

    /// <summary>The level at one spacing, or −1 if most of the values repeat.</summary>
    private static double At(ref Sampler sampler, Ray ray, double spacing, double offset = 0)
    {
        Span<double> rises = stackalloc double[Nodes.Length];
        var repeats = 0;
        var climbs = 0;
        var level = 0.0;
        var centre = sampler.Centre.Value;
        var least = double.PositiveInfinity;
        var isSingle = (float)centre == centre;
        rises[0] = offset == 0 ? 0 : sampler.Rise(ray, spacing * offset);
        for (var j = 1; j < rises.Length; j++)
        {
            if (!double.IsFinite(rises[j] = sampler.Rise(ray, spacing * (offset + Nodes[j]))) || !double.IsFinite(rises[0]))
                return double.NaN;
            repeats += rises[j] == rises[j - 1] ? 1 : 0;
            least = rises[j] == rises[j - 1] ? least : Math.Min(least, Math.Abs(rises[j] - rises[j - 1]));
            isSingle &= (float)(centre + rises[j]) == centre + rises[j];
            climbs += Math.Sign(rises[j] - rises[j - 1]);
        }

        for (var first = 0; first + 4 <= rises.Length; first++)
        {
            double difference = 0;
            double squares = 0;
            for (var j = first; j < first + 4; j++)
            {
                var weight = 1.0;
                for (var k = first; k < first + 4; k++)
                    weight /= k == j ? 1 : Nodes[j] - Nodes[k];
                difference += weight * rises[j];
                squares += weight * weight;
            }

            level += Math.Abs(difference) / Math.Sqrt(squares) / 3;
        }

        // Values that repeat, or that all fit single precision, show their grain directly.
        var grain =
            isSingle && double.IsFinite(least) ? 4e-8 * Math.Abs(centre)
            : repeats > 0 && least <= Coarse(sampler) ? least / 3
            : 0;
        var isSmooth = Math.Abs(climbs) + repeats == rises.Length - 1;
        return grain > 0 && isSmooth && (repeats > 3 || level > 30 * grain) ? grain
            : repeats > 3 ? -1
            : isSmooth && level > Coarse(sampler) ? double.PositiveInfinity
            : Math.Max(level, grain);
    }
}
