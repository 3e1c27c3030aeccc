using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Support;

/// <summary>offset + Σ λᵢ·(Q·(x − x*))ᵢ²/2, for a rotation Q made of three reflections and a spectrum of one of four shapes.</summary>
public sealed class Quadratic : Drawn
{
    public Quadratic(Choices draw, int n, double condition)
        : base(draw)
    {
        var shape = draw.Pick(Enum.GetValues<Shape>());
        var largest = draw.Magnitude(1, condition);
        var shares = draw.Vector(n, 0, 1);

        // From 0 for the largest eigenvalue to 1 for the least.
        double Place(int i) =>
            shape switch
            {
                _ when i == 0 => 0,
                _ when i == n - 1 => 1,
                Shape.Even => i / (n - 1.0),
                Shape.Scattered => shares[i],
                Shape.TwoClusters => Math.Round(shares[i]),
                _ => 0.1 * shares[i],
            };
        Spectrum = [.. Enumerable.Range(0, n).Select(i => largest / Math.Pow(condition, Place(i)))];
        Mirrors = draw.Repeat(3, mirror => mirror.Vector(n));
        Minimizer = draw.Vector(n);
        Offset = draw.Pick([0, 1, -100.0]);
    }

    private enum Shape
    {
        Even,
        Scattered,
        TwoClusters,
        OneOutlier,
    }

    public double[] Spectrum { get; }

    public double[][] Mirrors { get; }

    public double[] Minimizer { get; }

    public double Offset { get; }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => Offset + Excess(x, gradient);

    /// <summary>f less its minimum.</summary>
    public double Excess(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> turned = stackalloc double[x.Length];
        TensorPrimitives.Subtract(x, Minimizer, turned);
        foreach (var mirror in Mirrors)
            Reflect(mirror, turned);
        TensorPrimitives.Multiply(turned, Spectrum, gradient);
        var excess = Reductions.Dot(turned, gradient) / 2;
        for (var k = Mirrors.Length - 1; k >= 0; k--)
            Reflect(Mirrors[k], gradient);
        return excess;
    }

    private static void Reflect(double[] mirror, Span<double> v) =>
        TensorPrimitives.FusedMultiplyAdd(mirror, -2 * Reductions.Dot(mirror, v) / Reductions.Dot(mirror, mirror), v, v);
}
