using System.Diagnostics;

namespace CgFunctional.Lab.Campaigns;

/// <summary>Times runs so that compilation is charged to none of them.</summary>
internal static class Timing
{
    /// <summary>Below this a time says more about the clock and the caches than about the solver.</summary>
    public const double Shortest = 1e-5;

    /// <summary>The runtime optimizes a method once it has been called often, and this long has passed.</summary>
    private static readonly TimeSpan Optimized = TimeSpan.FromSeconds(0.4);

    private static int hasWarmedUp;

    /// <summary>Takes a few steps on every problem, and by every method.</summary>
    public static void WarmUp(IReadOnlyList<Problem> problems, IReadOnlyList<MinimizeOptions> methods, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var isFirst = Interlocked.Exchange(ref hasWarmedUp, 1) == 0;
        List<Problem> small =
        [
            .. problems.Where(problem => problem.N <= 20_000).OrderBy(problem => problem.N).DistinctBy(problem => problem.Name),
        ];
        for (var round = 0; small.Count > 0 && (round == 0 || (isFirst && clock.Elapsed < Optimized)); round++)
        {
            for (var i = 0; i < Math.Max(small.Count, methods.Count) && clock.Elapsed < 5 * Optimized; i++)
            {
                var problem = small[i % small.Count];
                var method = methods[(i + round) % methods.Count];
                try
                {
                    Runs.Solve(problem, method with { MaxEvaluations = Math.Min(method.MaxEvaluations, 80) }, cancellation);
                }
                catch (Exception e) when (e is not OutOfMemoryException)
                {
                    // The timed run will throw too, and its row will say so.
                }
            }
        }
    }

    /// <summary>The least time of a run that is repeated while it is short.</summary>
    public static double Best(double first, Action run)
    {
        var best = first;
        var total = first;
        for (var repeats = 0; (repeats < 2 && best < 0.02) || (repeats < 8 && total < 0.002); repeats++)
        {
            var start = Stopwatch.GetTimestamp();
            run();
            var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            best = Math.Min(best, seconds);
            total += seconds;
        }

        return best;
    }
}
