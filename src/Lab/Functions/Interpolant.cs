using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Functions;

/// <summary>
/// A function with m ≤ Hessian ≤ L through a table that meets the interpolation conditions. Less m‖x‖²/2, it is the convex hull of
/// the parabolas of curvature L − m that touch the table's points.
/// </summary>
internal sealed class Interpolant
{
    private readonly double[][] vertices;
    private readonly double[] heights;
    private readonly double spread;

    public Interpolant((double[] X, double Value, double[] Gradient)[] points, double convexity, double lipschitz)
    {
        Convexity = convexity;
        Lipschitz = lipschitz;
        spread = lipschitz - convexity;
        double[][] slopes = [.. points.Select(p => p.Gradient.Select((g, i) => g - convexity * p.X[i]).ToArray())];
        vertices = [.. points.Select((p, k) => p.X.Select((x, i) => x - slopes[k][i] / spread).ToArray())];
        heights =
        [
            .. points.Select(
                (p, k) => p.Value - (convexity * Reductions.Dot(p.X, p.X) + Reductions.Dot(slopes[k], slopes[k]) / spread) / 2
            ),
        ];
    }

    public double Convexity { get; }

    public double Lipschitz { get; }

    /// <summary>Minimizes over the weights of the parabolas, moving weight from the worst to the best until they agree.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double[] x = [.. point];
        double[] weights = new double[heights.Length];
        double[] Minus(double[] a, double[] b, double times = 1) => [.. a.Select((entry, i) => entry - times * b[i])];
        double Squared(double[] v) => Reductions.Dot(v, v);
        var all = Enumerable.Range(0, heights.Length).ToList();
        var nearest = all.MinBy(k => heights[k] + spread * Squared(Minus(x, vertices[k])) / 2);
        var offset = Minus(x, vertices[nearest]);
        weights[nearest] = 1;
        for (var move = 0; move < 100_000; move++)
        {
            double Pull(int k) => heights[k] - spread * Reductions.Dot(offset, vertices[k]);
            var best = all.MinBy(Pull);
            var worst = all.Where(k => weights[k] > 0).MaxBy(Pull);
            var edge = Minus(vertices[best], vertices[worst]);
            var shift = Math.Min(weights[worst], (Pull(worst) - Pull(best)) / (spread * Squared(edge)));
            if (!(shift > 1e-16))
                break;
            weights[best] += shift;
            weights[worst] -= shift;
            offset = Minus(offset, edge, shift);
        }

        for (var i = 0; i < x.Length; i++)
            gradient[i] = spread * offset[i] + Convexity * x[i];
        return (spread * Squared(offset) + Convexity * Squared(x)) / 2 + Reductions.Dot(weights, heights);
    }
}
