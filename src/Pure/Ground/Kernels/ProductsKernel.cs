using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// A point between two others, to be made in passing: <paramref name="NewX"/> = <paramref name="X"/> + <paramref name="Step"/>·d, and
/// <paramref name="NewG"/> = g0 + <paramref name="Fraction"/>·(g − g0), which then stands for g. Each may be the
/// array that it is made from.
/// </summary>
internal readonly record struct Between(double[] X, double Step, double[] NewX, double Fraction, double[] NewG);

/// <summary>The one fused pass that gives every inner product a rule can ask for.</summary>
internal readonly struct ProductsKernel(double[] g, double[] g0, double[] d, Between? between) : IBlockKernel
{
    /// <summary>The products and ‖g‖∞.</summary>
    public static (Products Products, double GradientMax) Measure(double[] g, double[] g0, double[] d, int threads, Between? between = null)
    {
        var s = Blocks.Run(new ProductsKernel(g, g0, d, between), g.Length, threads);
        var products = new Products
        {
            GG = s[0],
            GG0 = s[1],
            GD = s[2],
            GY = s[3],
            G0G0 = s[4],
            G0D = s[5],
            G0Y = s[6],
            DD = s[7],
            DY = s[8],
            YY = s[9],
            N = g.Length,
        };
        return (products, s[Sums.Largest]);
    }

    public void Run<T>(int start, int length, ref Sums sums)
        where T : struct, IRegister<T>
    {
        var now = g.AsSpan(start, length);
        var before = g0.AsSpan(start, length);
        var direction = d.AsSpan(start, length);
        var whole = Lanes.Whole(length);
        if (whole > 0)
            AddLanes<T>(now[..whole], before[..whole], direction[..whole], start, ref sums);
        AddTail(now[whole..], before[whole..], direction[whole..], start + whole, ref sums);
    }

    // y is formed entry by entry: expanding y·y from the other products would cancel.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLanes<T>(
        ReadOnlySpan<double> now,
        ReadOnlySpan<double> before,
        ReadOnlySpan<double> direction,
        int start,
        ref Sums sums
    )
        where T : struct, IRegister<T>
    {
        Span<Lanes> parts = stackalloc Lanes[Sums.Largest + 1];
        Span<double> x = between is null ? default : between.Value.X.AsSpan(start, now.Length);
        Span<double> moved = between is null ? default : between.Value.NewX.AsSpan(start, now.Length);
        Span<double> interpolated = between is null ? default : between.Value.NewG.AsSpan(start, now.Length);
        var step = between?.Step ?? 0;
        var fraction = between?.Fraction ?? 1;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T gg = default;
            T gg0 = default;
            T gd = default;
            T gy = default;
            T g0g0 = default;
            T g0d = default;
            T g0y = default;
            T dd = default;
            T dy = default;
            T yy = default;
            T largest = default;
            for (var i = lane; i < now.Length; i += Lanes.Count)
            {
                Lanes.Prefetch(now, i);
                Lanes.Prefetch(before, i);
                Lanes.Prefetch(direction, i);
                T g = T.Load(now, i);
                T g0 = T.Load(before, i);
                T d = T.Load(direction, i);
                if (!x.IsEmpty)
                {
                    Lanes.Prefetch(x, i);
                    T.Fma(d, T.Of(step), T.Load(x, i)).Store(moved, i);
                    g = T.Fma(g - g0, T.Of(fraction), g0).Store(interpolated, i);
                }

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

            // Written out: a loop would keep the accumulators in memory for the whole sweep.
            gg.Store(parts[0], lane);
            gg0.Store(parts[1], lane);
            gd.Store(parts[2], lane);
            gy.Store(parts[3], lane);
            g0g0.Store(parts[4], lane);
            g0d.Store(parts[5], lane);
            g0y.Store(parts[6], lane);
            dd.Store(parts[7], lane);
            dy.Store(parts[8], lane);
            yy.Store(parts[9], lane);
            largest.Store(parts[Sums.Largest], lane);
        }

        for (var k = 0; k < Sums.Largest; k++)
            sums[k] += parts[k].Total;
        sums[Sums.Largest] = Math.Max(sums[Sums.Largest], parts[Sums.Largest].Largest);
    }

    private void AddTail(ReadOnlySpan<double> now, ReadOnlySpan<double> before, ReadOnlySpan<double> direction, int start, ref Sums sums)
    {
        for (var i = 0; i < now.Length; i++)
        {
            var g = now[i];
            if (between is var (x, step, moved, fraction, interpolated))
            {
                moved[start + i] = Math.FusedMultiplyAdd(direction[i], step, x[start + i]);
                g = interpolated[start + i] = Math.FusedMultiplyAdd(g - before[i], fraction, before[i]);
            }

            double g0 = before[i];
            double d = direction[i];
            double y = g - g0;
            sums[0] += g * g;
            sums[1] += g * g0;
            sums[2] += g * d;
            sums[3] += g * y;
            sums[4] += g0 * g0;
            sums[5] += g0 * d;
            sums[6] += g0 * y;
            sums[7] += d * d;
            sums[8] += d * y;
            sums[9] += y * y;
            sums[Sums.Largest] = Math.Max(sums[Sums.Largest], Math.Abs(g));
        }
    }
}
