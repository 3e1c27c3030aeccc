using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Support;

/// <summary>‖B·(x − x*)‖²/2 for a well-conditioned B: a diagonal from 1 to 4, and small entries all over.</summary>
public sealed class Bowl : Drawn
{
    public Bowl(Choices draw, int n)
        : base(draw)
    {
        Minimizer = draw.Vector(n);
        var noise = draw.Noise(n * n);
        double Entry(int i, int j) => noise[i * n + j] / n + (i == j ? 1 + 3.0 * i / n : 0);
        Rows = [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, n).Select(j => Entry(i, j)).ToArray())];
    }

    public double[][] Rows { get; }

    public double[] Minimizer { get; }

    internal Objective Objective => Objective.From(Evaluate);

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> offset = stackalloc double[x.Length];
        TensorPrimitives.Subtract(x, Minimizer, offset);
        gradient.Clear();
        var value = 0.0;
        foreach (var row in Rows)
        {
            var residual = Reductions.Dot(row, offset);
            TensorPrimitives.FusedMultiplyAdd(row, residual, gradient, gradient);
            value += residual * residual / 2;
        }

        return value;
    }
}
