using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Discoveries;

/// <summary>
/// One line of evolution. Each generation is bred from the proved rules before it, and then tried in parallel, so threads cannot change
/// it. Islands share nothing, so shards cannot either.
/// </summary>
internal sealed class Population(int seed, int number, int candidates, bool usesBuiltIn)
{
    private const int Generation = 20;
    private const int LongestFormula = 24;
    private const int Parents = 10;

    /// <summary>One more term must save this share of the cost.</summary>
    private const double PriceOfLength = 0.003;

    private readonly Random random = new(unchecked(seed * 7919 + number));
    private readonly HashSet<string> seen = [.. usesBuiltIn ? Grammar.Published.Select(RandomSteps.Signature) : []];

    public List<(Candidate Candidate, Trial Trial)> Tried { get; } = [];

    public static List<Population> For(DiscoveryOptions options)
    {
        var count = (int)Math.Ceiling(Math.Sqrt(options.Candidates) / 10);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new Population(options.Seed, i, (options.Candidates + i) / count, options.UsesBuiltInRules)),
        ];
    }

    /// <summary>Goes on until all its candidates are tried, and returns true; or until some have no trial.</summary>
    public bool Evolve(int threads, Func<Candidate, Trial?> test)
    {
        while (Tried.Count < candidates && Breed(Math.Min(Generation, candidates - Tried.Count)) is [_, ..] generation)
        {
            var trials = Workers.Map(generation, threads, test);
            if (Array.Exists(trials, trial => trial is null))
                return false;
            Tried.AddRange(generation.Zip(trials, (candidate, trial) => (candidate, trial.GetValueOrDefault())));
        }

        return true;
    }

    private List<Candidate> Breed(int count)
    {
        List<Candidate> best =
        [
            .. Tried
                .Where(each => each.Trial.Fate == Fate.Proved)
                .OrderBy(each => each.Trial.Cost * (1 + PriceOfLength * each.Candidate.Length))
                .Take(Parents)
                .Select(each => each.Candidate),
        ];
        List<Candidate> generation = [];
        for (var tries = 0; generation.Count < count && tries < 200 * count; tries++)
        {
            var child = random.Next(10) switch
            {
                < 7 when best.Count > 0 && random.Next(best.Count + 2) >= 2 => Grammar.Mutate(
                    best[Math.Min(random.Next(best.Count), random.Next(best.Count))],
                    random
                ),
                < 8 when usesBuiltIn => Grammar.Mutate(random.Pick(Grammar.BuiltIn), random),
                _ => Grammar.FromScratch(random),
            };
            if (child.Length <= LongestFormula && child.IsSound && seen.Add(RandomSteps.Signature(child.ToRule())))
                generation.Add(child);
        }

        return generation;
    }
}
