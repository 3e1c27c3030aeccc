using CgFunctional.Pure;

namespace CgFunctional.Lab;

/// <summary>How hard to look for a violation.</summary>
public sealed record VerifyOptions
{
    internal const int MostRuns = 1_000_000;
    internal const int BuiltInRuns = 1500;

    /// <summary>The same seed gives the same result. Default 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// The effort for each inequality: this many plain runs, as many random ones, twice as many tables, and 28 times as many runs to
    /// minimize the margin. At most a million. Null selects 1,500 for a built-in claim and 6,000 for your own.
    /// </summary>
    public int? Runs
    {
        get;
        init => field = value is { } runs ? Require.Between(runs, 1, MostRuns, nameof(Runs)) : null;
    }

    /// <summary>A refuted descent claim is not pursued for the constant that does hold.</summary>
    internal bool WantsOnlyTheVerdict { get; init; }

    internal int RunsFor(Claim claim) => Runs ?? (claim.Source.Length > 0 ? BuiltInRuns : 4 * BuiltInRuns);

    /// <summary>A stream of its own for each claim, so that a verdict does not depend on which others are checked.</summary>
    internal Random RandomFor(string id) => new(id.Aggregate(Seed, (hash, c) => unchecked(hash * 31 + c)));
}
