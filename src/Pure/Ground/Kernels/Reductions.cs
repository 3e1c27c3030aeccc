using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Ground;

/// <summary>Reductions over one block, in <see cref="Lanes"/>.</summary>
internal static class Reductions
{
    [MethodImpl(Blocks.Leaf)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Vector512.IsHardwareAccelerated ? Dot<Wide>(a, b) : Dot<Native>(a, b);

    public static double Sum(ReadOnlySpan<double> a) => Vector512.IsHardwareAccelerated ? Sum<Wide>(a) : Sum<Native>(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        where T : struct, IRegister<T>
    {
        b = b[..a.Length];
        var whole = Lanes.Whole(a.Length);
        LaneSum<T> lanes = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T part = default;
            for (var i = lane; i < whole; i += Lanes.Count)
                part += T.Load(a, i) * T.Load(b, i);
            lanes.Add(part, lane);
        }

        var sum = lanes.Total;
        for (var i = whole; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>Adds a·b to sum 0 and a·a to sum 1, and raises the maximum to ‖a‖∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void DotAndNorms<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ref Sums sums)
        where T : struct, IRegister<T>
    {
        b = b[..a.Length];
        var whole = Lanes.Whole(a.Length);
        LaneSum<T> dots = default;
        LaneSum<T> squares = default;
        T largest = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T ab = default;
            T aa = default;
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                Lanes.Prefetch(a, i);
                Lanes.Prefetch(b, i);
                var left = T.Load(a, i);
                ab += left * T.Load(b, i);
                aa += left * left;
                largest = T.Larger(largest, left);
            }

            dots.Add(ab, lane);
            squares.Add(aa, lane);
        }

        var total = new Measurement(dots.Total, squares.Total, T.Largest(largest));
        for (var i = whole; i < a.Length; i++)
            total = total.With(a[i], b[i]);
        total.AddTo(ref sums);
    }

    /// <summary>
    /// into = x + scale·d; returns into·other. The update is fused to the reduction so that all its streams load at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        LaneSum<T> lanes = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T part = default;
            T factor = T.Of(scale);
            for (var i = lane; i < whole; i += Lanes.Count)
                part += T.Fma(T.Load(d, i), factor, T.Load(x, i)).Store(into, i) * T.Load(other, i);
            lanes.Add(part, lane);
        }

        var sum = lanes.Total;
        for (var i = whole; i < x.Length; i++)
            sum += (into[i] = Math.FusedMultiplyAdd(d[i], scale, x[i])) * other[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sum<T>(ReadOnlySpan<double> a)
        where T : struct, IRegister<T>
    {
        var whole = Lanes.Whole(a.Length);
        LaneSum<T> lanes = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T part = default;
            for (var i = lane; i < whole; i += Lanes.Count)
                part += T.Load(a, i);
            lanes.Add(part, lane);
        }

        var sum = lanes.Total;
        foreach (var entry in a[whole..])
            sum += entry;
        return sum;
    }
}
