using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Ground;

/// <summary>Reductions over one block, in <see cref="Lanes"/>.</summary>
internal static class Reductions
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Vector512.IsHardwareAccelerated ? Dot<Wide>(a, b) : Dot<Native>(a, b);

    public static double Sum(ReadOnlySpan<double> a) => Vector512.IsHardwareAccelerated ? Sum<Wide>(a) : Sum<Native>(a);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        where T : struct, IRegister<T>
    {
        b = b[..a.Length];
        var whole = Lanes.Whole(a.Length);
        var lanes = default(Lanes);
        for (var lane = 0; lane < Lanes.InUse(whole); lane += T.Width)
        {
            T part = default;
            for (var i = lane; i < whole; i += Lanes.Count)
                part += T.Load(a, i) * T.Load(b, i);
            part.Store(lanes, lane);
        }

        return Tails.Dot(lanes.Total, a[whole..], b[whole..]);
    }

    /// <summary>Adds a·b to sum 0 and a·a to sum 1, and raises the maximum to ‖a‖∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DotAndNorms<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ref Sums sums)
        where T : struct, IRegister<T>
    {
        b = b[..a.Length];
        var whole = Lanes.Whole(a.Length);
        Lanes dots = default;
        Lanes squares = default;
        Lanes maxima = default;
        for (var lane = 0; lane < Lanes.InUse(whole); lane += T.Width)
        {
            T ab = default;
            T aa = default;
            T largest = default;
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                Lanes.Prefetch(a, i);
                Lanes.Prefetch(b, i);
                var left = T.Load(a, i);
                ab += left * T.Load(b, i);
                aa += left * left;
                largest = T.Larger(largest, left);
            }

            ab.Store(dots, lane);
            aa.Store(squares, lane);
            largest.Store(maxima, lane);
        }

        FinishDotAndNorms(dots.Total, squares.Total, maxima.Largest, a[whole..], b[whole..], ref sums);
    }

    /// <summary>Takes in the tails of a and b, and adds the block's three results to the sums.</summary>
    public static void FinishDotAndNorms(
        double dot,
        double square,
        double max,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ref Sums sums
    )
    {
        (dot, (square, max)) = Tails.DotAndNorms(dot, square, max, a, b);
        sums[0] += dot;
        sums[1] += square;
        sums[Sums.Largest] = Math.Max(sums[Sums.Largest], max);
    }

    /// <summary>
    /// into = x + scale·d; returns into·other. The update is fused to the reduction so that all its streams load at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double AddScaledThenDot<T>(
        ReadOnlySpan<double> x,
        double scale,
        ReadOnlySpan<double> d,
        Span<double> into,
        ReadOnlySpan<double> other
    )
        where T : struct, IRegister<T>
    {
        d = d[..x.Length];
        into = into[..x.Length];
        other = other[..x.Length];
        var whole = Lanes.Whole(x.Length);
        var lanes = default(Lanes);
        for (var lane = 0; lane < Lanes.InUse(whole); lane += T.Width)
        {
            T part = default;
            T factor = T.Of(scale);
            for (var i = lane; i < whole; i += Lanes.Count)
                part += T.Fma(T.Load(d, i), factor, T.Load(x, i)).Store(into, i) * T.Load(other, i);
            part.Store(lanes, lane);
        }

        return Tails.AddScaledThenDot(lanes.Total, x[whole..], scale, d[whole..], into[whole..], other[whole..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sum<T>(ReadOnlySpan<double> a)
        where T : struct, IRegister<T>
    {
        var whole = Lanes.Whole(a.Length);
        var lanes = default(Lanes);
        for (var lane = 0; lane < Lanes.InUse(whole); lane += T.Width)
        {
            T part = default;
            for (var i = lane; i < whole; i += Lanes.Count)
                part += T.Load(a, i);
            part.Store(lanes, lane);
        }

        var sum = lanes.Total;
        foreach (var entry in a[whole..])
            sum += entry;
        return sum;
    }
}
