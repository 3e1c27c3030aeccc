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
        Tally<T> low = default;
        Tally<T> high = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            Tally<T> part = default;
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                Lanes.Prefetch(now, i);
                Lanes.Prefetch(before, i);
                Lanes.Prefetch(direction, i);
                part.Add(T.Load(now, i), T.Load(before, i), T.Load(direction, i));
            }

            if (LaneSum<T>.IsHigh(lane))
                high.Add(part);
            else
                low.Add(part);
        }

        if (T.Width == 2)
            low.Add(high);
        var total = low.AddedTo(sums);
        for (var i = whole; i < length; i++)
            total.Add(new(now[i]), new(before[i]), new(direction[i]));
        total.WriteTo(ref sums);
    }

    /// <summary>The ten sums, and the largest entry of g.</summary>
    private struct Tally<T>
        where T : struct, IRegister<T>
    {
        private T gg;
        private T gg0;
        private T gd;
        private T gy;
        private T g0g0;
        private T g0d;
        private T g0y;
        private T dd;
        private T dy;
        private T yy;
        private T largest;

        // y is formed entry by entry: expanding y·y from the other products would cancel.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T g, T g0, T d)
        {
            var y = g - g0;
            gg += g * g;
            gg0 += g * g0;
            gd += g * d;
            gy += g * y;
            g0g0 += g0 * g0;
            g0d += g0 * d;
            g0y += g0 * y;
            dd += d * d;
            dy += d * y;
            yy += y * y;
            largest = T.Larger(largest, g);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Tally<T> other)
        {
            gg += other.gg;
            gg0 += other.gg0;
            gd += other.gd;
            gy += other.gy;
            g0g0 += other.g0g0;
            g0d += other.g0d;
            g0y += other.g0y;
            dd += other.dd;
            dy += other.dy;
            yy += other.yy;
            largest = T.Larger(largest, other.largest);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Tally<Scalar> AddedTo(in Sums sums) =>
            new()
            {
                gg = new(sums[0] + T.Sum(gg)),
                gg0 = new(sums[1] + T.Sum(gg0)),
                gd = new(sums[2] + T.Sum(gd)),
                gy = new(sums[3] + T.Sum(gy)),
                g0g0 = new(sums[4] + T.Sum(g0g0)),
                g0d = new(sums[5] + T.Sum(g0d)),
                g0y = new(sums[6] + T.Sum(g0y)),
                dd = new(sums[7] + T.Sum(dd)),
                dy = new(sums[8] + T.Sum(dy)),
                yy = new(sums[9] + T.Sum(yy)),
                largest = Scalar.Larger(new(sums[Sums.Largest]), new(T.Largest(largest))),
            };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void WriteTo(ref Sums sums)
        {
            sums[0] = T.Sum(gg);
            sums[1] = T.Sum(gg0);
            sums[2] = T.Sum(gd);
            sums[3] = T.Sum(gy);
            sums[4] = T.Sum(g0g0);
            sums[5] = T.Sum(g0d);
            sums[6] = T.Sum(g0y);
            sums[7] = T.Sum(dd);
            sums[8] = T.Sum(dy);
            sums[9] = T.Sum(yy);
            sums[Sums.Largest] = T.Largest(largest);
        }
    }
}

/// <summary>
/// The same for a point between two others, which is made in passing: <paramref name="newX"/> = x + step·d, and
/// <paramref name="newG"/> = g0 + fraction·(g − g0), which then stands for g. Each may be the array that it is made from.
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
        for (var i = 0; i < whole; i += T.Width)
        {
            Lanes.Prefetch(now, i);
            Lanes.Prefetch(before, i);
            Lanes.Prefetch(direction, i);
            Lanes.Prefetch(from, i);
            var first = T.Load(before, i);
            T.Fma(T.Load(direction, i), T.Of(step), T.Load(from, i)).Store(moved, i);
            T.Fma(T.Load(now, i) - first, T.Of(fraction), first).Store(interpolated, i);
        }

        for (var i = whole; i < length; i++)
        {
            moved[i] = Math.FusedMultiplyAdd(direction[i], step, from[i]);
            interpolated[i] = Math.FusedMultiplyAdd(now[i] - before[i], fraction, before[i]);
        }

        new ProductsKernel(newG, g0, d).Run<T>(start, length, ref sums);
    }
}
