using System.Collections.Immutable;
using CgFunctional.Lab.Discoveries;
using static System.FormattableString;

namespace CgFunctional.Lab;

/// <summary>A rule that a search found, with its proof and its costs.</summary>
public sealed class DiscoveredRule
{
    internal DiscoveredRule(string name, Rule rule, Proof descent, Rule nearest)
    {
        Name = name;
        Rule = rule;
        Descent = descent;
        Nearest = nearest;
    }

    /// <summary>Its name in <see cref="Discovery.Ranking"/>.</summary>
    public string Name { get; }

    /// <summary>The rule.</summary>
    public Rule Rule { get; }

    /// <summary>The proof of sufficient descent under Wolfe steps, with c1 = 1e-4 and c2 = 0.9.</summary>
    public Proof Descent { get; }

    /// <summary>A proved c in g·d ≤ −c‖g‖².</summary>
    public double DescentConstant { get; internal init; }

    /// <summary>The proof of global convergence under those steps, if one was found.</summary>
    public Proof? Convergence { get; internal init; }

    /// <summary>Its cost over the best published rule's on the part searched on, with failures charged.</summary>
    public double TrainingCost { get; internal init; }

    /// <summary>The same, on the part chosen on.</summary>
    public double ValidationCost { get; internal init; }

    /// <summary>The inner products, numbers and functions in its formulas.</summary>
    public int Length { get; internal init; }

    /// <summary>No rule found is both cheaper and no longer.</summary>
    public bool IsOnFront { get; internal init; }

    /// <summary>The built-in rule whose directions are most like its own.</summary>
    public Rule Nearest { get; }

    /// <summary>The tool's options that run it as it was ranked.</summary>
    public ImmutableArray<string> Arguments { get; internal init; }
}

/// <summary>
/// A search for short rules with proved sufficient descent, ranked on problems that played no part in finding them. Immutable.
/// </summary>
public sealed class Discovery
{
    private const int Shortlist = 30;
    private const int FewestShown = 5;

    private Discovery(DiscoveryOptions options, CancellationToken cancellation)
    {
        var suite = options.Suite ?? Suite.Named("quick");
        var settings = suite.Options with
        {
            GradientTolerance = suite.Options.GradientTolerance,
            LineSearch = options.LineSearch,
            Restart = Restart.Descent,
            Memory = 0,
        };
        Options = options;
        SuiteSplit = SuiteSplit.Of(suite, options.Seed);
        SuiteName = suite.Name;
        using var journal = new Journal(
            Fingerprints.OfText(Invariant($"{Campaign.Hash(suite)} {Campaign.Describe(settings)} {options.LineSearch} {options.Seed}")),
            options.Journal,
            options.Shard
        );
        options.Progress?.Invoke("ranking the built-in rules");
        var judge = new Judge(ScoringSet.Of(SuiteSplit.Search, settings, options.Threads, cancellation), options.Threads, cancellation);
        if (Search(options, judge, journal, cancellation) is not { } tried)
            return;
        Fates = tried.CountBy(each => each.Trial.Fate).ToDictionary();
        Rules = Choose(
            [.. tried.Where(each => each.Trial.Fate == Fate.Proved)],
            ScoringSet.Of(SuiteSplit.Choice, settings, options.Threads, cancellation),
            judge,
            cancellation
        );
        var campaign = new Campaign(
            new Suite(suite.Name, SuiteSplit.Report, settings),
            [
                .. Rules.Select(found => new Entrant(found.Name, found.Rule)),
                .. judge.Leaders.Append(CgFunctional.Rules.DkCap).Select(Entrant.Of),
            ]
        )
        {
            Options = settings with { MaxEvaluations = Math.Min(settings.MaxEvaluations, 20_000) },
            Threads = options.Threads,
            MeasuresTime = false,
            Progress = (done, all) => options.Progress?.Invoke($"reporting: {done} of {all} runs"),
        };
        var rows = campaign.Run(null, cancellation);
        Ranking = new Report(rows, new Report(rows.Where(row => Rules.All(found => found.Name != row.Solver))).Baseline)
        {
            Featured = Rules.FirstOrDefault()?.Name,
        };
    }

    /// <summary>The front of cost against length, and runners-up if it is short; best first, by the part chosen on.</summary>
    public ImmutableArray<DiscoveredRule> Rules { get; } = [];

    /// <summary>
    /// Those rules and the best built-in ones on the part kept for the report, with the built-in rule that does best there as its baseline.
    /// Null for a shard that ends before the others.
    /// </summary>
    public Report? Ranking { get; }

    internal DiscoveryOptions Options { get; }

    internal SuiteSplit SuiteSplit { get; }

    internal string SuiteName { get; }

    internal Dictionary<Fate, int> Fates { get; } = [];

    /// <summary>Runs a search. The same options give the same rules.</summary>
    /// <exception cref="InputException">The suite is too small, or the journal is another kind of file.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled; finished trials are in the journal.</exception>
    public static Discovery Run(DiscoveryOptions? options = null, CancellationToken cancellationToken = default) =>
        new(options ?? new DiscoveryOptions(), cancellationToken);

    /// <summary>Writes one self-contained page, atomically.</summary>
    /// <exception cref="InvalidOperationException">Other shards have not finished.</exception>
    public void WriteHtml(string path) =>
        DiscoveryPage.Build(this, Ranking ?? throw new InvalidOperationException("Other shards have not finished.")).Save(path);

    /// <summary>Every candidate and its trial, or null if other shards have some still to try.</summary>
    private static List<(Candidate Candidate, Trial Trial)>? Search(
        DiscoveryOptions options,
        Judge judge,
        Journal journal,
        CancellationToken cancellation
    )
    {
        var done = 0;
        var proved = 0;
        Trial? Test(Candidate candidate)
        {
            cancellation.ThrowIfCancellationRequested();
            var trial = journal.Find(candidate) ?? journal.Add(candidate, judge.Try(candidate));
            options.Progress?.Invoke(
                $"{Interlocked.Increment(ref done)} of {options.Candidates} candidates, {Interlocked.Add(ref proved, trial.Fate == Fate.Proved ? 1 : 0)} proved"
            );
            return trial;
        }

        var islands = Population.For(options);
        var isOwn = islands
            .Index()
            .ToLookup(each => options.Shard is not { } shard || each.Index % shard.Count == shard.Index - 1, each => each.Item);
        foreach (var island in isOwn[true])
            island.Evolve(options.Threads, Test);
        if (isOwn[false].Any() && options.Journal is { } path)
            journal.ReadAll(path);
        return isOwn[false].All(island => island.Evolve(1, journal.Find)) ? [.. islands.SelectMany(island => island.Tried)] : null;
    }

    private static List<T> Front<T>(IEnumerable<T> items, Func<T, double> cost, Func<T, int> length) =>
        items
            .OrderBy(cost)
            .Aggregate(new List<T>(), (front, item) => front.Count == 0 || length(item) < length(front[^1]) ? [.. front, item] : front);

    private ImmutableArray<DiscoveredRule> Choose(
        List<(Candidate Candidate, Trial Trial)> proved,
        ScoringSet track,
        Judge judge,
        CancellationToken cancellation
    )
    {
        Options.Progress?.Invoke("choosing among the proved rules");
        proved =
        [
            .. proved
                .OrderBy(each => each.Candidate.Length)
                .DistinctBy(each => RandomSteps.Signature(each.Candidate.ToRule()))
                .OrderBy(each => each.Trial.Cost),
        ];
        var shortlist = proved
            .Take(Shortlist)
            .Concat(Front(proved, each => each.Trial.Cost, each => each.Candidate.Length))
            .DistinctBy(each => each.Candidate.Key)
            .ToList();
        var best = Workers.Map(judge.Leaders, Options.Threads, rule => track.Score(rule, cancellation)).Min();
        var scored = Workers
            .Map(shortlist, Options.Threads, each =>
                (each.Candidate, Training: each.Trial.Cost, Validation: track.Score(each.Candidate.ToRule(), cancellation) / best)
            )
            .OrderBy(each => each.Validation)
            .ThenBy(each => each.Candidate.Length)
            .ToList();
        var front = Front(scored, each => each.Validation, each => each.Candidate.Length);
        var shown = front
            .Concat(scored.Except(front).Take(Math.Max(0, FewestShown - front.Count)))
            .OrderBy(scored.IndexOf)
            .Index()
            .ToList();

        // A journal is not taken on trust: each rule that is shown is proved again.
        Options.Progress?.Invoke("proving the chosen rules");
        return
        [
            .. Workers
                .Map(shown, Options.Threads, each => Proved(each.Index + 1, each.Item, front.Contains(each.Item), judge))
                .OfType<DiscoveredRule>(),
        ];
    }

    private DiscoveredRule? Proved(int rank, (Candidate Candidate, double Training, double Validation) scored, bool isOnFront, Judge judge)
    {
        var rule = scored.Candidate.ToRule();
        if (judge.Sharpest(rule) is not var (proof, constant))
            return null;
        string[] direction = rule.DirectionFormula is { } formula ? ["--direction", formula] : [];
        return new DiscoveredRule(Invariant($"rule {rank}"), rule, proof, RandomSteps.Nearest(rule))
        {
            DescentConstant = constant,
            Convergence = judge.Convergence(rule),
            TrainingCost = scored.Training,
            ValidationCost = scored.Validation,
            Length = scored.Candidate.Length,
            IsOnFront = isOnFront,
            Arguments = ["--beta", scored.Candidate.BetaText, .. direction, .. MethodParts.Arguments(Options.LineSearch)],
        };
    }
}
