using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Regression.Minimizing;

/// <summary>Fits of kinds on which users of other solvers have come to grief, at any size.</summary>
internal static class HardFits
{
    /// <summary>Least squares with n overlapping Gaussians, whose condition number is about 1e9.</summary>
    public static Objective Gaussians(int n)
    {
        double[] t = [.. Enumerable.Range(0, 100).Select(k => k / 99.0)];
        double[][] rows =
        [
            .. t.Select(at => Enumerable.Range(0, n).Select(j => Math.Exp(-Math.Pow((at - j / (n - 1.0)) * n / 1.5, 2) / 2)).ToArray()),
        ];
        return Squares(rows, [.. t.Select(at => Math.Sin(20 * at) + 0.1 * Math.Sin(1000 * at * at))]);
    }

    public static Objective Line(int points, double level, double spacing, int seed)
    {
        var random = new Random(seed);
        double[][] rows = [.. Enumerable.Range(0, points).Select(k => new[] { 1, k * spacing })];
        return Squares(rows, [.. rows.Select(row => level + 300 * row[1] + 0.1 * level * (random.NextDouble() - 0.5))]);
    }

    /// <summary>A smoothing spline's objective, in single precision. Its minimum is 1.</summary>
    public static double SingleSpline(ReadOnlySpan<double> x)
    {
        var sum = 1.0;
        for (var i = 0; i < x.Length; i++)
            sum += (i < 2 ? 0 : 1e4 * Math.Pow(x[i] - 2 * x[i - 1] + x[i - 2], 2)) + 0.01 * (x[i] - 1) * (x[i] - 1);
        return (float)sum;
    }

    /// <summary>A smooth valley under many tiny kinks, as an adaptive integrator makes them. Its minimum is near 1.</summary>
    public static Objective Jagged(double height, double frequency) =>
        Objective.FromValue(p =>
            1
            + Math.Pow(p[0] - 1, 2)
            + 10 * Math.Pow(p[1] - p[0] * p[0], 2)
            + height * (Math.Abs(Math.Sin(frequency * (p[0] + 2 * p[1]))) + Math.Abs(Math.Sin(frequency * (3 * p[0] - p[1]))))
        );

    /// <summary>Σ x ln x + slope·i·x, with 0 ln 0 = 0 and a gradient of minus infinity there.</summary>
    public static Objective Entropy(double slope) =>
        Objective.From(
            (x, g) =>
            {
                var sum = 0.0;
                for (var i = 0; i < x.Length; i++)
                {
                    sum = sum + (x[i] == 0 ? 0 : x[i] * Math.Log(x[i])) + slope * (i + 1) * x[i];
                    g[i] = Math.Log(x[i]) + 1 + slope * (i + 1);
                }

                return sum;
            }
        );

    /// <summary>The mean cross-entropy of a linear classifier with a ridge penalty, on noisy labels.</summary>
    public static Objective Softmax(int features, int classes, int samples, double ridge, int seed)
    {
        var random = new Random(seed);
        double[][] rows =
        [
            .. Enumerable
                .Range(0, samples)
                .Select(_ =>
                    Enumerable.Range(0, features).Select(j => (2 * random.NextDouble() - 0.5) / Math.Sqrt(1 + j / 10.0)).ToArray()
                ),
        ];
        int[] labels = [.. rows.Select(row => Enumerable.Range(0, classes).MaxBy(c => row[c] + random.NextDouble()))];
        return Objective.From(
            (w, g) =>
            {
                TensorPrimitives.Multiply(w, ridge, g);
                var loss = ridge * Reductions.Dot(w, w) / 2;
                var scores = new double[classes];
                foreach (var (row, label) in rows.Zip(labels))
                {
                    for (var c = 0; c < classes; c++)
                        scores[c] = Math.Exp(Reductions.Dot(row, w.Slice(c * features, features)));
                    var total = scores.Sum();
                    loss -= Math.Log(scores[label] / total) / samples;
                    for (var c = 0; c < classes; c++)
                    {
                        var part = g.Slice(c * features, features);
                        TensorPrimitives.FusedMultiplyAdd(row, (scores[c] / total - (c == label ? 1 : 0)) / samples, part, part);
                    }
                }

                return loss;
            }
        );
    }

    public static Objective ByValues(this Objective objective) => Objective.FromValue(x => objective.Evaluate(x, new double[x.Length]));

    private static Objective Squares(double[][] rows, double[] y) =>
        Objective.From(
            (x, g) =>
            {
                g.Clear();
                var sum = 0.0;
                foreach (var (row, target) in rows.Zip(y))
                {
                    var residual = Reductions.Dot(row, x) - target;
                    TensorPrimitives.FusedMultiplyAdd(row, 2 * residual, g, g);
                    sum += residual * residual;
                }

                return sum;
            }
        );
}
