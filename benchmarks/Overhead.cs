using System.Diagnostics;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Optimization;

namespace CgFunctional.Benchmarks;

/// <summary>Time outside the objective, over 200 iterations on f = Σ wᵢxᵢ²/2 with w log-spaced from 1 to 1e6, from x = 1.</summary>
internal static class Overhead
{
    private const int Iterations = 200;
    private const int Million = 1_000_000;

    public static void Run()
    {
        Own(Million, 0);
        var rounds = Enumerable.Range(0, 5).Select(_ => (Axpy: Axpy(Million), Own: Own(Million, 0).Nanoseconds)).ToList();
        double axpy = rounds.Select(round => round.Axpy).Order().ElementAt(2);
        double own = rounds.Select(round => round.Own).Order().ElementAt(2);
        Console.WriteLine(
            $"ns per element and iteration at n = 1e6, one thread, median of 5: x + αd {axpy:F2}; Memory = 0 {own:F2}, which is {own / axpy:F1} times that."
        );
        if (Peers.Compiled("gsl_overhead.cpp", "libgsl-dev", ["-lgsl", "-lgslcblas"], $"{Million}").TryGetValue("gsl", out var gsl))
            Console.WriteLine($"GSL conjugate_pr {gsl[0]:F2}: ours is {gsl[0] / own:F1} times faster.");
        var bowl = new TimedBowl(Million);
        var clock = Stopwatch.StartNew();
        var function = ObjectiveFunction.Gradient(x =>
            new double[x.Count] is var g ? (bowl.Problem.Objective.Evaluate(x.AsArray(), g), (Vector<double>)new DenseVector(g)) : default
        );
        try
        {
            MathNetPeer.Cg(Iterations).FindMinimum(function, new DenseVector([.. bowl.Problem.Start]));
            throw new InvalidOperationException("Math.NET stopped early, so its time per iteration is unknown.");
        }
        catch (MaximumIterationsException)
        {
            // It ran all its iterations. A failed search throws another exception, which ends the benchmark.
        }

        var mathNet = (clock.Elapsed - bowl.Clock.Elapsed).TotalNanoseconds / Million / Iterations;
        Console.WriteLine($"Math.NET CG {mathNet:F1}: ours is {mathNet / own:F0} times faster.");
        Console.WriteLine(
            $"Memory = 0 on {Environment.ProcessorCount} threads {Own(Million, 0, Environment.ProcessorCount).Nanoseconds:F2}. "
                + $"Memory = 11 on one {Own(Million, 11).Nanoseconds:F1}. The default on one {Own(Million, null).Nanoseconds:F1}, "
                + $"on {Environment.ProcessorCount} {Own(Million, null, Environment.ProcessorCount).Nanoseconds:F1}."
        );
    }

    public static void Scaling()
    {
        Own(Million / 10, 11);
        foreach (var memory in new[] { 0, 11 })
        {
            foreach (var n in new[] { Million, 3 * Million, 10 * Million })
            {
                var (nanoseconds, vectors) = Own(n, memory);
                Console.WriteLine(
                    $"Memory = {memory}, n = {n:0e0}: {nanoseconds:F2} ns per element and iteration, which is {nanoseconds / Axpy(n):F1} of x + αd at that length; {vectors:F2} vectors allocated in all."
                );
            }
        }
    }

    private static double Axpy(int n)
    {
        double[] x = [.. Enumerable.Repeat(1.0, n)];
        double[] d = [.. x];
        double[] result = [.. x];
        var clock = Stopwatch.StartNew();
        for (var i = 0; i < Iterations; i++)
            TensorPrimitives.FusedMultiplyAdd(d, 0.5, x, result);
        return clock.Elapsed.TotalNanoseconds / n / Iterations;
    }

    private static (double Nanoseconds, double Vectors) Own(int n, int? memory, int threads = 1)
    {
        var bowl = new TimedBowl(n);
        var bytes = GC.GetAllocatedBytesForCurrentThread();
        var clock = Stopwatch.StartNew();
        var result = Cg.Minimize(
            bowl.Problem.Objective,
            bowl.Problem.Start.AsSpan(),
            new MinimizeOptions
            {
                Memory = memory,
                Threads = threads,
                MaxIterations = Iterations,
                GradientTolerance = 0,
            }
        );
        return (
            (clock.Elapsed - bowl.Clock.Elapsed).TotalNanoseconds / n / result.Iterations,
            (GC.GetAllocatedBytesForCurrentThread() - bytes) / (8.0 * n)
        );
    }

    private sealed class TimedBowl
    {
        public TimedBowl(int n)
        {
            double[] weights = [.. Enumerable.Range(0, n).Select(i => Math.Pow(1e6, i / (n - 1.0)))];
            Problem = new Problem(
                "bowl",
                Objective.From(
                    (x, gradient) =>
                    {
                        Clock.Start();
                        TensorPrimitives.Multiply(weights, x, gradient);
                        var value = TensorPrimitives.Dot<double>(gradient, x) / 2;
                        Clock.Stop();
                        return value;
                    }
                ),
                [.. Enumerable.Repeat(1.0, n)]
            );
        }

        public Stopwatch Clock { get; } = new();

        public Problem Problem { get; }
    }
}
