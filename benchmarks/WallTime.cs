using System.Diagnostics;

namespace CgFunctional.Benchmarks;

/// <summary>Whole runs on the standard suite against Math.NET, on one thread and the same objectives.</summary>
internal static class WallTime
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(3);

    public static void Run()
    {
        var problems = Suite.Named("standard").Problems;
        Func<Problem, double>[] solvers =
        [
            Ours,
            problem => MathNetPeer.SecondsToTolerance(MathNetPeer.Cg(), problem, 1e-6, Limit),
            problem => MathNetPeer.LbfgsSeconds(problem, 1e-6, Limit),
        ];

        // Lets the runtime finish optimizing all three.
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < Limit)
            Array.ForEach(solvers, solver => solver(problems[0]));
        var times = problems.Select(problem => solvers.Select(solver => Best(solver, problem)).ToArray()).ToList();
        foreach (var (peer, name) in new[] { (1, "CG"), (2, "L-BFGS") })
        {
            var ratios = times.Select(row => row[peer] / row[0]).Where(double.IsFinite).ToList();
            Console.WriteLine(
                $"{Math.Exp(ratios.Average(Math.Log)):F1} times faster than Math.NET {name}, as a geometric mean over the {ratios.Count} instances that it solves within {Limit.TotalSeconds} s."
            );
        }
    }

    private static double Ours(Problem problem)
    {
        var clock = Stopwatch.StartNew();
        return Cg.Minimize(problem.Objective, problem.Start.AsSpan(), new() { GradientTolerance = 1e-6 }).Status == MinimizeStatus.Converged
            ? clock.Elapsed.TotalSeconds
            : double.NaN;
    }

    /// <summary>The best of up to 20 runs, or of as many as fit in a fifth of a second.</summary>
    private static double Best(Func<Problem, double> solver, Problem problem)
    {
        var clock = Stopwatch.StartNew();
        return Enumerable.Range(0, 20).TakeWhile(run => run == 0 || clock.ElapsedMilliseconds < 200).Min(_ => solver(problem));
    }
}
