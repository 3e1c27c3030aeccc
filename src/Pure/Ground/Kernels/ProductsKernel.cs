using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>The one fused pass that gives every inner product a rule can ask for.</summary>
internal readonly struct ProductsKernel(double[] g, double[] g0, double[] d) : IBlockKernel
{
    /// <summary>The products and ‖g‖∞.</summary>
    public static (Products Products, double GradientMax) Measure(double[] g, double[] g0, double[] d, int threads)
    {
        Blocks.Run(new ProductsKernel(g, g0, d), g.Length, threads, out var sums);
        return (new Products(sums, g.Length), sums[Sums.Largest]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>(int start, int length, ref Sums sums)
        where T : struct, IRegister<T>
    {
        ReadOnlySpan<double> now = g.Block(start, length);
        ReadOnlySpan<double> before = g0.Block(start, length);
        ReadOnlySpan<double> direction = d.Block(start, length);
        var whole = Lanes.Whole(length);
        LaneTally<T> lanes = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            ProductTally<T> part = default;
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                Lanes.Prefetch(now, i);
                Lanes.Prefetch(before, i);
                Lanes.Prefetch(direction, i);
                part.Add(T.Load(now, i), T.Load(before, i), T.Load(direction, i));
            }

            lanes.Add(part, lane);
        }

        var total = lanes.AddedTo(sums);
        for (var i = whole; i < length; i++)
            total.Add(new(now[i]), new(before[i]), new(direction[i]));
        total.WriteTo(ref sums);
    }
}

/// <summary>
/// The same for a point between two others, which is made in passing: <paramref name="newX"/> = x + step·d, and
/// <paramref name="newG"/> = g0 + fraction·(g − g0), which then stands for g. Each may be the array that it is made from.
/// In two passes, memory would stand idle during the second.
/// </summary>
internal readonly struct InterpolatedProductsKernel(
    double[] g,
    double[] g0,
    double[] d,
    double[] x,
    double step,
    double fraction,
    double[] newX,
    double[] newG
) : IBlockKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>(int start, int length, ref Sums sums)
        where T : struct, IRegister<T>
    {
        ReadOnlySpan<double> now = g.Block(start, length);
        ReadOnlySpan<double> before = g0.Block(start, length);
        ReadOnlySpan<double> direction = d.Block(start, length);
        ReadOnlySpan<double> from = x.Block(start, length);
        var moved = newX.Block(start, length);
        var interpolated = newG.Block(start, length);
        var whole = Lanes.Whole(length);
        LaneTally<T> lanes = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            ProductTally<T> part = default;
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                Lanes.Prefetch(now, i);
                Lanes.Prefetch(before, i);
                Lanes.Prefetch(direction, i);
                Lanes.Prefetch(from, i);
                var along = T.Load(direction, i);
                var first = T.Load(before, i);
                T.Fma(along, T.Of(step), T.Load(from, i)).Store(moved, i);
                part.Add(T.Fma(T.Load(now, i) - first, T.Of(fraction), first).Store(interpolated, i), first, along);
            }

            lanes.Add(part, lane);
        }

        var total = lanes.AddedTo(sums);
        for (var i = whole; i < length; i++)
        {
            moved[i] = Math.FusedMultiplyAdd(direction[i], step, from[i]);
            var between = interpolated[i] = Math.FusedMultiplyAdd(now[i] - before[i], fraction, before[i]);
            total.Add(new(between), new(before[i]), new(direction[i]));
        }

        total.WriteTo(ref sums);
    }
}
