using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>The size of a vector in both norms.</summary>
internal readonly record struct Norms(double Squared, double Max)
{
    /// <summary>Never below the largest entry, even where the squares underflow.</summary>
    public double Euclidean => Math.Max(Math.Sqrt(Squared), Max);
}

/// <summary>Whole-vector operations. A destination may be one of the inputs.</summary>
internal readonly record struct Vectors(int Threads)
{
    public static Vectors Serial => new(1);

    public double Dot(double[] a, double[] b) => a.Length < Lanes.Count ? Tails.Dot(0, a, b) : First(new DotKernel(a, b), a.Length);

    /// <summary>a·b, and the norms of a.</summary>
    public (double Dot, Norms Norms) DotAndNorms(double[] a, double[] b) =>
        a.Length < Lanes.Count ? Tails.DotAndNorms(0, 0, 0, a, b) : Unpack(Blocks.Run(new NormsKernel(a, b), a.Length, Threads));

    public Norms Measure(double[] a) => DotAndNorms(a, a).Norms;

    /// <summary>into = x + scale·d.</summary>
    public void AddScaled(double[] x, double scale, double[] d, double[] into) => AddScaledThenDot(x, scale, d, into, null);

    /// <summary>into = x + scale·d; returns into·other, or 0 without one.</summary>
    public double AddScaledThenDot(double[] x, double scale, double[] d, double[] into, double[]? other) =>
        x.Length < Lanes.Count
            ? Tails.AddScaledThenDot(0, x, scale, d, into, other)
            : First(new AddScaledKernel(x, scale, d, into, other), x.Length);

    /// <summary>into = scale·x.</summary>
    public void Scale(double scale, double[] x, double[] into) => Blocks.Run(new ScaleKernel(scale, x, into), x.Length, Threads);

    /// <summary>
    /// into = a·z + b·d + c·(z − z0); returns g·into and the norms of into. Only d may be the destination.
    /// A vector whose coefficient is zero is not read.
    /// </summary>
    public (double Dot, Norms Norms) Combine(Direction mix, double[] z, double[] d, double[] z0, double[] g, double[] into) =>
        Unpack(Blocks.Run(new CombineKernel(mix, z, d, z0, g, into), z.Length, Threads));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double First<TKernel>(in TKernel kernel, int length)
        where TKernel : struct, IBlockKernel => Blocks.Run(kernel, length, Threads)[0];

    private static (double, Norms) Unpack(in Sums sums) => (sums[0], new Norms(sums[1], sums[Sums.Largest]));

    private readonly struct DotKernel(double[] a, double[] b) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> => sums[0] += Reductions.Dot<T>(a.AsSpan(start, length), b.AsSpan(start, length));
    }

    private readonly struct NormsKernel(double[] a, double[] b) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> => Reductions.DotAndNorms<T>(a.AsSpan(start, length), b.AsSpan(start, length), ref sums);
    }

    private readonly struct ScaleKernel(double scale, double[] x, double[] into) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> => TensorPrimitives.Multiply(x.AsSpan(start, length), scale, into.AsSpan(start, length));
    }

    private readonly struct AddScaledKernel(double[] x, double scale, double[] d, double[] into, double[]? other) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            var result = into.AsSpan(start, length);
            if (other is null)
            {
                TensorPrimitives.FusedMultiplyAdd(d.AsSpan(start, length), scale, x.AsSpan(start, length), result);
            }
            else
            {
                sums[0] += Reductions.AddScaledThenDot<T>(
                    x.AsSpan(start, length),
                    scale,
                    d.AsSpan(start, length),
                    result,
                    other.AsSpan(start, length)
                );
            }
        }
    }

    private readonly struct CombineKernel(Direction mix, double[] z, double[] d, double[] z0, double[] g, double[] into) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            var result = into.AsSpan(start, length);
            var gradient = z.AsSpan(start, length);
            if (mix.Y == 0)
            {
                MixAndMeasure<T>(gradient, mix.D == 0 ? gradient : d.AsSpan(start, length), g.AsSpan(start, length), result, ref sums);
                return;
            }

            if (mix.D == 0)
            {
                TensorPrimitives.Multiply(gradient, mix.G, result);
            }
            else
            {
                TensorPrimitives.Multiply(d.AsSpan(start, length), mix.D, result);
                TensorPrimitives.FusedMultiplyAdd(gradient, mix.G, result, result);
            }

            AddChange(gradient, z0.AsSpan(start, length), result);
            Reductions.DotAndNorms<T>(result, g.AsSpan(start, length), ref sums);
        }

        /// <summary>The usual case, in one sweep.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void MixAndMeasure<T>(
            ReadOnlySpan<double> gradient,
            ReadOnlySpan<double> direction,
            ReadOnlySpan<double> against,
            Span<double> result,
            ref Sums sums
        )
            where T : struct, IRegister<T>
        {
            var whole = Lanes.Whole(result.Length);
            Lanes dots = default;
            Lanes squares = default;
            Lanes maxima = default;
            for (var lane = 0; lane < Lanes.InUse(whole); lane += T.Width)
            {
                T dot = default;
                T square = default;
                T largest = default;
                T a = T.Of(mix.G);
                T b = T.Of(mix.D);
                for (var i = lane; i < whole; i += Lanes.Count)
                {
                    Lanes.Prefetch(gradient, i);
                    Lanes.Prefetch(direction, i);
                    var entry = T.Fma(T.Load(gradient, i), a, T.Load(direction, i) * b).Store(result, i);
                    dot += entry * T.Load(against, i);
                    square += entry * entry;
                    largest = T.Larger(largest, entry);
                }

                dot.Store(dots, lane);
                square.Store(squares, lane);
                largest.Store(maxima, lane);
            }

            for (var i = whole; i < result.Length; i++)
                result[i] = Math.FusedMultiplyAdd(gradient[i], mix.G, direction[i] * mix.D);
            Reductions.FinishDotAndNorms(dots.Total, squares.Total, maxima.Largest, result[whole..], against[whole..], ref sums);
        }

        private void AddChange(ReadOnlySpan<double> now, ReadOnlySpan<double> before, Span<double> result)
        {
            Span<double> change = stackalloc double[now.Length];
            TensorPrimitives.Subtract(now, before, change);
            TensorPrimitives.FusedMultiplyAdd(change, mix.Y, result, result);
        }
    }
}
