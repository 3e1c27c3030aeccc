namespace CgFunctional.Pure.Ground;

/// <summary>Divides rows among threads, for work in which no row depends on another.</summary>
internal static class Shares
{
    /// <summary>Fewer rows than this do not repay waking a thread.</summary>
    private const int LeastRows = 4096;

    public static int Count(int rows, int threads) => Math.Clamp(rows / LeastRows, 1, threads);

    /// <summary>The action takes the share's number, and its range of rows.</summary>
    public static void Run(int rows, int threads, Action<int, int, int> action)
    {
        var count = Count(rows, threads);
        Each(count, count, share => action(share, (int)((long)rows * share / count), (int)((long)rows * (share + 1) / count)));
    }

    public static void Each(int count, int threads, Action<int> action)
    {
        if (threads > 1 && count > 1)
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = threads }, action);
            return;
        }

        for (var i = 0; i < count; i++)
            action(i);
    }
}
