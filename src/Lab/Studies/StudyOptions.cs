namespace CgFunctional.Lab;

/// <summary>Settings for a <see cref="Study"/>.</summary>
public sealed record StudyOptions
{
    /// <summary>The seed and effort of each hunt for a counterexample. Null runs select 1,500.</summary>
    public VerifyOptions Verify { get; init; } = new();

    /// <summary>The problems to rank the rule on. Null selects "quick".</summary>
    public Suite? Suite { get; init; }

    /// <summary>
    /// The settings of those runs; null selects the suite's. A search named here is also added to those that the properties are tried
    /// under.
    /// </summary>
    public MinimizeOptions? Minimize { get; init; }

    /// <summary>The rule's name in tables and legends. Null selects its own if that is short, and otherwise "this rule".</summary>
    public string? Name { get; init; }

    /// <summary>The methods to rank it against. Null selects five classic rules and the default method.</summary>
    public IReadOnlyList<Entrant>? Rivals { get; init; }

    /// <summary>The command line that asked for the study.</summary>
    internal string? Command { get; init; }

    /// <summary>Jobs at a time. Default: all cores.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told what the study is doing, from any thread.</summary>
    public Action<string>? Progress { get; init; }
}
