using System.Diagnostics;
using CgFunctional.Tests.Regression.Support;

namespace CgFunctional.Benchmarks;

/// <summary>Solves with b = A·ones to a relative residual of 1e-8, beside Eigen. Times include the preconditioner's set-up.</summary>
internal static class LinearSolves
{
    public static readonly string[] Collected = ["bcsstk13", "bcsstk14", "bcsstk18", "1138_bus"];

    public static void Irregular()
    {
        var folder = Environment.GetEnvironmentVariable("MATRIX_DATA") ?? Path.Combine("..", "shared", "data", "matrices");
        if (!Directory.Exists(folder))
        {
            Console.WriteLine($"Skipped: set MATRIX_DATA to a folder with {string.Join(", ", Collected)}.");
            return;
        }

        List<(double Jacobi, double Best)> ratios =
        [
            .. Collected.Select(name => Compare(name, Path.Combine(folder, $"{name}.mtx"))),
            Compare("mesh", 448 * 448, Meshes.Triangular(448)),
        ];
        Console.WriteLine(
            $"Geometric means: Jacobi on one thread {Math.Exp(ratios.Average(r => Math.Log(r.Jacobi))):F2} times sooner than Eigen's; "
                + $"our best {Math.Exp(ratios.Average(r => Math.Log(r.Best))):F2} times sooner than its best."
        );
    }

    public static void Grid() => Compare("poisson", 100 * 100 * 100, Meshes.Poisson(100));

    private static (double Jacobi, double Best) Compare(string name, int order, IEnumerable<(int Row, int Column, double Value)> lower)
    {
        var path = Peers.File($"{name}.mtx");
        var entries = lower.ToList();
        File.WriteAllLines(
            path,
            [
                "%%MatrixMarket matrix coordinate real symmetric",
                $"{order} {order} {entries.Count}",
                .. entries.Select(e => $"{e.Row + 1} {e.Column + 1} {e.Value}"),
            ]
        );
        var ratios = Compare(name, path);
        File.Delete(path);
        return ratios;
    }

    private static (double Jacobi, double Best) Compare(string name, string path)
    {
        var matrix = MatrixMarket.ReadMatrix(path);
        var b = matrix.Multiply([.. Enumerable.Repeat(1.0, matrix.Order)]);
        Console.WriteLine($"{name}: {matrix.Order:N0} rows, {matrix.EntryCount:N0} entries");
        var peers = Peers.Compiled("eigen_cg.cpp", "libeigen3-dev", ["-I/usr/include/eigen3"], path);
        foreach (var (peer, figures) in peers)
            Report($"Eigen {peer}", figures[0], figures[1], figures[2]);

        (Func<Preconditioner> Build, int Threads)[] settings =
        [
            (() => Preconditioners.Jacobi(matrix), 1),
            (() => Preconditioners.Jacobi(matrix), Environment.ProcessorCount),
            (() => Preconditioners.Ssor(matrix), 1),
            .. Enumerable.Range(0, 3).Select(fill => (new Func<Preconditioner>(() => Preconditioners.IncompleteCholesky(matrix, fill)), 1)),
        ];
        var ours = Array.ConvertAll(settings, setting => Time(matrix, b, setting.Build, setting.Threads));
        double Least(string prefix) =>
            peers
                .Where(peer => peer.Key.StartsWith(prefix, StringComparison.Ordinal) && peer.Value[2] < 2e-8)
                .Select(peer => peer.Value[0])
                .DefaultIfEmpty(double.NaN)
                .Min();
        Console.WriteLine($"  Jacobi {Least("jacobi") / ours[0]:F2} times sooner; best {Least("") / ours.Min():F2} times sooner");
        return (Least("jacobi") / ours[0], Least("") / ours.Min());
    }

    /// <summary>The best of at least 3 runs and 1 second.</summary>
    private static double Time(SparseMatrix matrix, double[] b, Func<Preconditioner> build, int threads)
    {
        List<(double Seconds, SolveResult Result, string Name)> runs = [];
        while (runs.Count < 3 || runs.Sum(run => run.Seconds) < 1)
        {
            var clock = Stopwatch.StartNew();
            var preconditioner = build();
            var solved = Cg.Solve(matrix, b, new SolveOptions { Preconditioner = preconditioner, Threads = threads });
            runs.Add((clock.Elapsed.TotalSeconds, solved, preconditioner.Name));
        }

        var (seconds, result, name) = runs.MinBy(run => run.Seconds);
        Report($"{name}, {threads} thread(s)", seconds, result.Iterations, result.RelativeResidual);
        return result.Status == SolveStatus.Converged ? seconds : double.PositiveInfinity;
    }

    private static void Report(string name, double seconds, double iterations, double residual) =>
        Console.WriteLine("  {0,-30} {1,9:F2} ms {2,6} iterations, residual {3:0.0e0}", name, 1000 * seconds, iterations, residual);
}
