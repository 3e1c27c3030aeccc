using System.Globalization;
using CgFunctional.Tests.Regression.Support;

namespace CgFunctional.Benchmarks;

/// <summary>
/// The default solve beside hypre and CHOLMOD: a random b to a relative residual of 1e-8, with set-up but not matrix building.
/// </summary>
internal static class LargeSystems
{
    public static void Run()
    {
        (string Name, int Block, Func<IEnumerable<(int Row, int Column, double Value)>> Lower)[] systems =
        [
            ("mesh", 1, () => Meshes.Triangular(498)),
            ("large mesh", 1, () => Meshes.Triangular(998)),
            ("rock", 1, () => Meshes.Rock(64)),
            ("cube", 1, () => Meshes.Poisson(80)),
            ("beam", 3, () => Meshes.Beam(100, 14)),
            ("anisotropic", 1, () => Meshes.Anisotropic(600)),
            ("stretched", 1, () => Meshes.Stretched(600, 0.01)),
            ("network", 1, () => Meshes.Network(600)),
        ];
        var isDirect = Environment.GetEnvironmentVariable("SKIP_CHOLMOD") is null;
        string[] flags =
        [
            "-I/usr/include/hypre",
            "-I/usr/include/suitesparse",
            "-I/usr/lib/x86_64-linux-gnu/openmpi/include",
            "-DOMPI_SKIP_MPICXX",
            "-lHYPRE",
            "-lmpi",
            "-lcholmod",
        ];
        List<double> ratios = [];
        foreach (var (name, block, lower) in systems)
        {
            var entries = lower().ToList();
            var a = entries.ToMatrix();
            var path = Peers.File("system.bin");
            var b = RandomSide(a.Order);
            using (var file = new BinaryWriter(File.Create(path)))
            {
                // A direct solve of the cube would take minutes.
                Array.ForEach([a.Order, entries.Count, block, isDirect && name != "cube" ? 1 : 0], file.Write);
                Array.ForEach(b, file.Write);
                foreach (var (row, column, value) in entries)
                {
                    file.Write(row + ((long)column << 32));
                    file.Write(value);
                }
            }

            var peers = Peers.Compiled("hypre_cholmod.cpp", "libhypre-dev and libsuitesparse-dev", flags, path);
            File.Delete(path);
            var (one, result) = Time(a, b, 1);
            var two = Time(a, b, 2).Seconds;
            var hypre = peers.GetValueOrDefault("hypre", [double.NaN])[0];
            ratios.Add(one / hypre);
            Console.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{name.PadRight(12)} {a.Order.ToString("N0", CultureInfo.InvariantCulture).PadLeft(8)}  {result.Status} by {result.Preconditioner} in {result.Iterations} steps, {one:F2} s; {one / hypre:F2} of hypre, {one / peers.GetValueOrDefault("cholmod", [double.NaN])[0]:F2} of CHOLMOD; two threads {one / two:F2} times faster"
                )
            );
        }

        Console.WriteLine($"Geometric mean against hypre: {Math.Exp(ratios.Average(Math.Log)):F2}.");
    }

    /// <summary>Ten times the unknowns; and small matrices, on which the default should lose nothing.</summary>
    public static void Growth()
    {
        var small = Meshes.Triangular(316).ToMatrix();
        var large = Meshes.Triangular(998).ToMatrix();
        var few = Time(small, RandomSide(small.Order), 1);
        var many = Time(large, RandomSide(large.Order), 1);
        Console.WriteLine(
            $"Ten times the unknowns: {many.Seconds / few.Seconds:F1} times the time, {(double)many.Result.Preconditioner.Bytes / few.Result.Preconditioner.Bytes:F1} times the memory."
        );
        var folder = Environment.GetEnvironmentVariable("MATRIX_DATA") ?? Path.Combine("..", "shared", "data", "matrices");
        foreach (var name in Directory.Exists(folder) ? LinearSolves.Collected : [])
        {
            var a = MatrixMarket.ReadMatrix(Path.Combine(folder, $"{name}.mtx"));
            var b = a.Multiply([.. Enumerable.Repeat(1.0, a.Order)]);
            var jacobi = Timing.Best(() => Cg.Solve(a, b, new SolveOptions { Preconditioner = Preconditioners.Jacobi(a) }));
            Console.WriteLine($"{name}: the default takes {Timing.Best(() => Cg.Solve(a, b)) / jacobi:F2} of Jacobi's time.");
        }
    }

    public static double[] RandomSide(int order) =>
        new Random(5) is var random ? [.. Enumerable.Range(0, order).Select(_ => random.NextDouble() - 0.5)] : [];

    private static (double Seconds, SolveResult Result) Time(SparseMatrix a, double[] b, int threads)
    {
        SolveResult? result = null;
        var seconds = Timing.Best(() => result = Cg.Solve(a, b, new SolveOptions { Threads = threads }), seconds: 0, leastCalls: 3);
        return (seconds, result ?? throw new InvalidOperationException());
    }
}
