using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>H₀: a multiple of a preconditioner if there is one, or else of a diagonal, or else the identity.</summary>
/// <param name="Gamma">The multiple.</param>
/// <param name="Diagonal">The diagonal.</param>
/// <param name="Preconditioner">The preconditioner.</param>
/// <param name="Scratch">A vector that it may overwrite, if the caller has one to spare.</param>
internal readonly record struct InitialMatrix(double Gamma, double[]? Diagonal, Preconditioner? Preconditioner, double[]? Scratch);

/// <summary>
/// H·g by the two-loop recursion (Nocedal and Wright, "Numerical Optimization", Algorithm 7.4), taken two pairs at a time. A sweep applies
/// two updates and forms the next two products. The second of those lacks the first one's update, which the pairs' overlap makes good.
/// That halves the sweeps over z, and the waits for a sum.
/// </summary>
internal static class TwoLoop
{
    /// <summary>z ← H·g; returns g·z.</summary>
    public static double Apply(ReadOnlySpan<CurvaturePair> pairs, in InitialMatrix initial, double[] g, double[] z, Workspace workspace) =>
        Vector512.IsHardwareAccelerated ? Apply<Wide>(pairs, initial, g, z, workspace) : Apply<Native>(pairs, initial, g, z, workspace);

    private static double Apply<T>(ReadOnlySpan<CurvaturePair> pairs, in InitialMatrix initial, double[] g, double[] z, Workspace workspace)
        where T : struct, IRegister<T>
    {
        if (pairs.IsEmpty)
        {
            g.CopyTo(z, 0);
            return ApplyInitial(initial, z, g, g, workspace).First;
        }

        Span<double> weights = stackalloc double[pairs.Length];
        Backward<T>(pairs, g, z, weights, workspace.Vectors.Threads);
        var products = ApplyInitial(initial, z, pairs[0].Y, pairs[Math.Min(1, pairs.Length - 1)].Y, workspace);
        return Forward<T>(pairs, g, z, weights, products, workspace.Vectors.Threads);
    }

    /// <summary>From newest to oldest: wᵢ = −ρᵢ·sᵢ·q and q ← q + wᵢ·yᵢ, with q in z. An odd pair stands in for its own partner.</summary>
    [MethodImpl(Blocks.Leaf)]
    private static void Backward<T>(ReadOnlySpan<CurvaturePair> pairs, double[] g, double[] z, Span<double> weights, int threads)
        where T : struct, IRegister<T>
    {
        var q = g;
        var products = PairKernels.Dots(g, pairs[^1].S, pairs[Math.Max(pairs.Length - 2, 0)].S, threads);
        for (var i = pairs.Length - 1; i >= 0; i -= 2)
        {
            ref readonly var newer = ref pairs[i];
            ref readonly var older = ref pairs[Math.Max(i - 1, 0)];
            var first = weights[i] = products.First * -newer.Rho;
            var second = 0.0;
            if (i > 0)
                weights[i - 1] = second = Math.FusedMultiplyAdd(first, newer.Overlap * -older.Rho, products.Second * -older.Rho);
            var next = pairs[Math.Max(i - 2, 0)].S;
            var afterNext = pairs[Math.Max(i - 3, 0)].S;
            products = PairKernels.UpdateThenDots<T>(q, first, newer.Y, second, older.Y, z, next, afterNext, threads);
            q = z;
        }
    }

    /// <summary>And back: z ← z − (wᵢ + ρᵢ·yᵢ·z)·sᵢ. The last product is with g.</summary>
    [MethodImpl(Blocks.Leaf)]
    private static double Forward<T>(
        ReadOnlySpan<CurvaturePair> pairs,
        double[] g,
        double[] z,
        ReadOnlySpan<double> weights,
        TwoSums products,
        int threads
    )
        where T : struct, IRegister<T>
    {
        for (var i = 0; i < pairs.Length; i += 2)
        {
            ref readonly var older = ref pairs[i];
            ref readonly var newer = ref pairs[Math.Min(i + 1, pairs.Length - 1)];
            var first = Math.FusedMultiplyAdd(products.First, -older.Rho, -weights[i]);
            var second = 0.0;
            if (i + 1 < pairs.Length)
            {
                var withoutFirst = Math.FusedMultiplyAdd(products.Second, -newer.Rho, -weights[i + 1]);
                second = Math.FusedMultiplyAdd(first, newer.Overlap * -newer.Rho, withoutFirst);
            }

            var next = i + 2 < pairs.Length ? pairs[i + 2].Y : g;
            var afterNext = i + 3 < pairs.Length ? pairs[i + 3].Y : g;
            products = PairKernels.UpdateThenDots<T>(z, first, older.S, second, newer.S, z, next, afterNext, threads);
        }

        return products.First;
    }

    /// <summary>z ← H₀·z; returns its products with two vectors.</summary>
    private static TwoSums ApplyInitial(in InitialMatrix initial, double[] z, double[] first, double[] second, Workspace workspace)
    {
        var vectors = workspace.Vectors;
        if (initial.Preconditioner is { } preconditioner)
        {
            var solved = initial.Scratch ?? workspace.New();
            preconditioner.Solve(z, solved);
            vectors.Scale(initial.Gamma, solved, z);
        }
        else if (initial.Diagonal is { } diagonal)
        {
            return DiagonalKernels.ApplyThenDots(diagonal, initial.Gamma, z, first, second, vectors.Threads);
        }

        return PairKernels.Dots(z, first, second, vectors.Threads);
    }
}
