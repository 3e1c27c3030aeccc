using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The three passes of a <see cref="PackedMemory"/>. They have more reductions than <see cref="Sums"/> holds, so each chunk adds those of
/// the pairs into a row of its own in a spare vector.
/// </summary>
internal static class PackedKernels
{
    private const int Row = 2 * PackedMemory.Capacity;

    public static (PerPair First, PerPair Second, Sums Sums) Run<TKernel>(in TKernel kernel, double[] parts, Workspace workspace)
        where TKernel : struct, IBlockKernel
    {
        var rows = parts.AsSpan(0, ((parts.Length - 1) / Blocks.ChunkSize + 1) * Row);
        rows.Clear();
        var sums = Blocks.Run(kernel, parts.Length, workspace.Vectors.Threads);
        PerPair first = default;
        PerPair second = default;
        for (var i = 0; i < rows.Length; i += 2)
        {
            first[i % Row / 2] += rows[i];
            second[i % Row / 2] += rows[i + 1];
        }

        return (first, second, sums);
    }

    /// <summary>
    /// v·a and v·b. A sweep that finds v in cache has time to ask for the next block of another vector, <paramref name="ahead"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double, double) Dots<T>(
        ReadOnlySpan<float> v,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> ahead
    )
        where T : struct, IRegister<T>
    {
        a = a[..v.Length];
        b = b[..v.Length];
        var whole = Lanes.Whole(v.Length);
        LaneSum<T> firsts = default;
        LaneSum<T> seconds = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T first = default;
            T second = default;
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                Lanes.PrefetchNextBlock(v, i);
                Lanes.PrefetchNextBlock(ahead, i);
                var entry = T.Widen(v, i);
                first += entry * T.Load(a, i);
                second += entry * T.Load(b, i);
            }

            firsts.Add(first, lane);
            seconds.Add(second, lane);
        }

        var va = firsts.Total;
        var vb = seconds.Total;
        for (var i = whole; i < v.Length; i++)
        {
            va += v[i] * a[i];
            vb += v[i] * b[i];
        }

        return (va, vb);
    }

    /// <summary>sum ← sum + scale·v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled<T>(Span<double> sum, double scale, ReadOnlySpan<float> v)
        where T : struct, IRegister<T>
    {
        sum = sum[..v.Length];
        var i = 0;
        var factor = T.Of(scale);
        for (; i + T.Width <= v.Length; i += T.Width)
        {
            Lanes.PrefetchNextBlock(v, i);
            T.Fma(T.Widen(v, i), factor, T.Load(sum, i)).Store(sum, i);
        }

        for (; i < v.Length; i++)
            sum[i] = Math.FusedMultiplyAdd(v[i], scale, sum[i]);
    }

    private static void Unpack<T>(ReadOnlySpan<float> v, double unit, Span<double> into)
        where T : struct, IRegister<T>
    {
        into.Clear();
        AddScaled<T>(into, unit, v);
    }

    /// <summary>Each s·g. Given a step, it first packs that as the newest pair, and adds each s·y and the diagonal's weights.</summary>
    public readonly struct Project(
        ArraySegment<PackedPair> pairs,
        double[] g,
        (double[] D, double Alpha, double[] G0, double[] Diagonal)? step,
        double[] parts
    ) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            Span<double> s = stackalloc double[length];
            Span<double> y = stackalloc double[length];
            var gradient = g.AsSpan(start, length);
            var row = start / Blocks.ChunkSize * Row;
            ReadOnlySpan<double[]> streams = step is { } taken ? [g, taken.D, taken.G0, taken.Diagonal] : [g];
            if (step is null)
                y.Clear();
            if (step is var (d, alpha, g0, diagonal))
            {
                var newest = pairs[^1];
                TensorPrimitives.Multiply(d.AsSpan(start, length), alpha / newest.SUnit, s);
                TensorPrimitives.ConvertTruncating<double, float>(s, newest.S.Slice(start, length));
                TensorPrimitives.Subtract(gradient, g0.AsSpan(start, length), y);
                TensorPrimitives.Multiply(y, 1 / newest.YUnit, y);
                TensorPrimitives.ConvertTruncating<double, float>(y, newest.Y.Slice(start, length));
                Unpack<T>(newest.S.Slice(start, length), newest.SUnit, s);
                Unpack<T>(newest.Y.Slice(start, length), newest.YUnit, y);
                DiagonalKernels.Weigh<T>(diagonal.AsSpan(start, length), s, y, ref sums);
            }

            ReadOnlySpan<PackedPair> all = pairs;
            for (var i = 0; i < all.Length; i++)
            {
                var (sg, sy) = Dots<T>(all[i].S.Slice(start, length), gradient, y, streams[i * streams.Length / all.Length].AsSpan(start));
                parts[row + 2 * i] += all[i].SUnit * sg;
                parts[row + 2 * i + 1] += all[i].SUnit * sy;
            }
        }
    }

    /// <summary>z ← D·(g − Σ weight·y), and g·z and each y·z. Given an update, D is first fitted to the newest pair.</summary>
    public readonly struct Reduce(
        ArraySegment<PackedPair> pairs,
        PerPair weights,
        double[] g,
        double[] diagonal,
        DiagonalUpdate? update,
        double[] z,
        double[] parts
    ) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            Span<double> q = stackalloc double[length];
            Span<double> y = stackalloc double[length];
            if (update is { } fit)
            {
                Unpack<T>(pairs[^1].S.Slice(start, length), pairs[^1].SUnit, q);
                Unpack<T>(pairs[^1].Y.Slice(start, length), pairs[^1].YUnit, y);
                DiagonalKernels.Update<T>(diagonal.AsSpan(start, length), q, y, fit, start, ref sums);
            }

            g.AsSpan(start, length).CopyTo(q);
            ReadOnlySpan<PackedPair> all = pairs;
            for (var i = 0; i < all.Length; i++)
                AddScaled<T>(q, -weights[i] * all[i].YUnit, all[i].Y.Slice(start, length));
            var result = z.AsSpan(start, length);
            TensorPrimitives.Multiply(q, (update?.Into ?? diagonal).AsSpan(start, length), result);
            sums[1] += Reductions.Dot<T>(result, g.AsSpan(start, length));
            ReadOnlySpan<double[]> streams = [g, diagonal, z];
            for (var i = 0; i < all.Length; i++)
            {
                var (yz, _) = Dots<T>(
                    all[i].Y.Slice(start, length),
                    result,
                    result,
                    streams[i * streams.Length / all.Length].AsSpan(start)
                );
                parts[start / Blocks.ChunkSize * Row + 2 * i] += all[i].YUnit * yz;
            }
        }
    }

    /// <summary>z ← γ·z + Σ weight·s.</summary>
    public readonly struct Expand(ArraySegment<PackedPair> pairs, PerPair weights, double gamma, double[] z) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            var result = z.AsSpan(start, length);
            TensorPrimitives.Multiply(result, gamma, result);
            for (var i = 0; i < length; i += Lanes.Count)
                Lanes.PrefetchNextBlock<double>(result, i);
            ReadOnlySpan<PackedPair> all = pairs;
            for (var i = 0; i < all.Length; i++)
                AddScaled<T>(result, weights[i] * all[i].SUnit, all[i].S.Slice(start, length));
        }
    }
}
