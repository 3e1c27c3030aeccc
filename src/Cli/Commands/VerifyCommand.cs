using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Claims;

namespace CgFunctional.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Argument<string[]> ids;
    private readonly Option<string> statement,
        functions,
        seed,
        runs,
        threads,
        folder;
    private readonly MethodArguments method;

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
        ids = this.Positional<string[]>(
            "CLAIM-ID",
            "Ids from 'cgf list claims', or a prefix such as zhu. Default: all.",
            ArgumentArity.ZeroOrMore
        );
        statement = this.Value(
            "--claim",
            "INEQUALITY",
            "A claim about the rule (a formula, or a built-in claim's id), at every step that the search's conditions admit. '--line-search any' admits all."
        );
        method = new MethodArguments(this);
        functions = this.Value("--functions", "CLASS", "What your claim speaks of: smooth (the default), convex or quadratic.");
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
            (json["observedConstant"], json["claimedConstant"]) = (Json.Number(constants.Observed), Json.Number(constants.Claimed));
        if (result.Counterexample is { } counterexample)
            json["counterexample"] = path is null ? JsonNode.Parse(counterexample.ToJson()) : path;
        return json;
    }

    public override int Run(ParseResult given, Terminal terminal)
    {
        var options = given.VerifyOptions(seed, runs);
        var claims = given.GetValue(statement) is { } text ? [OwnClaim(given, text)] : BuiltInClaims(given);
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

    private List<Claim> BuiltInClaims(ParseResult given)
    {
        if (method.AnyGiven(given) || given.GetValue(functions) is not null)
        {
            throw new InputException(
                $"A method needs a claim to check: add --claim INEQUALITY, or try 'cgf study'. Built-in claims bring their own methods."
            );
        }

        static IEnumerable<Claim> Matching(string id) =>
            Claim
                .BuiltIn.Where(claim => claim.Id.StartsWith($"{id.TrimEnd('*').TrimEnd('.')}.", StringComparison.OrdinalIgnoreCase))
                .ToList()
                is [_, ..] group
                ? group
                : [Claim.Named(id)];
        return given.GetValue(ids) is [_, ..] asked ? [.. asked.SelectMany(Matching).Distinct()] : [.. Claim.BuiltIn];
    }

    private Claim OwnClaim(ParseResult given, string text)
    {
        if (given.GetValue(ids) is [var id, ..])
            throw new InputException($"Give either claim ids or --claim, not both ('{Names.Shorten(id)}'). Put a formula in quotes.");
        if (method.Memory(given) > 0 || method.Restart(given) is { } restart && restart != Restart.None)
        {
            throw new InputException(
                $"A claim is checked on the bare rule, since a safeguarded run proves nothing. Leave out --memory and --restart."
            );
        }

        var parameters = method.Parameters(given);
        var rule = method.Rule(given, parameters)
            ?? throw new InputException($"--claim needs a rule: add --beta RULE|FORMULA or --direction FORMULA.");

        // A built-in claim's id lends its statement, and its search unless another is chosen, to this rule.
        var lent = Claim.BuiltIn.OfType<FormulaClaim>().FirstOrDefault(known => Names.Same(known.Id, text.Trim()))?.Settings[0];
        var hypothesis =
            method.SearchName(given) is { } name && Names.Same(name, "any") ? Hypothesis.AnyStep
            : lent is not null && !method.ChoosesSearch(given) ? lent.Hypothesis
            : Hypothesis.Of(method.Search(given, lent?.Hypothesis is { Kind: not StepKind.Any } usual ? usual.Search : rule.DefaultSearch));
        var kind = Enum.Parse<FunctionClass>(
            Names.Find("class of functions", given.GetValue(functions) ?? "smooth", ["smooth", "convex", "quadratic"], known => known),
            ignoreCase: true
        );
        var claim = Claim.Custom(rule, hypothesis, lent?.Statement.Text ?? text, kind, parameters);
        parameters.RequireAllUsed();
        return claim;
    }
}
