using System.Diagnostics;
using static System.FormattableString;

namespace CgFunctional.Benchmarks;

/// <summary>
/// Whole runs beside liblbfgs and NLopt, from shifted starts, on one thread. All three call one C function for the value and the gradient.
/// </summary>
internal static class NativeSolvers
{
    private const double Tolerance = 1e-6;
    private const int MostCalls = 20_000;

    /// <summary>A run of so many seconds warms itself, and is timed once.</summary>
    private const double LongRun = 0.2;

    /// <summary>The problems of fixed size run with the smallest.</summary>
    private static readonly int[] Sizes = [12, 120, 480, 2400, 12_000];

    private static readonly MinimizeOptions Options = new() { GradientTolerance = Tolerance, MaxEvaluations = MostCalls };

    public static void Run()
    {
        if (NativeObjectives.Load() is not { } native)
            return;
        WarmUp(native);
        List<string> table = ["problem,n,seconds,calls,liblbfgs_seconds,liblbfgs_calls,nlopt_seconds,nlopt_calls"];
        foreach (var n in Sizes)
        {
            var races = ProblemsAt(n).Select(problem => Race.Of(native, problem)).ToList();
            Describe(n, races);
            table.AddRange(races.Select(race => Invariant($"{race.Problem.Name},{race.Problem.N},{race.Ours},{race.Lbfgs},{race.Nlopt}")));
        }

        var folder = Directory.CreateDirectory(Path.Combine("artifacts", "benchmarks"));
        File.WriteAllLines(Path.Combine(folder.FullName, "native.csv"), table);
    }

    private static IEnumerable<Problem> ProblemsAt(int n) =>
        Suite.Named("shifted", n).Problems.Where(problem => n == Sizes[0] || TestProblem.Named(problem.Name).IsScalable);

    /// <summary>The runtime optimizes a method only once it has been in use for a while.</summary>
    private static void WarmUp(NativeObjectives native)
    {
        var runs = ProblemsAt(Sizes[0]).Concat(ProblemsAt(Sizes[1])).Select(problem => OurRun(native, problem)).ToList();
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed.TotalSeconds < 3)
            runs.ForEach(run => run());
    }

    private static Func<long> OurRun(NativeObjectives native, Problem problem)
    {
        var objective = native.ObjectiveOf(problem);
        return () =>
        {
            var result = Cg.Minimize(objective, problem.Start.AsSpan(), Options);
            return result.Status == MinimizeStatus.Converged ? result.GradientEvaluations : 0;
        };
    }

    private static void Describe(int n, List<Race> races)
    {
        var halves = races.ToLookup(race => TestProblem.All.IndexOf(TestProblem.Named(race.Problem.Name)) % 2);
        var worst = races.Where(race => double.IsFinite(race.OverLbfgs)).OrderByDescending(race => race.OverLbfgs).First();
        Console.WriteLine(
            $"n = {n}: of {races.Count} we solve {races.Count(race => race.Ours.IsSolved)}, "
                + $"liblbfgs {races.Count(race => race.Lbfgs.IsSolved)} and NLopt {races.Count(race => race.Nlopt.IsSolved)}."
        );
        Console.WriteLine(
            $"  Our time over the faster peer's: {Mean(races, race => race.OverFaster):F2}; "
                + $"on the tuning half {Mean(halves[0], race => race.OverFaster):F2}, "
                + $"and on the other {Mean(halves[1], race => race.OverFaster):F2}."
        );
        Console.WriteLine(
            $"  Over liblbfgs's: {Mean(races, race => race.OverLbfgs):F2}, in {Mean(races, race => race.Ours.Calls / race.Lbfgs.Calls):F2} of its calls; "
                + $"at worst {worst.OverLbfgs:F1}, on {worst.Problem.Name}. Over NLopt's: {Mean(races, race => race.Ours.Seconds / race.Nlopt.Seconds):F2}."
        );
    }

    /// <summary>The geometric mean, over the problems that both sides solve.</summary>
    private static double Mean(IEnumerable<Race> races, Func<Race, double> ratio) =>
        Math.Exp(races.Select(ratio).Where(double.IsFinite).Average(Math.Log));

    /// <summary>The best of a solver's warm runs. Both numbers are NaN if it does not solve the problem.</summary>
    private readonly record struct Effort(double Seconds, double Calls)
    {
        public bool IsSolved => double.IsFinite(Seconds);

        public static Effort Of(Func<long> run)
        {
            var clock = Stopwatch.StartNew();
            var calls = run();
            var first = clock.Elapsed.TotalSeconds;
            if (calls == 0)
                return new(double.NaN, double.NaN);
            return new(first > LongRun ? first : Timing.Best(() => run(), seconds: 0.03), calls);
        }

        public override string ToString() => IsSolved ? Invariant($"{Seconds:G4},{Calls}") : ",";
    }

    private sealed record Race(Problem Problem, Effort Ours, Effort Lbfgs, Effort Nlopt)
    {
        public double OverLbfgs => Ours.Seconds / Lbfgs.Seconds;

        public double OverFaster => Ours.Seconds / double.MinNumber(Lbfgs.Seconds, Nlopt.Seconds);

        public static Race Of(NativeObjectives native, Problem problem) =>
            new(
                problem,
                Effort.Of(OurRun(native, problem)),
                Effort.Of(native.Solver("liblbfgs", problem, Tolerance, MostCalls)),
                Effort.Of(native.Solver("nlopt", problem, Tolerance, MostCalls))
            );
    }
}
