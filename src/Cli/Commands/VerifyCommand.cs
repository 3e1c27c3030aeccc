using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;

namespace CgFunctional.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly ClaimArguments chosen;
    private readonly Option<string> seed;
    private readonly Option<string> runs;
    private readonly Option<string> threads;
    private readonly Option<string> folder;

    public VerifyCommand()
        : base(
            "verify",
            "Hunt for counterexamples to the papers' lemmas, or to a claim of your own.",
            "cgf verify zhu.sufficient-descent",
            "cgf verify --seed 2 --out counterexamples",
            "cgf verify --beta \"dot(g,y)/dot(d,d)\" --line-search strong-wolfe --claim \"beta >= 0\"",
            "cgf verify --beta hzw --line-search any --claim \"dot(g,dnew) <= -(1 - 1/u)*dot(g,g)\""
        )
    {
        chosen = new ClaimArguments(this);
        chosen.ReadWith();
        seed = this.Value("--seed", "S", "The same seed gives the same output. Default 1.");
        runs = this.Value("--runs", "K", "Random runs for each inequality. Default 1,500, or 6,000 with --claim.");
        threads = this.Threads();
        folder = this.Value("--out", "DIR", "Save each counterexample there as JSON, for 'cgf replay'.");
    }

    public static JsonObject ToJson(Verification result, string? path = null)
    {
        var json = new JsonObject
        {
            ["id"] = result.Claim.Id,
            ["verdict"] = result.VerdictName,
            ["stepsChecked"] = result.StepsChecked,
            ["worstMargin"] = Json.Number(result.WorstMargin),
            ["hypotheses"] = result.Claim.Hypotheses,
            ["statement"] = result.Claim.Statement,
            ["functions"] = result.Claim.FunctionsTried,
            ["stepsUndefined"] = result.StepsUndefined,
            ["notes"] = Json.Array(result.Notes, note => note),
        };
        if (result.Descent is { } constants)
        {
            json["observedConstant"] = Json.Number(constants.Observed);
            json["claimedConstant"] = Json.Number(constants.Claimed);
        }
        if (result.Counterexample is { } counterexample)
            json["counterexample"] = path is null ? JsonNode.Parse(counterexample.ToJson()) : path;
        return json;
    }

    public override int Run(ParseResult given, Terminal terminal)
    {
        var options = given.VerifyOptions(seed, runs);
        var claims = chosen.Claims(given, terminal);
        var directory = given.OutputFolder(folder);
        var done = 0;
        var results = Workers.Map(claims, given.ThreadCount(threads), claim =>
        {
            var result = claim.Verify(options, terminal.Cancellation);
            terminal.Progress(Interlocked.Increment(ref done), count => $"{count} of {claims.Count} claims");
            return result;
        });
        string? PathOf(Verification result) =>
            directory is null || result.Counterexample is null ? null : Path.Combine(directory, $"{result.Claim.Id}.json");
        foreach (var result in results)
        {
            if (PathOf(result) is { } path)
                result.Counterexample?.Save(path);
        }

        if (given.GetValue(JsonFlag))
        {
            new JsonObject { ["seed"] = options.Seed, ["claims"] = Json.Array(results, result => ToJson(result, PathOf(result))) }.Print(
                terminal
            );
        }
        else
        {
            Summarize(results, PathOf, terminal);
        }

        return ExitCode.From(results.All(result => result.Verdict == Verdict.Held));
    }

    private static void Summarize(Verification[] results, Func<Verification, string?> pathOf, Terminal terminal)
    {
        foreach (var result in results.Where(result => result.Counterexample is not null))
        {
            terminal.Out.WriteLine(
                $"{result.Claim.Id}{(result.Claim.Source.Length > 0 ? $" ({result.Claim.Source})" : "")}\n{result.Counterexample}"
            );
            terminal.Out.WriteLine(pathOf(result) is { } path ? $"Check it again with: cgf replay {path}\n" : "");
        }

        foreach (var note in results.SelectMany(result => result.Notes.Take(results.Length > 1 && result.Verdict == Verdict.Held ? 0 : 2)))
            terminal.Out.WriteLine($"{note}\n");
        terminal.Table(results.Select(result => new[] { result.Claim.Id, result.VerdictName, result.Evidence }));
        terminal.Out.WriteLine(
            $"\n{string.Join(", ", results.CountBy(result => result.VerdictName).Select(count => $"{count.Value} {count.Key}"))}."
                + (
                    results.Any(result => result.Verdict == Verdict.Held)
                        ? " 'held' means that no violation was found; it is not a proof."
                        : ""
                )
                + (
                    results.Any(result => result.Verdict == Verdict.Inconclusive)
                        ? " 'inconclusive' means that too few steps could be checked, that rounding hid the answer, or that a formula is often undefined."
                        : ""
                )
        );
    }
}
