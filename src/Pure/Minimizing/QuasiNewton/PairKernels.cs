using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Two inner products from one sweep.</summary>
internal readonly record struct TwoSums(double First, double Second)
{
    public static TwoSums Of(Totals totals) => new(totals.First, totals.Second);
}

/// <summary>The sweeps that form a pair, and those of the <see cref="TwoLoop"/>. All their vectors have one length.</summary>
internal static class PairKernels
{
    /// <summary>x·p and x·q.</summary>
    [MethodImpl(Blocks.Leaf)]
    public static TwoSums Dots(double[] x, double[] p, double[] q, int threads) =>
        TwoSums.Of(Blocks.Reduce(new DotsKernel(x, p, q), x.Length, threads));

    /// <summary>A pair's overlap with the one before, with the bits that <see cref="Form"/> gave it.</summary>
    public static double Overlap(in CurvaturePair pair, in CurvaturePair before) => Dots(pair.Y, before.S, before.S, threads: 1).First;

    /// <summary>s = α·d and y = g − g0; returns y·s′ and s·y′ for the pair before.</summary>
    [MethodImpl(Blocks.Leaf)]
    public static TwoSums Form(
        double alpha,
        double[] d,
        double[] g0,
        double[] g,
        double[] s,
        double[] y,
        double[] earlierS,
        double[] earlierY,
        int threads
    ) => TwoSums.Of(Blocks.Reduce(new FormKernel(alpha, d, g0, g, s, y, earlierS, earlierY), g.Length, threads));

    /// <summary>into = x + a·u + b·v; returns into·p and into·q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwoSums UpdateThenDots<T>(
        double[] x,
        double a,
        double[] u,
        double b,
        double[] v,
        double[] into,
        double[] p,
        double[] q,
        int threads
    )
        where T : struct, IRegister<T> =>
        x.Length <= Blocks.Size ? UpdateBlock<T>(x, a, u, b, v, into, p, q, 0, x.Length) : UpdateBlocks(x, a, u, b, v, into, p, q, threads);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TwoSums UpdateBlocks(
        double[] x,
        double a,
        double[] u,
        double b,
        double[] v,
        double[] into,
        double[] p,
        double[] q,
        int threads
    ) => TwoSums.Of(Blocks.Reduce(new UpdateKernel(x, a, u, b, v, into, p, q), x.Length, threads));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TwoSums UpdateBlock<T>(
        double[] x,
        double a,
        double[] u,
        double b,
        double[] v,
        double[] into,
        double[] p,
        double[] q,
        int start,
        int length
    )
        where T : struct, IRegister<T>
    {
        var from = Unchecked(x, start, length);
        var first = Unchecked(u, start, length);
        var second = Unchecked(v, start, length);
        var result = Unchecked(into, start, length);
        var nextP = Unchecked(p, start, length);
        var nextQ = Unchecked(q, start, length);
        var whole = Lanes.Whole(length);
        LaneSum<T> ps = default;
        LaneSum<T> qs = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T byP = default;
            T byQ = default;
            T scaleU = T.Of(a);
            T scaleV = T.Of(b);
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                var entry = T.Fma(T.Load(second, i), scaleV, T.Fma(T.Load(first, i), scaleU, T.Load(from, i))).Store(result, i);
                byP += entry * T.Load(nextP, i);
                byQ += entry * T.Load(nextQ, i);
            }

            ps.Add(byP, lane);
            qs.Add(byQ, lane);
        }

        double tailP = 0;
        double tailQ = 0;
        for (var i = whole; (uint)i < (uint)length; i++)
        {
            var entry = result[i] = Math.FusedMultiplyAdd(second[i], b, Math.FusedMultiplyAdd(first[i], a, from[i]));
            tailP += entry * nextP[i];
            tailQ += entry * nextQ[i];
        }

        return new TwoSums(ps.Total + tailP, qs.Total + tailQ);
    }

    /// <summary>A block of a vector. Checking six of them would take as long as a short sweep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> Unchecked(double[] vector, int start, int length) =>
        MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(vector), start), length);

    private readonly struct DotsKernel(double[] x, double[] p, double[] q) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            sums[0] += Reductions.Dot<T>(x.Block(start, length), p.Block(start, length));
            sums[1] += Reductions.Dot<T>(x.Block(start, length), q.Block(start, length));
        }
    }

    private readonly struct FormKernel(
        double alpha,
        double[] d,
        double[] g0,
        double[] g,
        double[] s,
        double[] y,
        double[] earlierS,
        double[] earlierY
    ) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            ReadOnlySpan<double> direction = d.Block(start, length);
            ReadOnlySpan<double> before = g0.Block(start, length);
            ReadOnlySpan<double> now = g.Block(start, length);
            ReadOnlySpan<double> lastStep = earlierS.Block(start, length);
            ReadOnlySpan<double> lastChange = earlierY.Block(start, length);
            var step = s.Block(start, length);
            var change = y.Block(start, length);
            var whole = Lanes.Whole(length);
            LaneSum<T> firsts = default;
            LaneSum<T> seconds = default;
            for (var lane = 0; lane < Lanes.Count; lane += T.Width)
            {
                T first = default;
                T second = default;
                for (var i = lane; i < whole; i += Lanes.Count)
                {
                    var si = (T.Load(direction, i) * T.Of(alpha)).Store(step, i);
                    var yi = (T.Load(now, i) - T.Load(before, i)).Store(change, i);
                    first += yi * T.Load(lastStep, i);
                    second += si * T.Load(lastChange, i);
                }

                firsts.Add(first, lane);
                seconds.Add(second, lane);
            }

            var overlap = firsts.Total;
            var mirrored = seconds.Total;
            for (var i = whole; i < length; i++)
            {
                var si = step[i] = direction[i] * alpha;
                var yi = change[i] = now[i] - before[i];
                overlap += yi * lastStep[i];
                mirrored += si * lastChange[i];
            }

            sums[0] += overlap;
            sums[1] += mirrored;
        }
    }

    private readonly struct UpdateKernel(double[] x, double a, double[] u, double b, double[] v, double[] into, double[] p, double[] q)
        : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            var (first, second) = UpdateBlock<T>(x, a, u, b, v, into, p, q, start, length);
            sums[0] += first;
            sums[1] += second;
        }
    }
}
