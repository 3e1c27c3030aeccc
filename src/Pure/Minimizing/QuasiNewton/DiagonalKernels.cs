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
    public static double Update(double[] diagonal, double[] s, double[] y, double sy, double[] into, int threads)
    {
        var weights = Blocks.Run(new WeighKernel(diagonal, s, y), s.Length, threads);
        return Blocks.Run(new UpdateKernel(diagonal, s, y, new(weights[0], weights[1], sy, into)), s.Length, threads)[0];
    }

    /// <summary>x = scale·D·x; returns x·other.</summary>
    public static double ApplyThenDot(double[] diagonal, double scale, double[] x, double[] other, int threads) =>
        Blocks.Run(new ApplyKernel(diagonal, scale, x, other), x.Length, threads)[0];

    /// <summary>Adds a block's y·D·y and s·D⁻¹·s to the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Weigh<T>(ReadOnlySpan<double> d, ReadOnlySpan<double> step, ReadOnlySpan<double> change, ref Sums sums)
        where T : struct, IRegister<T>
    {
        var length = d.Length;
        var whole = Lanes.Whole(length);
        Lanes changes = default;
        Lanes steps = default;
        for (var lane = 0; lane < Lanes.InUse(whole); lane += T.Width)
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

            byChange.Store(changes, lane);
            byStep.Store(steps, lane);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Update<T>(
        ReadOnlySpan<double> d,
        ReadOnlySpan<double> step,
        ReadOnlySpan<double> change,
        in DiagonalUpdate update,
        int start,
        ref Sums sums
    )
        where T : struct, IRegister<T>
    {
        var (yDy, sBs, sy, into) = update;
        var length = d.Length;
        var result = into.AsSpan(start, length);
        double ratio = -yDy / sBs;
        double below = yDy / Weight;
        double above = sy / Weight;
        var whole = Lanes.Whole(length);
        Lanes lanes = default;
        for (var lane = 0; lane < Lanes.InUse(whole); lane += T.Width)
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

            part.Store(lanes, lane);
        }

        var sum = lanes.Total;
        for (var i = whole; i < length; i++)
        {
            sum +=
                (
                    result[i] =
                        d[i] * (above / (Math.FusedMultiplyAdd(step[i] / d[i] * step[i], ratio, change[i] * d[i] * change[i]) + below))
                )
                * change[i]
                * change[i];
        }

        sums[0] += sum;
    }

    private readonly struct WeighKernel(double[] diagonal, double[] s, double[] y) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> =>
            Weigh<T>(diagonal.AsSpan(start, length), s.AsSpan(start, length), y.AsSpan(start, length), ref sums);
    }

    private readonly struct UpdateKernel(double[] diagonal, double[] s, double[] y, DiagonalUpdate update) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> =>
            Update<T>(diagonal.AsSpan(start, length), s.AsSpan(start, length), y.AsSpan(start, length), update, start, ref sums);
    }

    private readonly struct ApplyKernel(double[] diagonal, double scale, double[] x, double[] other) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            ReadOnlySpan<double> d = diagonal.AsSpan(start, length);
            ReadOnlySpan<double> against = other.AsSpan(start, length);
            var result = x.AsSpan(start, length);
            var whole = Lanes.Whole(length);
            Lanes lanes = default;
            for (var lane = 0; lane < Lanes.InUse(whole); lane += T.Width)
            {
                T part = default;
                T scales = T.Of(scale);
                for (var i = lane; i < whole; i += Lanes.Count)
                    part += (T.Load(result, i) * T.Load(d, i) * scales).Store(result, i) * T.Load(against, i);
                part.Store(lanes, lane);
            }

            var sum = lanes.Total;
            for (var i = whole; i < length; i++)
                sum += (result[i] = result[i] * d[i] * scale) * against[i];
            sums[0] += sum;
        }
    }
}
