using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>What an update of the diagonal needs beside s and y, and where it goes.</summary>
internal readonly record struct DiagonalUpdate(double YDY, double SBS, double SY, double[] Into);

/// <summary>
/// A diagonal estimate D of the inverse Hessian, after Gilbert and Lemaréchal, "Some numerical experiments with variable-storage
/// quasi-Newton algorithms": scale D so that y·D·y = s·y, then keep the diagonal of the BFGS update of its inverse.
/// </summary>
internal static class DiagonalKernels
{
    /// <summary>Nine tenths of each update is taken. That bounds its growth by 10, and keeps D positive in floating point.</summary>
    private const double Weight = 0.9;

    /// <summary>Writes the updated diagonal, and returns y·D·y for it.</summary>
    [MethodImpl(Blocks.Leaf)]
    public static double Update(double[] diagonal, double[] s, double[] y, double sy, double[] into, int threads)
    {
        var (yDy, sBs, _) = Blocks.Reduce(new WeighKernel(diagonal, s, y), s.Length, threads);
        return Blocks.Reduce(new UpdateKernel(diagonal, s, y, yDy, sBs, sy, into), s.Length, threads).First;
    }

    /// <summary>x = scale·D·x; returns x·p and x·q.</summary>
    [MethodImpl(Blocks.Leaf)]
    public static TwoSums ApplyThenDots(double[] diagonal, double scale, double[] x, double[] p, double[] q, int threads) =>
        TwoSums.Of(Blocks.Reduce(new ApplyKernel(diagonal, scale, x, p, q), x.Length, threads));

    /// <summary>Adds a block's y·D·y and s·D⁻¹·s to the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Weigh<T>(ReadOnlySpan<double> d, ReadOnlySpan<double> step, ReadOnlySpan<double> change, ref Sums sums)
        where T : struct, IRegister<T>
    {
        var length = d.Length;
        var whole = Lanes.Whole(length);
        LaneSum<T> changes = default;
        LaneSum<T> steps = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T byChange = default;
            T byStep = default;
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                T di = T.Load(d, i);
                T si = T.Load(step, i);
                T yi = T.Load(change, i);
                byChange += yi * di * yi;
                byStep += si / di * si;
            }

            changes.Add(byChange, lane);
            steps.Add(byStep, lane);
        }

        double yDy = changes.Total;
        double sBs = steps.Total;
        for (var i = whole; i < length; i++)
        {
            yDy += change[i] * d[i] * change[i];
            sBs += step[i] / d[i] * step[i];
        }

        sums[0] += yDy;
        sums[1] += sBs;
    }

    /// <summary>Dᵢ ← Dᵢ·(s·y/y·D·y) / (1 + weight·(Dᵢyᵢ²/y·D·y − (sᵢ²/Dᵢ)/s·D⁻¹·s)) on a block, and its part of the new y·D·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Update<T>(
        ReadOnlySpan<double> d,
        ReadOnlySpan<double> step,
        ReadOnlySpan<double> change,
        DiagonalUpdate update,
        int start,
        ref Sums sums
    )
        where T : struct, IRegister<T>
    {
        var (yDy, sBs, sy, into) = update;
        var length = d.Length;
        var result = into.Block(start, length);
        double ratio = -yDy / sBs;
        double below = yDy / Weight;
        double above = sy / Weight;
        var whole = Lanes.Whole(length);
        LaneSum<T> lanes = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T part = default;
            T ratios = T.Of(ratio);
            T belows = T.Of(below);
            T aboves = T.Of(above);
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                T di = T.Load(d, i);
                T si = T.Load(step, i);
                T yi = T.Load(change, i);
                part += (di * (aboves / (T.Fma(si / di * si, ratios, yi * di * yi) + belows))).Store(result, i) * yi * yi;
            }

            lanes.Add(part, lane);
        }

        var sum = lanes.Total;
        for (var i = whole; i < length; i++)
        {
            var divisor = Math.FusedMultiplyAdd(step[i] / d[i] * step[i], ratio, change[i] * d[i] * change[i]) + below;
            var entry = result[i] = d[i] * (above / divisor);
            sum += entry * change[i] * change[i];
        }

        sums[0] += sum;
    }

    private readonly struct WeighKernel(double[] diagonal, double[] s, double[] y) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> =>
            Weigh<T>(diagonal.Block(start, length), s.Block(start, length), y.Block(start, length), ref sums);
    }

    private readonly struct UpdateKernel(double[] diagonal, double[] s, double[] y, double yDy, double sBs, double sy, double[] into)
        : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> =>
            Update<T>(
                diagonal.Block(start, length),
                s.Block(start, length),
                y.Block(start, length),
                new(yDy, sBs, sy, into),
                start,
                ref sums
            );
    }

    private readonly struct ApplyKernel(double[] diagonal, double scale, double[] x, double[] p, double[] q) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            ReadOnlySpan<double> d = diagonal.Block(start, length);
            ReadOnlySpan<double> first = p.Block(start, length);
            ReadOnlySpan<double> second = q.Block(start, length);
            var result = x.Block(start, length);
            var whole = Lanes.Whole(length);
            LaneSum<T> firsts = default;
            LaneSum<T> seconds = default;
            for (var lane = 0; lane < Lanes.Count; lane += T.Width)
            {
                T byFirst = default;
                T bySecond = default;
                T scales = T.Of(scale);
                for (var i = lane; i < whole; i += Lanes.Count)
                {
                    var entry = (T.Load(result, i) * T.Load(d, i) * scales).Store(result, i);
                    byFirst += entry * T.Load(first, i);
                    bySecond += entry * T.Load(second, i);
                }

                firsts.Add(byFirst, lane);
                seconds.Add(bySecond, lane);
            }

            var xp = firsts.Total;
            var xq = seconds.Total;
            for (var i = whole; i < length; i++)
            {
                var entry = result[i] = result[i] * d[i] * scale;
                xp += entry * first[i];
                xq += entry * second[i];
            }

            sums[0] += xp;
            sums[1] += xq;
        }
    }
}
