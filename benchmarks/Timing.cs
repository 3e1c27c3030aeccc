using System.Diagnostics;

namespace CgFunctional.Benchmarks;

internal static class Timing
{
    /// <summary>The seconds of the quickest call, among as many as fit in a time that lets the runtime finish optimizing.</summary>
    public static double Best(Action action, double seconds = 0.8, int leastCalls = 2)
    {
        var best = double.PositiveInfinity;
        var calls = 0;
        for (var clock = Stopwatch.StartNew(); calls < leastCalls || clock.Elapsed.TotalSeconds < seconds; calls++)
        {
            var start = Stopwatch.GetTimestamp();
            action();
            best = Math.Min(best, (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency);
        }

        return best;
    }
}
