using CgFunctional.Pure;

namespace CgFunctional.Lab;

/// <summary>Settings for a <see cref="Discovery"/>.</summary>
public sealed record DiscoveryOptions
{
    internal const int MostCandidates = 1_000_000;

    /// <summary>The problems; those with bounds are left out. Null selects "quick".</summary>
    public Suite? Suite { get; init; }

    /// <summary>Distinct formulas to try, up to a million. Default 200.</summary>
    public int Candidates
    {
        get;
        init => field = Require.Between(value, 1, MostCandidates, nameof(Candidates));
    } = 200;

    /// <summary>Decides the formulas and the split of the suite. Default 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The one search that every rule gets. Default: approximate Wolfe.</summary>
    public LineSearch LineSearch { get; init; } = LineSearch.ApproximateWolfe();

    /// <summary>False breeds from scratch alone. The built-in rules are then only the yardstick, and may be found again.</summary>
    public bool UsesBuiltInRules { get; init; } = true;

    /// <summary>A file where each trial is saved as it ends, and from which a search resumes. Null saves nothing.</summary>
    public string? Journal { get; init; }

    /// <summary>The part to run; null for all. SuiteSplit meet through files beside the <see cref="Journal"/>.</summary>
    public Shard? Shard { get; init; }

    /// <summary>Trials at a time; the result does not depend on it. Default: all cores.</summary>
    public int Threads
    {
        get;
        init => field = (int)Require.AtLeast(value, 1, nameof(Threads));
    } = Environment.ProcessorCount;

    /// <summary>Told what the search is doing, from any thread.</summary>
    public Action<string>? Progress { get; init; }
}
