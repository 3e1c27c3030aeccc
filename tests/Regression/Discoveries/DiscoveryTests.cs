using CgFunctional.Lab.Discoveries;

namespace CgFunctional.Tests.Regression.Discoveries;

public class DiscoveryTests
{
    private static readonly Suite Small = new(
        "small",
        Suite.Named("quick", 20).Problems.Where((_, i) => i % 3 == 0),
        new() { MaxEvaluations = 2000 }
    );

    [Fact]
    public void Without_the_built_in_rules_it_finds_a_proved_rule_that_beats_Fletcher_and_Reeves()
    {
        using var scratch = new Scratch();
        var search = Discovery.Run(
            new DiscoveryOptions
            {
                Suite = Small,
                Candidates = 100,
                UsesBuiltInRules = false,
                Seed = 2,
            }
        );
        var best = search.Rules[0];
        var claim = FormattableString.Invariant($"dot(g,dnew) <= -{best.DescentConstant}*dot(g,g)");
        Assert.Equal(
            0,
            Cgf.Run(["prove", .. best.Arguments[..^2], "--line-search", "wolfe", "--c2", "0.9", "--claim", claim, "--solver", "none"]).Exit
        );
        var unseen = Suite.Named("shifted", 30);
        var rows = new Campaign(unseen, [new Entrant("found", best.Rule), Entrant.Of(Rules.Fr)])
        {
            Options = new() { LineSearch = LineSearch.ApproximateWolfe(), MaxEvaluations = 5000 },
            MeasuresTime = false,
        }.Run();
        var report = new Report(rows, "fr");
        Assert.Equal("found", report.Standings[0].Solver);
        Assert.InRange(report.IntervalOf("found", Cost.Evaluations)?.High ?? 1, 0, 0.99);
        search.WriteHtml(scratch["d.html"]);
        Assert.Contains("<mfrac>", File.ReadAllText(scratch["d.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void Threads_a_kill_and_shards_leave_the_trials_unchanged()
    {
        using var scratch = new Scratch();
        var options = new DiscoveryOptions { Candidates = 240 };
        Trial Pretend(Candidate candidate) =>
            new(candidate.Key.Length % 3 == 0 ? Fate.Proved : Fate.Costly, 1 + candidate.Key.Length % 17 / 7.0);
        List<string> Evolved(int threads, Func<Candidate, Trial?> test, Range islands) =>
            [
                .. Population
                    .For(options)[islands]
                    .Where(island => island.Evolve(threads, test))
                    .SelectMany(island => island.Tried)
                    .Select(each => $"{each.Candidate.Key} {each.Trial}"),
            ];
        var whole = Evolved(1, candidate => Pretend(candidate), ..);
        foreach (var part in new[] { 1, 2 })
        {
            using var journal = new Journal("settings", scratch["d.search"], new Shard(part, 2));
            Evolved(3, candidate => journal.Add(candidate, Pretend(candidate)), (part - 1)..part);
        }

        File.AppendAllText(scratch["d.shard-1-of-2.search"], "settings\tcut\tProved\t0.");
        using Journal merged = new("settings", scratch["d.search"], null),
            other = new("other settings", scratch["d.search"], null);
        Assert.Equal(240, whole.Count);
        Assert.Equal(whole, Evolved(2, merged.Find, ..));
        Assert.Empty(Evolved(1, other.Find, ..));
        Assert.Throws<InputException>(() => new Journal("settings", scratch.Write("notes.search", "my notes"), null));
    }

    [Fact]
    public void The_version_1_journal_is_read()
    {
        using var scratch = new Scratch();
        File.Copy(Paths.Fixture("search-v1.search"), scratch["d.search"]);
        using var journal = new Journal("0123456789abcdef", scratch["d.search"], null);
        Assert.Equal(
            new Trial(Fate.Proved, 1.09),
            journal.Find(new Candidate(Lab.Formulas.Parser.Parse("dot(g,y)/dot(d,y)"), OnY: Lab.Formulas.Parser.Parse("dot(g,d)/dot(d,y)")))
        );
    }

    [Theory]
    [InlineData("dot(g,y)/dot(d,y) - 2*dot(y,y)*dot(g,d)/dot(d,y)^2", true)]
    [InlineData("dot(g,y)/dot(d,y) - 0.1*alpha*dot(g,d)/dot(d,y)", false)]
    [InlineData("dot(g,y)/dot(d,d)", false)]
    [InlineData("dot(g,y)/(2*(f0 - f)/alpha)", true)]
    public void Only_rules_with_right_units_that_give_linear_CG_are_candidates(string beta, bool isSound) =>
        Assert.Equal(isSound, new Candidate(Lab.Formulas.Parser.Parse(beta)).IsSound);

    [Fact]
    public void No_family_is_in_two_parts()
    {
        var parts = SuiteSplit.Of(Suite.Named("quick", 12), seed: 5);
        var families = new[] { parts.Search, parts.Choice, parts.Report }
            .SelectMany(part => part.Select(p => Lab.Reports.Statistics.Family(p.Name)).Distinct())
            .ToList();
        Assert.Equal(families.Distinct(), families);
        Assert.Equal(65, parts.Search.Count / 2 + parts.Choice.Count / 4 + parts.Report.Count / 4);
    }
}
