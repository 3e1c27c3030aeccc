using static System.Math;

namespace CgFunctional.Benchmarks;

/// <summary>
/// A value and its gradient, on one thread: by hand in scalar C#, by <see cref="Objective.Differentiate"/>, and by ADOL-C.
/// </summary>
internal static class Gradients
{
    private const int Steps = 1000;
    private const double Dt = 0.01;

    public static void Run()
    {
        double[] y = Data(1_000_000, 1);
        double[] returns = Data(5000, 2);
        double[] labels = [.. Data(20_000, 3).Select(v => v < 0 ? -1.0 : 1)];
        double[][] rows = [.. Data(20 * labels.Length, 4).Chunk(20)];
        double[] atoms = [.. Data(3 * 64, 5).Select((v, i) => 1.1 * (i / 3 >> 2 * (i % 3) & 3) + 0.05 * v)];
        (string Name, bool IsSum, double[] X, ValueAndGradientFunction ByHand, Func<Real[], Real> Model)[] cases =
        [
            (
                "logistic",
                true,
                Data(20, 6),
                (x, g) => Logistic(rows, labels, x, g),
                p => Real.Sum(rows, labels, (row, s) => Real.LogP1(Real.Exp(-s * Real.Dot(row, p))))
            ),
            ("likelihood", true, [0.1, 0.8, 4], (x, g) => Student(y, x, g), p => Student(y, p)),
            ("rosenbrock", false, Data(1000, 7), Rosenbrock, Rosenbrock),
            ("garch", false, [0.1, 0.1, 0.8], (x, g) => Garch(returns, x, g), p => Garch(returns, p)),
            ("lennard-jones", false, atoms, LennardJones, LennardJones),
            ("ode", false, [1.1, 0.4, 0.1, 0.4], PredatorPrey, PredatorPrey),
        ];
        var peer = Peers.Compiled("adolc_gradients.cpp", "libadolc-dev", ["-ladolc"], "");
        Console.WriteLine("Time as a multiple of the hand-written code's: ours, ADOL-C taping each call, ADOL-C replaying one tape.");
        List<double[]> general = [];
        foreach (var (name, isSum, x, byHand, model) in cases)
        {
            var objective = Objective.Differentiate(model);
            var g = new double[x.Length];
            var h = new double[x.Length];
            var hand = Timing.Best(() => byHand(x, h));
            var ours = Timing.Best(() => objective.Evaluate(x, g));
            var theirs = peer.GetValueOrDefault(name, [double.NaN, double.NaN, byHand(x, h)]);
            if (g.Zip(h, (a, b) => Abs(a - b)).Max() > 1e-9 * h.Max(Abs) || Abs(theirs[2] / objective.Evaluate(x, g) - 1) > 1e-9)
                throw new InvalidOperationException($"The three versions of {name} disagree.");
            double[] ratios = [ours / hand, theirs[0] / hand, theirs[1] / hand];
            general.AddRange(isSum ? [] : [ratios]);
            Console.WriteLine("{0,-14} {1,6:F2} {2,6:F1} {3,6:F1}", name, ratios[0], ratios[1], ratios[2]);
        }

        double Mean(int column) => Exp(general.Average(row => Log(row[column])));
        Console.WriteLine("mean of last 4 {0,6:F1} {1,6:F1} {2,6:F1}", Mean(0), Mean(1), Mean(2));
    }

    /// <summary>Numbers from −1 to 1, which the peer's driver also makes.</summary>
    public static double[] Data(int count, int seed) =>
        [.. Enumerable.Range(0, count).Select(i => 2 * ((i + 1.0) * (i + seed) * 0.6180339887 % 1) - 1)];

    private static double Logistic(double[][] rows, double[] labels, ReadOnlySpan<double> x, Span<double> g)
    {
        g.Clear();
        var f = 0.0;
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            var z = 0.0;
            for (var j = 0; j < row.Length; j++)
                z += row[j] * x[j];
            var e = Exp(-labels[i] * z);
            var weight = -labels[i] * e / (1 + e);
            f += Log(1 + e);
            for (var j = 0; j < row.Length; j++)
                g[j] += weight * row[j];
        }

        return f;
    }

    /// <summary>The part of Student's negative log-likelihood that holds the data.</summary>
    private static Real Student(double[] data, Real[] p) =>
        Real.Sum(data, y => Real.Log(p[1]) + (p[2] + 1) / 2 * Real.Log(1 + Real.Pow((y - p[0]) / p[1], 2) / p[2]));

    private static double Student(double[] data, ReadOnlySpan<double> x, Span<double> g)
    {
        double centre = x[0];
        double scale = 1 / (x[1] * x[1] * x[2]);
        double half = (x[2] + 1) / 2;
        double logs = 0;
        double first = 0;
        double second = 0;
        foreach (var y in data)
        {
            var d = y - centre;
            var u = 1 + (y - centre) * (y - centre) * scale;
            var share = d / u;
            logs += Log(u);
            first += share;
            second += share * d;
        }

        g[0] = -2 * half * scale * first;
        g[1] = (data.Length - 2 * half * scale * second) / x[1];
        g[2] = logs / 2 - half * scale * second / x[2];
        return data.Length * Log(x[1]) + half * logs;
    }

    private static Real Rosenbrock(Real[] x)
    {
        Real f = 0;
        for (var i = 0; i + 1 < x.Length; i++)
        {
            var t = x[i + 1] - x[i] * x[i];
            var u = 1 - x[i];
            f += 100 * t * t + u * u;
        }

        return f;
    }

    private static double Rosenbrock(ReadOnlySpan<double> x, Span<double> g)
    {
        double f = 0;
        double carried = 0;
        for (var i = 0; i + 1 < x.Length; i++)
        {
            var t = x[i + 1] - x[i] * x[i];
            var u = 1 - x[i];
            f += 100 * t * t + u * u;
            g[i] = carried - 400 * t * x[i] - 2 * u;
            carried = 200 * t;
        }

        g[^1] = carried;
        return f;
    }

    private static Real Garch(double[] returns, Real[] p)
    {
        Real f = 0;
        Real variance = 1;
        foreach (var r in returns)
        {
            f += Real.Log(variance) + r * r / variance;
            variance = p[0] + p[1] * (r * r) + p[2] * variance;
        }

        return f;
    }

    private static double Garch(double[] returns, ReadOnlySpan<double> x, Span<double> g)
    {
        double f = 0;
        double v = 1;
        double v0 = 0;
        double v1 = 0;
        double v2 = 0;
        double g0 = 0;
        double g1 = 0;
        double g2 = 0;
        foreach (var r in returns)
        {
            var inverse = 1 / v;
            var slope = inverse * (1 - r * r * inverse);
            f += Log(v) + r * r * inverse;
            g0 += slope * v0;
            g1 += slope * v1;
            g2 += slope * v2;
            v0 = 1 + x[2] * v0;
            v1 = r * r + x[2] * v1;
            v2 = v + x[2] * v2;
            v = x[0] + x[1] * r * r + x[2] * v;
        }

        g[0] = g0;
        g[1] = g1;
        g[2] = g2;
        return f;
    }

    private static Real LennardJones(Real[] x)
    {
        Real f = 0;
        for (var i = 0; i < x.Length; i += 3)
        {
            for (var j = 0; j < i; j += 3)
            {
                Real a = x[i] - x[j];
                Real b = x[i + 1] - x[j + 1];
                Real c = x[i + 2] - x[j + 2];
                var inverse = 1 / (a * a + b * b + c * c);
                var sixth = inverse * inverse * inverse;
                f += 4 * sixth * (sixth - 1);
            }
        }

        return f;
    }

    private static double LennardJones(ReadOnlySpan<double> x, Span<double> g)
    {
        g.Clear();
        var f = 0.0;
        for (var i = 0; i < x.Length; i += 3)
        {
            for (var j = 0; j < i; j += 3)
            {
                double a = x[i] - x[j];
                double b = x[i + 1] - x[j + 1];
                double c = x[i + 2] - x[j + 2];
                double inverse = 1 / (a * a + b * b + c * c);
                double sixth = inverse * inverse * inverse;
                double force = -24 * sixth * (2 * sixth - 1) * inverse;
                f += 4 * sixth * (sixth - 1);
                (g[i], g[i + 1], g[i + 2]) = (g[i] + force * a, g[i + 1] + force * b, g[i + 2] + force * c);
                (g[j], g[j + 1], g[j + 2]) = (g[j] - force * a, g[j + 1] - force * b, g[j + 2] - force * c);
            }
        }

        return f;
    }

    /// <summary>Lotka and Volterra's equations by the midpoint rule, and the misfit of the prey to a constant.</summary>
    private static Real PredatorPrey(Real[] p)
    {
        Real f = 0;
        Real u = 3;
        Real v = 2;
        for (var k = 0; k < Steps; k++)
        {
            Real a = u + Dt / 2 * u * (p[0] - p[1] * v);
            Real b = v + Dt / 2 * v * (p[2] * u - p[3]);
            u += Dt * a * (p[0] - p[1] * b);
            v += Dt * b * (p[2] * a - p[3]);
            f += (u - 4) * (u - 4);
        }

        return f;
    }

    /// <summary>By the discrete adjoint.</summary>
    private static double PredatorPrey(ReadOnlySpan<double> p, Span<double> g)
    {
        Span<(double U, double V, double A, double B)> path = stackalloc (double, double, double, double)[Steps];
        double f = 0;
        double u = 3;
        double v = 2;
        double byU = 0;
        double byV = 0;
        double g0 = 0;
        double g1 = 0;
        double g2 = 0;
        double g3 = 0;
        for (var k = 0; k < Steps; k++)
        {
            double a = u + Dt / 2 * u * (p[0] - p[1] * v);
            double b = v + Dt / 2 * v * (p[2] * u - p[3]);
            path[k] = (u, v, a, b);
            u += Dt * a * (p[0] - p[1] * b);
            v += Dt * b * (p[2] * a - p[3]);
            f += (u - 4) * (u - 4);
        }

        for (var k = Steps - 1; k >= 0; k--)
        {
            byU += 2 * (u - 4);
            (u, v, var a, var b) = path[k];
            double s = Dt * byU;
            double t = Dt * byV;
            double byA = s * (p[0] - p[1] * b) + t * b * p[2];
            double byB = t * (p[2] * a - p[3]) - s * a * p[1];
            double h = Dt / 2 * byA;
            double w = Dt / 2 * byB;
            g0 = g0 + s * a + h * u;
            g1 = g1 - s * a * b - h * u * v;
            g2 = g2 + t * a * b + w * u * v;
            g3 = g3 - t * b - w * v;
            byU = byU + byA + h * (p[0] - p[1] * v) + w * v * p[2];
            byV = byV + byB - h * u * p[1] + w * (p[2] * u - p[3]);
        }

        g[0] = g0;
        g[1] = g1;
        g[2] = g2;
        g[3] = g3;
        return f;
    }
}
