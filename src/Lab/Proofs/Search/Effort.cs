using System.Diagnostics;
using CgFunctional.Lab.Proofs.Algebra;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>
/// Counts a search's work in terms of polynomials, so that where it gives up is the same on every machine. The clock is a backstop.
/// </summary>
internal sealed class Effort(TimeSpan limit, CancellationToken cancellation)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long spent, ceiling = long.MaxValue;

    public bool IsSpent => spent >= ceiling;

    public void Restart() => clock.Restart();

    public void Spend(long work)
    {
        spent += work;
        cancellation.ThrowIfCancellationRequested();
        if (clock.Elapsed > limit)
            throw new LimitException(FormattableString.Invariant($"the search passed its limit of {limit.TotalSeconds} s"));
    }

    /// <summary>Runs an attempt that may do at most so much more work.</summary>
    public T Within<T>(long work, Func<T> attempt)
    {
        var outer = ceiling;
        ceiling = Math.Min(ceiling, spent + work);
        try
        {
            return attempt();
        }
        finally
        {
            ceiling = outer;
        }
    }
}
