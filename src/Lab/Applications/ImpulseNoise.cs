using System.Numerics.Tensors;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Problems;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Applications;

/// <summary>
/// The two-phase restoration of Chan, Ho and Nikolova, "Salt-and-pepper noise removal by median-type noise detectors and detail-preserving
/// regularization", in the smooth form of Cai, Chan and Di Fiore. Each colour is restored by itself.
/// </summary>
internal static class ImpulseNoise
{
    /// <summary>Papers stop when a step changes f by less than this fraction of it.</summary>
    public const double ValueTolerance = 1e-4;

    private const double Smoothing = 100;
    private const int WidestReach = 9;

    public static Problem Create(string name, Picture original, double rate)
    {
        var random = new Random(1);
        var noisy = original with { Pixels = [.. original.Pixels.Select(level => Corrupted(level, rate, random.NextDouble()))] };
        var filtered = Array.ConvertAll(noisy.Pixels, level => (double)level);
        Parallel.For(0, filtered.Length, i => filtered[i] = noisy.Pixels[i] is 0 or 255 ? Median(noisy, i) : filtered[i]);
        int[] places = [.. Enumerable.Range(0, filtered.Length).Where(i => filtered[i] != noisy.Pixels[i])];
        if (places.Length == 0)
            throw new InputException($"At the rate {rate}, no pixel of {name} is taken for noise. Raise --noise.");
        Picture Restore(IReadOnlyList<double> x)
        {
            byte[] pixels = [.. noisy.Pixels];
            for (var k = 0; k < places.Length; k++)
                pixels[places[k]] = (byte)Math.Clamp(Math.Round(x[k]), 0, 255);
            return noisy with { Pixels = pixels };
        }

        return new Problem(
            $"{name} {Numbers.Write(rate)}",
            Objective.From(new Energy(noisy, places).Evaluate),
            [.. places.Select(i => filtered[i])]
        )
        {
            Application = new Restoration(original, noisy, Restore),
        };
    }

    /// <summary>Pepper or salt, half of the rate each, by a uniform draw.</summary>
    private static byte Corrupted(byte level, double rate, double draw)
    {
        if (draw >= rate)
            return level;
        return draw < rate / 2 ? byte.MinValue : byte.MaxValue;
    }

    /// <summary>The median of the least window in which that lies strictly between the extremes.</summary>
    private static byte Median(Picture picture, int place)
    {
        var (width, height, channels, pixels) = picture;
        var (row, column) = Math.DivRem(place / channels, width);
        Span<byte> window = stackalloc byte[(2 * WidestReach + 1) * (2 * WidestReach + 1)];
        for (var reach = 1; ; reach++)
        {
            var count = 0;
            for (var i = Math.Max(row - reach, 0); i <= Math.Min(row + reach, height - 1); i++)
            {
                for (var j = Math.Max(column - reach, 0); j <= Math.Min(column + reach, width - 1); j++)
                    window[count++] = pixels[(i * width + j) * channels + place % channels];
            }

            window[..count].Sort();
            var median = window[count / 2];
            var isImpulse = median == window[0] || median == window[count - 1];
            if (!isImpulse || reach == WidestReach)
                return median;
        }
    }

    /// <summary>Σ √((u_p − u_q)² + 100) over the neighbours of which one or both are noisy, a row of the picture at a time.</summary>
    private sealed class Energy(Picture noisy, int[] places)
    {
        private readonly int stride = noisy.Width * noisy.Channels;
        private readonly double[] known = Array.ConvertAll(noisy.Pixels, level => (double)level);
        private readonly double[] isNoisy = Marks(noisy.Pixels.Length, places);
        private readonly System.Collections.Concurrent.ConcurrentBag<double[][]> idle = [];

        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            var work = idle.TryTake(out var spare)
                ? spare
                :
                [
                    [.. known],
                    new double[known.Length],
                    new double[stride],
                    new double[stride],
                    new double[stride],
                ];
            var u = work[0];
            var slopes = work[1];
            var total = 0.0;
            for (var k = 0; k < places.Length; k++)
                u[places[k]] = x[k];
            Array.Clear(slopes);
            for (var start = 0; start < u.Length; start += stride)
            {
                total +=
                    Pairs(work, start, noisy.Channels, stride - noisy.Channels)
                    + (start + stride < u.Length ? Pairs(work, start, stride, stride) : 0);
            }

            for (var k = 0; k < places.Length; k++)
                gradient[k] = slopes[places[k]];
            idle.Add(work);
            return total;
        }

        private static double[] Marks(int length, int[] places)
        {
            var marks = new double[length];
            Array.ForEach(places, place => marks[place] = 1);
            return marks;
        }

        private double Pairs(double[][] work, int start, int offset, int count)
        {
            Span<double> here = work[1].AsSpan(start, count);
            Span<double> there = work[1].AsSpan(start + offset, count);
            Span<double> gap = work[2].AsSpan(0, count);
            Span<double> root = work[3].AsSpan(0, count);
            Span<double> counts = work[4].AsSpan(0, count);
            TensorPrimitives.Subtract(work[0].AsSpan(start, count), work[0].AsSpan(start + offset, count), gap);
            TensorPrimitives.FusedMultiplyAdd(gap, gap, Smoothing, root);
            TensorPrimitives.Sqrt(root, root);
            TensorPrimitives.Divide(gap, root, gap);
            TensorPrimitives.Add(here, gap, here);
            TensorPrimitives.Subtract(there, gap, there);
            TensorPrimitives.Max(isNoisy.AsSpan(start, count), isNoisy.AsSpan(start + offset, count), counts);
            return Reductions.Dot(counts, root);
        }
    }
}
