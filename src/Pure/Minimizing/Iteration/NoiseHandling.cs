namespace CgFunctional.Pure.Minimizing;

/// <summary>The part that lets the adaptive search work on where f is noisy.</summary>
internal static class NoiseHandling
{
    /// <summary>Whether what stopped a search was a jump in f small enough to be noise.</summary>
    public static bool Explains(Run run, in OnLine line, in SearchResult failed) =>
        run.Method.LineSearch is AdaptiveSearch
        && !run.Objective.IsDifferenced
        && failed.Jump > 0
        && Level(line, failed) <= line.At.Noise.Limit;

    /// <summary>The same search again, with a larger allowance.</summary>
    public static Next<Arrived> Retry(Run run, scoped in OnLine line, scoped in SearchResult failed)
    {
        var noise = line.At.Noise with { Measured = NoiseEstimate.Band * Level(line, failed) };
        var at = failed.Recorded(line.At) with { Background = line.At.Background with { Noise = noise } };
        return run.Arrive(at, Continuation.Along(line.SharedDirection));
    }

    private static double Level(in OnLine line, in SearchResult failed) => Math.Max(failed.Jump, line.At.Noise.Measured);
}
