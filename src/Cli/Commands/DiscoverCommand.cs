using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Files;
using CgFunctional.Lab;
using CgFunctional.Lab.Discoveries;

namespace CgFunctional.Cli.Commands;

internal sealed class DiscoverCommand : ToolCommand
{
    private readonly SuiteArguments problems;
    private readonly Option<string> candidates;
    private readonly Option<string> seed;
    private readonly Option<string> lineSearch;
    private readonly Option<string> shard;
    private readonly Option<string> threads;
    private readonly Option<string> output;
    private readonly Option<bool> fromScratch;

    public DiscoverCommand()
        : base(
            "discover",
            "Search for short rules with proved sufficient descent, and rank them on problems that the search never saw. Run it again to resume.",
            "cgf discover --candidates 200 --out found.html",
            "mpirun -n 4 cgf discover --suite sif shifted --candidates 10000 --shard auto --threads 1 --out found.html"
        )
    {
        problems = new SuiteArguments(this, "quick");
        candidates = this.Value("--candidates", "K", "Distinct formulas to try. Default 200.");
        seed = this.Value("--seed", "S", "Decides the formulas and the split of the suite. Default 1.");
        lineSearch = this.Value("--line-search", "NAME", "The one search that every rule gets. Default approximate-wolfe.");
        fromScratch = this.Flag("--from-scratch", "Do not breed from the built-in rules.");
        shard = this.Value("--shard", "I/N|auto", "Run part I of N; 'auto' asks Open MPI or Slurm. The last part to end writes the page.");
        threads = this.Threads();
        output = Files.Output(
            this.Value("--out", "REPORT.html", "The page. Each trial is saved beside it, in REPORT.search.", required: true)
        );
    }

    public override int Run(ParseResult given, Terminal terminal)
    {
        var part = given.ShardOf(shard);
        var suite = problems.Load(given, terminal);
        var path = given.OutputPath(output) ?? "";
        var options = new DiscoveryOptions
        {
            Suite = new Suite(suite.Name, suite.Problems, problems.Limits(given, suite)),
            Candidates = given.Whole(candidates, 1, DiscoveryOptions.MostCandidates) ?? 200,
            Seed = given.Whole(seed, int.MinValue) ?? 1,
            LineSearch = MethodParts.Search(given.GetValue(lineSearch), null, null, LineSearch.ApproximateWolfe()),
            UsesBuiltInRules = !given.GetValue(fromScratch),
            Journal = Destination.Of(path) is Destination.Plain ? Files.AlsoWrites(output, Path.ChangeExtension(path, "search")) : null,
            Shard = part,
            Threads = given.ThreadCount(threads),
            Progress = stage => terminal.Progress(stage, text => text),
        };
        try
        {
            return Show(Discovery.Run(options, terminal.Cancellation), path, terminal);
        }
        catch (OperationCanceledException) when (options.Journal is not null)
        {
            return terminal.Complain("Interrupted. The finished trials are saved; run the same command to go on.", ExitCode.Failure);
        }
    }

    private static int Show(Discovery search, string path, Terminal terminal)
    {
        var ranking = search.Ranking;
        if (ranking is not null)
            search.WriteHtml(path);
        string[] summary = ranking is null
            ? ["This shard is done. The last one to end writes the page, as does the same command without --shard."]
            : DiscoveryPage.Summary(search, ranking);
        if (terminal.IsJson)
        {
            new JsonObject
            {
                ["out"] = ranking is null ? null : path,
                ["summary"] = Json.Array(summary, sentence => sentence),
                ["baseline"] = ranking?.Baseline,
                ["rules"] = ranking is null ? [] : Json.Array(search.Rules, found => ToJson(found, ranking)),
            }.Print(terminal);
        }
        else
        {
            terminal.Out.WriteLine(string.Join('\n', summary));
            if (ranking is not null && !search.Rules.IsEmpty)
            {
                terminal.Out.WriteLine();
                terminal.Table(DiscoveryPage.Table(search, ranking));
                terminal.Out.WriteLine(
                    $"\n{string.Concat(search.Rules.Select(found => $"{found.Name}: {Names.Quoted(found.Arguments)}\n"))}\n{DiscoveryPage.Legend(ranking)}\nThe proofs and profiles are in {path}."
                );
            }
        }

        return ExitCode.From(ranking is null || !search.Rules.IsEmpty);
    }

    private static JsonObject ToJson(DiscoveredRule found, Report ranking) =>
        new()
        {
            ["name"] = found.Name,
            ["arguments"] = Json.Array(found.Arguments, argument => argument),
            ["descentConstant"] = found.DescentConstant,
            ["convergence"] = found.Convergence is null ? "open" : "proved",
            ["length"] = found.Length,
            ["onFront"] = found.IsOnFront,
            ["trainingCost"] = Json.Number(found.TrainingCost),
            ["validationCost"] = Json.Number(found.ValidationCost),
            ["reportCost"] = Json.Number(DiscoveryPage.StandingOf(found.Name, ranking).Evaluations),
            ["reportInterval"] = Json.Interval(ranking.IntervalOf(found.Name, Cost.Evaluations)),
            ["reportSolved"] = DiscoveryPage.StandingOf(found.Name, ranking).Solved,
            ["nearest"] = found.Nearest.Name,
        };
}
