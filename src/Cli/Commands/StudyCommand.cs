using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Studies;

namespace CgFunctional.Cli.Commands;

internal sealed class StudyCommand : ToolCommand
{
    private readonly MethodArguments method;
    private readonly SuiteArguments problems;
    private readonly Option<string> seed,
        runs,
        threads,
        output;

    public StudyCommand()
        : base(
            "study",
            "From a formula to a paper's evidence: its properties under each search, whether it is new, and how it ranks.",
            "cgf study --beta \"dot(g, g - norm(g)/norm(g0)*g0)/(2.1*dot(d,y))\" --out study.html",
            "cgf study --beta prp --direction \"-g + beta*d - dot(g,d)/dot(g0,g0)*y\" --suite shifted --out study.html"
        )
    {
        method = new MethodArguments(this);
        problems = new SuiteArguments(this, "quick");
        seed = this.Value("--seed", "S", "The seed of the hunts for counterexamples. Default 1.");
        runs = this.Value("--runs", "K", "Random runs for each property and search. Default 1,500.");
        threads = this.Threads();
        output = this.Value("--out", "REPORT.html", "The page.", required: true);
    }

    public override int Run(ParseResult given, Terminal terminal)
    {
        var parameters = method.Parameters(given);
        var rule = method.Rule(given, parameters)
            ?? throw new InputException($"A study needs a rule: add --beta RULE|FORMULA or --direction FORMULA.");
        parameters.RequireAllUsed();
        var (suite, inputs) = problems.Load(given, terminal);
        var path = given.OutputPath(output, inputs) ?? "";
        var options = new StudyOptions
        {
            Verify = given.VerifyOptions(seed, runs),
            Suite = suite,
            Minimize = problems.Options(given, suite, method, hasRules: true),
            Threads = given.ThreadCount(threads),
            Progress = stage => terminal.Progress(stage, text => text),
        };
        var study = Study.Run(rule, options, terminal.Cancellation);
        study.WriteHtml(path);
        if (given.GetValue(JsonFlag))
        {
            ToJson(study, path).Print(terminal);
            return ExitCode.Success;
        }

        terminal.Out.WriteLine($"{rule}\n");
        terminal.Table(StudyText.Grid(study));
        terminal.Out.WriteLine(
            $"\n{string.Join('\n', study.Summary)}\n\n'held' is evidence, not proof. {Lab.Claims.Hypothesis.MeaningOfArmijo}\nThe proofs, counterexamples, profiles and plots are in {path}."
        );
        return ExitCode.Success;
    }

    private static JsonObject ToJson(PropertyTrial trial)
    {
        var json = VerifyCommand.ToJson(trial.Result);
        (json["proof"], json["provedConstant"], json["sharp"]) = (
            trial.Proof is { } proof ? ProveCommand.ToJson(proof) : null,
            trial.Constant,
            trial.IsSharp
        );
        return json;
    }

    private static JsonObject ToJson(Study study, string path) =>
        new()
        {
            ["out"] = path,
            ["rule"] = study.Rule.ToString(),
            ["sameAs"] = study.SameAs?.Name,
            ["summary"] = Json.Array(study.Summary, sentence => sentence),
            ["properties"] = Json.Array(study.Properties, ToJson),
            ["convergence"] = ProveCommand.ToJson(study.Convergence),
            ["linearCg"] = VerifyCommand.ToJson(study.LinearCg),
            ["scaleInvariance"] = study.ScaleInvariance.ToString().ToLowerInvariant(),
            ["label"] = study.Label,
            ["solvers"] = ReportCommand.Standings(study.Ranking),
        };
}
