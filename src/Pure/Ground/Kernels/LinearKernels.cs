using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>into = r − α·q. Sums r·r, and r·M⁻¹r for a diagonal M.</summary>
internal readonly struct ResidualKernel(double[] r, double alpha, double[] q, double[]? inverse, double[] into) : IBlockKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>(int start, int length, ref Sums sums)
        where T : struct, IRegister<T>
    {
        ReadOnlySpan<double> before = r.AsSpan(start, length);
        ReadOnlySpan<double> product = q.AsSpan(start, length);
        ReadOnlySpan<double> weights = inverse is null ? default : inverse.AsSpan(start, length);
        var after = into.AsSpan(start, length);
        var whole = Lanes.Whole(length);
        LaneSum<T> squares = default;
        LaneSum<T> weighted = default;
        for (var lane = 0; lane < Lanes.Count; lane += T.Width)
        {
            T square = default;
            T weighed = default;
            T step = T.Of(-alpha);
            for (var i = lane; i < whole; i += Lanes.Count)
            {
                Lanes.Prefetch(product, i);
                Lanes.Prefetch(before, i);
                var entry = T.Fma(T.Load(product, i), step, T.Load(before, i)).Store(after, i);
                square += entry * entry;
                if (!weights.IsEmpty)
                    weighed += entry * (entry * T.Load(weights, i));
            }

            squares.Add(square, lane);
            weighted.Add(weighed, lane);
        }

        double rr = squares.Total;
        double rz = weighted.Total;
        for (var i = whole; i < length; i++)
        {
            var entry = after[i] = Math.FusedMultiplyAdd(product[i], -alpha, before[i]);
            rr += entry * entry;
            rz = weights.IsEmpty ? 0 : rz + entry * (entry * weights[i]);
        }

        sums[0] += rr;
        sums[1] += rz;
    }
}

/// <summary>x + α·p and z + β·p. With a diagonal M, <paramref name="z"/> is the residual, and M⁻¹ is applied here.</summary>
internal readonly struct MoveKernel(
    double[] x,
    double alpha,
    double[] p,
    double[] z,
    double[]? inverse,
    double beta,
    double[] nextX,
    double[] nextP
) : IBlockKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>(int start, int length, ref Sums sums)
        where T : struct, IRegister<T>
    {
        ReadOnlySpan<double> point = x.AsSpan(start, length);
        ReadOnlySpan<double> direction = p.AsSpan(start, length);
        ReadOnlySpan<double> solved = z.AsSpan(start, length);
        ReadOnlySpan<double> weights = inverse is null ? default : inverse.AsSpan(start, length);
        Span<double> newPoint = nextX.AsSpan(start, length);
        Span<double> newDirection = nextP.AsSpan(start, length);
        T alphas = T.Of(alpha);
        T betas = T.Of(beta);
        var whole = Lanes.Whole(length);
        for (var i = 0; i < whole; i += T.Width)
        {
            var old = T.Load(direction, i);
            T.Fma(old, alphas, T.Load(point, i)).Store(newPoint, i);
            T.Fma(T.Load(solved, i), weights.IsEmpty ? T.Of(1) : T.Load(weights, i), old * betas).Store(newDirection, i);
        }

        for (var i = whole; i < length; i++)
        {
            newPoint[i] = Math.FusedMultiplyAdd(direction[i], alpha, point[i]);
            newDirection[i] = Math.FusedMultiplyAdd(solved[i], weights.IsEmpty ? 1 : weights[i], direction[i] * beta);
        }
    }
}
