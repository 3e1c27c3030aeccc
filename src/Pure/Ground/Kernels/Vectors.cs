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

    [MethodImpl(Blocks.Leaf)]
    public double Dot(double[] a, double[] b) => Blocks.Reduce(new DotKernel(a, b), a.Length, Threads).First;

    /// <summary>a·b, and the norms of a.</summary>
    [MethodImpl(Blocks.Leaf)]
    public Measurement DotAndNorms(double[] a, double[] b) => Measured(new NormsKernel(a, b), a.Length);

    public Norms Measure(double[] a) => DotAndNorms(a, a).Norms;

    /// <summary>into = x + scale·d.</summary>
    [MethodImpl(Blocks.Leaf)]
    public void AddScaled(double[] x, double scale, double[] d, double[] into) =>
        Blocks.Reduce(new AddScaledKernel(x, scale, d, into), x.Length, Threads);

    /// <summary>into = x + scale·d; returns into·other.</summary>
    [MethodImpl(Blocks.Leaf)]
    public double AddScaledThenDot(double[] x, double scale, double[] d, double[] into, double[] other) =>
        Blocks.Reduce(new AddScaledThenDotKernel(x, scale, d, into, other), x.Length, Threads).First;

    /// <summary>into = scale·x.</summary>
    public void Scale(double scale, double[] x, double[] into) => Blocks.Reduce(new ScaleKernel(scale, x, into), x.Length, Threads);

    /// <summary>
    /// into = a·z + b·d + c·(z − z0); returns g·into and the norms of into. Only d may be the destination.
    /// A vector whose coefficient is zero is not read.
    /// </summary>
    [MethodImpl(Blocks.Leaf)]
    public Measurement Combine(in Direction mix, double[] z, double[] d, double[] z0, double[] g, double[] into) =>
        mix.Y == 0
            ? Measured(new TwoTermKernel(mix.G, z, mix.D, mix.D == 0 ? z : d, g, into), z.Length)
            : ThreeTerms(mix, z, d, z0, g, into);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Measurement ThreeTerms(in Direction mix, double[] z, double[] d, double[] z0, double[] g, double[] into) =>
        Measured(new ThreeTermKernel(mix, z, d, z0, g, into), z.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Measurement Measured<TKernel>(in TKernel kernel, int length)
        where TKernel : struct, IBlockKernel
    {
        var totals = Blocks.Reduce(kernel, length, Threads);
        return new Measurement(totals.First, totals.Second, totals.Largest);
    }

    private readonly struct DotKernel(double[] a, double[] b) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> => sums[0] += Reductions.Dot<T>(a.Block(start, length), b.Block(start, length));
    }

    private readonly struct NormsKernel(double[] a, double[] b) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> => Reductions.DotAndNorms<T>(a.Block(start, length), b.Block(start, length), ref sums);
    }

    private readonly struct ScaleKernel(double scale, double[] x, double[] into) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> => TensorPrimitives.Multiply(x.Block(start, length), scale, into.Block(start, length));
    }

    private readonly struct AddScaledKernel(double[] x, double scale, double[] d, double[] into) : IBlockKernel
    {
        /// <summary>Below this length, the library's checks and its alignment cost more than its loop saves.</summary>
        private const int Long = 128;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            ReadOnlySpan<double> from = x.Block(start, length);
            ReadOnlySpan<double> along = d.Block(start, length);
            var result = into.Block(start, length);
            if (length >= Long)
            {
                TensorPrimitives.FusedMultiplyAdd(along, scale, from, result);
                return;
            }

            var whole = Lanes.Whole(length);
            for (var i = 0; i < whole; i += T.Width)
                T.Fma(T.Load(along, i), T.Of(scale), T.Load(from, i)).Store(result, i);
            for (var i = whole; i < length; i++)
                result[i] = Math.FusedMultiplyAdd(along[i], scale, from[i]);
        }
    }

    private readonly struct AddScaledThenDotKernel(double[] x, double scale, double[] d, double[] into, double[] other) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T> =>
            sums[0] += Reductions.AddScaledThenDot<T>(
                x.Block(start, length),
                scale,
                d.Block(start, length),
                into.Block(start, length),
                other.Block(start, length)
            );
    }

    /// <summary>a·z + b·d, the usual case, in one sweep.</summary>
    private readonly struct TwoTermKernel(double a, double[] z, double b, double[] d, double[] g, double[] into) : IBlockKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            ReadOnlySpan<double> gradient = z.Block(start, length);
            ReadOnlySpan<double> direction = d.Block(start, length);
            ReadOnlySpan<double> against = g.Block(start, length);
            var result = into.Block(start, length);
            var whole = Lanes.Whole(length);
            LaneSum<T> dots = default;
            LaneSum<T> squares = default;
            T largest = default;
            for (var lane = 0; lane < Lanes.Count; lane += T.Width)
            {
                T dot = default;
                T square = default;
                for (var i = lane; i < whole; i += Lanes.Count)
                {
                    Lanes.Prefetch(gradient, i);
                    Lanes.Prefetch(direction, i);
                    var entry = T.Fma(T.Load(gradient, i), T.Of(a), T.Load(direction, i) * T.Of(b)).Store(result, i);
                    dot += entry * T.Load(against, i);
                    square += entry * entry;
                    largest = T.Larger(largest, entry);
                }

                dots.Add(dot, lane);
                squares.Add(square, lane);
            }

            var total = new Measurement(dots.Total, squares.Total, T.Largest(largest));
            for (var i = whole; i < length; i++)
                total = total.With(result[i] = Math.FusedMultiplyAdd(gradient[i], a, direction[i] * b), against[i]);
            total.AddTo(ref sums);
        }
    }

    private readonly struct ThreeTermKernel(Direction mix, double[] z, double[] d, double[] z0, double[] g, double[] into) : IBlockKernel
    {
        public void Run<T>(int start, int length, ref Sums sums)
            where T : struct, IRegister<T>
        {
            var result = into.Block(start, length);
            var gradient = z.Block(start, length);
            if (mix.D == 0)
            {
                TensorPrimitives.Multiply(gradient, mix.G, result);
            }
            else
            {
                TensorPrimitives.Multiply(d.Block(start, length), mix.D, result);
                TensorPrimitives.FusedMultiplyAdd(gradient, mix.G, result, result);
            }

            Span<double> change = stackalloc double[length];
            TensorPrimitives.Subtract(gradient, z0.Block(start, length), change);
            TensorPrimitives.FusedMultiplyAdd(change, mix.Y, result, result);
            Reductions.DotAndNorms<T>(result, g.Block(start, length), ref sums);
        }
    }
}
