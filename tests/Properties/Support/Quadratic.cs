using System.Numerics.Tensors;
using CgFunctional.Pure.Kernels;

namespace CgFunctional.Tests.Properties.Support;

/// <summary>offset + Σ λᵢ·(Q·(x − x*))ᵢ²/2, for a rotation Q made of three reflections and a spectrum of one of four shapes.</summary>
internal sealed class Quadratic
{
    private readonly double[][] mirrors;
    private readonly double[] spectrum, minimizer;

    public Quadratic(Random random, int n, double condition, double offset)
    {
        double[] Vector() => [.. Enumerable.Range(0, n).Select(_ => 2 * random.NextDouble() - 1)];
        var (shape, largest) = (random.Next(4), Math.Pow(condition, random.NextDouble()));
        double Place(int i) =>
            i == 0 ? 0
            : i == n - 1 ? 1
            : shape switch { 0 => i / (n - 1.0), 1 => random.NextDouble(), 2 => random.Next(2), _ => 0.1 * random.NextDouble() };
        spectrum = [.. Enumerable.Range(0, n).Select(i => largest / Math.Pow(condition, Place(i)))];
        (mirrors, minimizer, Offset) = ([Vector(), Vector(), Vector()], Vector(), offset);
    }

    public double Offset { get; }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => Offset + Excess(x, gradient);

    /// <summary>f less its minimum.</summary>
    public double Excess(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> turned = stackalloc double[x.Length];
        TensorPrimitives.Subtract(x, minimizer, turned);
        foreach (var mirror in mirrors)
            Reflect(mirror, turned);
        TensorPrimitives.Multiply(turned, spectrum, gradient);
        var excess = Reductions.Dot(turned, gradient) / 2;
        for (var k = mirrors.Length - 1; k >= 0; k--)
            Reflect(mirrors[k], gradient);
        return excess;
    }

    private static void Reflect(double[] mirror, Span<double> v) =>
        TensorPrimitives.FusedMultiplyAdd(mirror, -2 * Reductions.Dot(mirror, v) / Reductions.Dot(mirror, mirror), v, v);
}
