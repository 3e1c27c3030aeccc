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
        var end = start + length;
        var whole = start + Lanes.Whole(length);
        var scaleU = T.Of(a);
        var scaleV = T.Of(b);
        LaneSum<T> ps = default;
        LaneSum<T> qs = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T byP = default;
            T byQ = default;
            for (var i = start + lane; i < whole; i += Lanes.Count)
            {
                var entry = T.Fma(T.Load(All(v), i), scaleV, T.Fma(T.Load(All(u), i), scaleU, T.Load(All(x), i))).Store(All(into), i);
                byP += entry * T.Load(All(p), i);
                byQ += entry * T.Load(All(q), i);
            }

            ps.Add(byP, lane);
            qs.Add(byQ, lane);
        }

        double tailP = 0;
        double tailQ = 0;
        for (nint i = whole; i < end; i++)
        {
            var entry = At(into, i) = Math.FusedMultiplyAdd(At(v, i), b, Math.FusedMultiplyAdd(At(u, i), a, At(x, i)));
            tailP += entry * At(p, i);
            tailQ += entry * At(q, i);
        }

        return new TwoSums(ps.Total + tailP, qs.Total + tailQ);
    }

    /// <summary>Unchecked, like <see cref="IRegister{T}.Load"/>: the checks of six arrays would take as long as a short sweep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At(double[] vector, nint i) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(vector), i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> All(double[] vector) => MemoryMarshal.CreateSpan(ref At(vector, 0), vector.Length);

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
