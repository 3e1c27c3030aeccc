using System.Runtime.ExceptionServices;

namespace CgFunctional.Lab.Proofs.Finding;

/// <summary>Holds work to a time and a token, even while it is inside one long operation that looks at neither.</summary>
internal static class Deadline
{
    /// <summary>Room for the recursions over a formula of the greatest depth.</summary>
    private const int Stack = 64 << 20;

    /// <summary>
    /// The result; or null if time runs out first, and then the work ends at its next look at the token that it is given.
    /// </summary>
    public static T? Run<T>(TimeSpan limit, Func<CancellationToken, T> work, CancellationToken cancellation)
        where T : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var ended = new TaskCompletionSource<(T? Result, ExceptionDispatchInfo? Failure)>();
        var token = stop.Token;
        new Thread(
            () =>
            {
                try
                {
                    ended.SetResult((work(token), null));
                }
                catch (Exception e)
                {
                    ended.SetResult((null, ExceptionDispatchInfo.Capture(e)));
                }
            },
            Stack
        )
        {
            IsBackground = true,
        }.Start();
        try
        {
            if (!ended.Task.Wait(TimeSpan.FromMilliseconds(Math.Min(limit.TotalMilliseconds, int.MaxValue)), cancellation))
                return null;
            ended.Task.Result.Failure?.Throw();
            return ended.Task.Result.Result;
        }
        finally
        {
            stop.Cancel();
        }
    }
}
