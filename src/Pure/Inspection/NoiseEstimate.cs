using CgFunctional.Pure.Kernels;

namespace CgFunctional.Pure.Inspection;

/// <summary>
/// The noise in f, from third differences of its values at tiny spacings, after Moré and Wild, "Estimating computational noise". The
/// smooth part of a difference grows with the cube of the spacing and noise does not, so a level is believed when two spacings agree.
/// </summary>
internal static class NoiseEstimate
{
    /// <summary>Uneven, so that a fast oscillation cannot pass for a slow one.</summary>
    private static ReadOnlySpan<double> Nodes => [0, 1.07, 1.93, 3.19, 4.01, 4.87, 6.13];

    /// <summary>The typical error of one value, and never less than its rounding.</summary>
    public static double Of(ref Sampler sampler, double[] scratch)
    {
        var (x, objective) = (sampler.Centre.X, sampler.Run.Objective);
        for (var i = 0; i < x.Length; i++)
        {
            var ((below, above), speed) = (objective.RoomOf(i, x[i]), objective.SizeOf(i, x[i]) * Sampler.Scatter(i));
            var room = Math.Max(below, above);
            scratch[i] =
                Math.Min(below, above) >= Math.Abs(speed) ? speed : Math.CopySign(Math.Min(Math.Abs(speed), room), above >= below ? 1 : -1);
        }

        var (ray, size, lowest) = (Ray.Along(scratch), Math.Abs(sampler.Centre.Value), sampler.Lowest);
        var level = Agreed(ref sampler, ray, Rounding.Epsilon * size, 0.03 * (size + sampler.Fall));
        sampler.Lowest = lowest;
        return Math.Max(double.IsFinite(level) ? level : 0, Math.Max(Rounding.Epsilon * size, 1e-300));
    }

    private static double Agreed(ref Sampler sampler, Ray ray, double rounding, double most)
    {
        var spacing = Math.Min(1e-6, sampler.Longest(ray) / 1e6);
        var level = At(ref sampler, ray, spacing);
        for (var tries = 0; level < 0 && tries < 7 && 1e4 * spacing < sampler.Longest(ray); tries++)
            level = At(ref sampler, ray, spacing *= tries < 2 ? 20 : 1000);
        if (
            level <= 30 * rounding
            || level <= most
                && At(ref sampler, ray, 10 * spacing) is var wider
                && (wider <= 30 * level || double.IsInfinity(wider) && level > Coarse(sampler))
        )
        {
            return level;
        }

        while (spacing > 1e-13)
        {
            var finer = At(ref sampler, ray, spacing /= 100);
            if (finer <= 30 * rounding || finer >= Math.Min(level / 300, Coarse(sampler)) && finer <= most)
                return finer;
            level = finer;
        }

        return level <= most ? level : 0;
    }

    /// <summary>Noise above this is believed only if it makes f go both up and down.</summary>
    private static double Coarse(in Sampler sampler) => 1e-6 * (Math.Abs(sampler.Centre.Value) + sampler.Fall);

    /// <summary>The level at one spacing, or −1 if most of the values repeat.</summary>
    private static double At(ref Sampler sampler, Ray ray, double spacing)
    {
        Span<double> rises = stackalloc double[Nodes.Length];
        var (repeats, climbs, level) = (0, 0, 0.0);
        var (centre, least) = (sampler.Centre.Value, double.PositiveInfinity);
        var isSingle = (float)centre == centre;
        rises[0] = 0;
        for (var j = 1; j < rises.Length; j++)
        {
            if (!double.IsFinite(rises[j] = sampler.Rise(ray, spacing * Nodes[j])))
                return double.NaN;
            repeats += rises[j] == rises[j - 1] ? 1 : 0;
            least = rises[j] == rises[j - 1] ? least : Math.Min(least, Math.Abs(rises[j] - rises[j - 1]));
            isSingle &= (float)(centre + rises[j]) == centre + rises[j];
            climbs += Math.Sign(rises[j] - rises[j - 1]);
        }

        for (var first = 0; first + 4 <= rises.Length; first++)
        {
            double difference = 0,
                squares = 0;
            for (var j = first; j < first + 4; j++)
            {
                var weight = 1.0;
                for (var k = first; k < first + 4; k++)
                    weight /= k == j ? 1 : Nodes[j] - Nodes[k];
                (difference, squares) = (difference + weight * rises[j], squares + weight * weight);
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
