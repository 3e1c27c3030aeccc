using System.Numerics.Tensors;
using CgFunctional.Lab.Problems;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Applications;

/// <summary>
/// min ‖Ax − b‖²/2 + τ‖x‖₁ as the equations min(w, Hw + c) = 0 in w = (u, v), after Xiao, Wang and Hu, "Non-smooth equations based method
/// for l1-norm problems". A has a quarter as many rows as columns: random rows of a Hadamard matrix, with random signs on its columns. They
/// are orthonormal, and a product takes n·log n operations.
/// </summary>
internal static class SparseSignals
{
    public const int UsualLength = 4096;

    private const double Noise = 0.01;

    public static Problem Create(int n, int seed)
    {
        if (!int.IsPow2(n) || n < 64)
            throw new InputException($"A signal's length must be a power of two from 64, not {n}.");
        var random = new Random(seed);
        double Sign() => 2 * random.Next(2) - 1;
        double[] Choose(int count, Func<double> value)
        {
            double[] chosen = [.. Enumerable.Range(0, n).Select(i => i < count ? value() : 0)];
            random.Shuffle(chosen);
            return chosen;
        }

        var signal = Choose(n / 32, Sign);
        var isRow = Choose(n / 4, () => 1);
        var signs = Choose(n, Sign);
        var noise = Choose(n, () =>
            Noise * Math.Sqrt(-2 * PortableMath.Log(1 - random.NextDouble())) * PortableMath.Cos(Math.Tau * random.NextDouble())
        );

        // x ← Aᵀ(Ax + e).
        void Normal(Span<double> x, double[]? error)
        {
            TensorPrimitives.Multiply(x, signs, x);
            Hadamard(x);
            if (error is not null)
                TensorPrimitives.Add(x, error, x);
            TensorPrimitives.Multiply(x, isRow, x);
            Hadamard(x);
            TensorPrimitives.Multiply(x, signs, x);
        }

        double[] back = [.. signal];
        Normal(back, noise);
        var tau = 0.01 * Vectors.Serial.Measure(back).Max;
        void Map(ReadOnlySpan<double> w, Span<double> values)
        {
            TensorPrimitives.Subtract(w[..n], w[n..], values[..n]);
            Normal(values[..n], null);
            for (var i = 0; i < n; i++)
            {
                var slope = values[i] - back[i];
                values[i] = Math.Min(w[i], tau + slope);
                values[n + i] = Math.Min(w[n + i], tau - slope);
            }
        }

        return new Recovery(Map, MonotoneProblems.NotNegative, signal).ToProblem(
            $"signal {seed}",
            back.Concat(back.Select(value => -value)).Select(value => Math.Max(value, 0))
        );
    }

    private static void Hadamard(Span<double> x)
    {
        for (var half = 1; half < x.Length; half *= 2)
        {
            for (var i = 0; i < x.Length; i = (i + half + 1) & ~half)
                (x[i], x[i + half]) = (x[i] + x[i + half], x[i] - x[i + half]);
        }

        TensorPrimitives.Divide(x, Math.Sqrt(x.Length), x);
    }
}
