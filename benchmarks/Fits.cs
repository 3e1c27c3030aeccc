using CgFunctional.Tests.Regression.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace CgFunctional.Benchmarks;

/// <summary>Least squares on one thread, beside Ceres and Math.NET's Levenberg-Marquardt. Our times include the standard errors.</summary>
internal static class Fits
{
    public static void Run()
    {
        var folder = Environment.GetEnvironmentVariable("NIST_DATA");
        var fits = (
            from set in folder is null ? [] : NistSet.ReadAll(folder)
            from k in Enumerable.Range(0, 2)
            select (Set: set, Label: $"{set.Name}-{k + 1}", Start: set.Starts[k])
        ).ToList();
        File.WriteAllLines(
            Peers.File("nist.txt"),
            fits.Select(fit =>
                $"{fit.Set.Name} {fit.Label} {fit.Set.Rows.Length} {string.Join(' ', fit.Start.Concat(fit.Set.Observed().SelectMany((y, i) => new[] { y, fit.Set.Rows[i][1], fit.Set.Rows[i][^1] })))}"
            )
        );

        // Eigen's alignment must match that of the packaged library.
        var ceres = Peers.Compiled(
            "ceres_fits.cpp",
            "libceres-dev",
            ["-std=c++17", "-march=x86-64", "-mtune=native", "-I/usr/include/eigen3", "-lceres", "-lglog"],
            Peers.File("nist.txt")
        );
        if (folder is null)
            Console.WriteLine("Skipped NIST: set NIST_DATA to the folder of its .dat files.");
        else
            Nist(fits, ceres);
        Million(ceres.GetValueOrDefault("million", [double.NaN, double.NaN]));
        Sparse(ceres);
    }

    private static void Nist(List<(NistSet Set, string Label, double[] Start)> fits, Dictionary<string, double[]> ceres)
    {
        var exact = fits.ConvertAll(fit => fit.Set.Exact());
        Timing.Best(() => fits.Select((fit, k) => exact[k](fit.Start)).ToList().Clear(), 2.5);
        var rows = fits.Select(
                (fit, k) =>
                {
                    double Digits(IReadOnlyList<double> x) => x.Count > 0 ? NistSet.Digits(x, fit.Set.Certified) : 0;
                    var ours = Timing.Best(() => exact[k](fit.Start), 0.02);
                    var peer = ceres.GetValueOrDefault(fit.Label, [double.NaN]);
                    var found = Array.Empty<double>();
                    var mathNet = Timing.Best(() => found = MathNet(fit.Set.BlackBox(), fit.Set.Rows.Length, fit.Start), 0.01);
                    var blackBox = Cg.LeastSquares(fit.Set.BlackBox(), fit.Set.Rows.Length, fit.Start);
                    return (
                        Digits: new[] { Digits(exact[k](fit.Start).X), Digits(blackBox.X), Digits(peer[1..]), Digits(found) },
                        Ceres: ours / peer[0],
                        MathNet: ours / mathNet,
                        Calls: (double)blackBox.FunctionEvaluations
                    );
                }
            )
            .ToList();
        static double Mean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));
        Console.WriteLine(
            $"NIST fits with 6 digits (ours, ours as a black box, Ceres, Math.NET): {string.Join(", ", Enumerable.Range(0, 4).Select(k => rows.Count(row => row.Digits[k] >= 6)))}."
        );
        Console.WriteLine(
            $"We take {Mean(rows.Select(row => row.Ceres)):F2} of Ceres's time and {Mean(rows.Select(row => row.MathNet)):F3} of Math.NET's; as a black box, {Mean(rows.Select(row => row.Calls)):F0} calls."
        );
    }

    /// <summary>Three Gaussian peaks on a level.</summary>
    private static void Million(double[] ceres)
    {
        static Real Peaks(Real[] b, Real x) => b[9] + Peak(b, 0, x) + Peak(b, 3, x) + Peak(b, 6, x);
        static Real Peak(Real[] b, int k, Real x) => b[k] * Real.Exp(-Real.Pow((x - b[k + 1]) / b[k + 2], 2));
        Real[] truth = [5, 2, 0.6, 3, 5, 1, 4, 7.5, 0.8, 1];
        double[] x = [.. Enumerable.Range(0, 1_000_000).Select(i => i * 1e-5)];
        double[] start = [4, 2.2, 0.8, 2, 4.7, 0.8, 5, 7.7, 1, 0.5];
        double[] y = [.. Gradients.Data(x.Length, 8).Select((noise, i) => Peaks(truth, x[i]).Value + 0.2 * noise)];
        var fit = Cg.Fit(Peaks, x, y, start);
        var ours = Timing.Best(() => Cg.Fit(Peaks, x, y, start));
        var clock = System.Diagnostics.Stopwatch.StartNew();
        MathNet(
            (b, r) =>
            {
                for (var i = 0; i < x.Length; i++)
                {
                    r[i] = b[9] - y[i];
                    for (var k = 0; k < 9; k += 3)
                        r[i] += b[k] * Math.Exp(-(x[i] - b[k + 1]) / b[k + 2] * ((x[i] - b[k + 1]) / b[k + 2]));
                }
            },
            x.Length,
            start,
            1e-8
        );
        Console.WriteLine(
            $"A million rows: {fit.Status} in {ours:F2} s, which is {ours / ceres[0]:F2} of Ceres's time and {ours / clock.Elapsed.TotalSeconds:F3} of Math.NET's. The first parameters differ by {fit.X[0] - ceres[1]:G2}."
        );
    }

    /// <summary>
    /// A field on a 400 by 250 grid, from a nonlinear reading at each node and of each difference. Math.NET's method is dense.
    /// </summary>
    private static void Sparse(Dictionary<string, double[]> ceres)
    {
        const int Width = 400;
        const int N = 100_000;
        double[] y =
        [
            .. Gradients.Data(3 * N, 9).Select((noise, k) => k % 3 == 0 ? 2 * Math.Sin(k / 3 % Width / 30.0) + 0.3 * noise : 0.1 * noise),
        ];
        FitResult Solve() =>
            Cg.LeastSquares(
                (Real[] u, Real[] r) =>
                {
                    for (var i = 0; i < N; i++)
                    {
                        r[3 * i] = u[i] + 0.1 * u[i] * u[i] * u[i] - y[3 * i];
                        r[3 * i + 1] = 2 * (Real.Sin(u[i] - u[(i + 1) % N]) - y[3 * i + 1]);
                        r[3 * i + 2] = 2 * (Real.Sin(u[i] - u[(i + Width) % N]) - y[3 * i + 2]);
                    }
                },
                3 * N,
                new double[N]
            );
        var fit = Solve();
        var ours = Timing.Best(() => Solve());
        Console.WriteLine($"100,000 parameters: {fit.Status} in {ours:F2} s and {fit.Iterations} steps, at {fit.SumOfSquares:G12}.");
        foreach (var (name, peer) in ceres.Where(entry => entry.Key is "cholesky" or "cgnr"))
            Console.WriteLine($"  That is {ours / peer[0]:F2} of the time of Ceres's {name}, which ends at {peer[1]:G12}.");
    }

    private static double[] MathNet(ResidualFunction residuals, int rows, double[] start, double tolerance = 1e-15)
    {
        var zeros = Vector<double>.Build.Dense(rows);
        var model = ObjectiveFunction.NonlinearModel(
            (Vector<double> p, Vector<double> _) =>
            {
                var values = new double[rows];
                residuals(p.ToArray(), values);
                return Vector<double>.Build.Dense(values);
            },
            zeros,
            zeros
        );
        try
        {
            return new LevenbergMarquardtMinimizer(stepTolerance: tolerance, maximumIterations: 1000)
                .FindMinimum(model, start)
                .MinimizingPoint.ToArray();
        }
        catch (Exception e) when (e is ArithmeticException or global::MathNet.Numerics.NonConvergenceException)
        {
            return [];
        }
    }
}
