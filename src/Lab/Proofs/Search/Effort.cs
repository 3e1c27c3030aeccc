using System.Diagnostics;
using CgFunctional.Lab.Proofs.Algebra;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>
/// Counts a search's work in terms of polynomials, so that where it gives up is the same on every machine. The clock is a backstop.
/// </summary>
internal sealed class Effort(TimeSpan limit, CancellationToken cancellation)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long spent;
    private long ceiling = long.MaxValue;

    public bool IsSpent => spent >= ceiling;

    /// <summary>The share of the time by which the present search must end.</summary>
    public double Share { get; set; } = 1;

    /// <summary>The clock, and not the work, ended some search since this was last cleared.</summary>
    public bool RanOutOfTime { get; set; }

    public TimeSpan Left => limit - clock.Elapsed;

    public void Spend(long work)
    {
        spent += work;
        cancellation.ThrowIfCancellationRequested();
        if (clock.Elapsed <= Share * limit)
            return;
        RanOutOfTime = true;
        throw new LimitException("time ran out");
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
