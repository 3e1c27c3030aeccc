using System.Collections.Immutable;

namespace CgFunctional.Lab;

/// <summary>A rule in a campaign, under the name that its rows get.</summary>
/// <param name="Name">The solver's name in results.</param>
/// <param name="Rule">The rule, or null for the default method.</param>
public sealed record Entrant(string Name, Rule? Rule)
{
    /// <summary>The default method, which keeps its own search and memory unless the campaign sets them.</summary>
    public static Entrant Default { get; } = new("default", null);

    /// <summary>Its own search, in place of the campaign's.</summary>
    public LineSearch? LineSearch { get; init; }

    /// <summary>Its own restart policy, in place of the campaign's.</summary>
    public Restart? Restart { get; init; }

    /// <summary>Its own memory, in place of the campaign's.</summary>
    public int? Memory { get; init; }

    /// <summary>The methods in a file, whose format docs/campaigns.md gives.</summary>
    /// <exception cref="InputException">A line or a formula is wrong.</exception>
    public static ImmutableArray<Entrant> Load(string path) => Campaigns.MethodsFile.Read(Files.TextFile.Open(path, 1 << 20));

    /// <summary>A rule under its own name and parameters.</summary>
    public static Entrant Of(Rule rule) => new((rule ?? throw new ArgumentNullException(nameof(rule))).ToString(), rule);
}
