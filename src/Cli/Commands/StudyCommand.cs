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
    private readonly Option<string> seed;
    private readonly Option<string> runs;
    private readonly Option<string> threads;
    private readonly Option<string> rivals;
    private readonly Option<string> figures;
    private readonly Option<string> latex;
    private readonly Option<string> output;

    public StudyCommand()
        : base(
            "study",
            "From a formula to a paper's evidence: its properties under each search, whether it is new, and how it ranks.",
            "cgf study --beta \"dot(g, g - norm(g)/norm(g0)*g0)/(2.1*dot(d,y))\" --out study.html",
            "cgf study --beta prp --direction \"-g + beta*d - dot(g,d)/dot(g0,g0)*y\" --suite shifted --out study.html"
        )
    {
        method = new MethodArguments(this, MethodUse.Campaign);
        rivals = Files.Input(
            this.Value("--methods", "FILE", "The rivals, each with its own rule and search. Default: five classics and the default method.")
        );
        problems = new SuiteArguments(this, "quick");
        seed = this.Value("--seed", "S", "The seed of the hunts for counterexamples. Default 1.");
        runs = this.Value("--runs", "K", "Random runs for each property and search. Default 1,500.");
        threads = this.Threads();
        output = Files.Output(this.Value("--out", "REPORT.html", "The page.", required: true));
        figures = this.Value("--svg", "DIR", "Also write the profiles there as SVG.");
        latex = Files.Output(this.Value("--latex", "FILE.tex", "Also write a results section, which compiles under pdflatex."));
    }

    public override int Run(ParseResult given, Terminal terminal)
    {
        var parameters = method.Parameters(given);
        var rule = method.Rule(given, parameters)
            ?? throw new InputException($"A study needs a rule: add --beta RULE|FORMULA or --direction FORMULA.");
        var suite = problems.Load(given, terminal);
        var path = given.OutputPath(output) ?? "";
        var latexPath = given.OutputPath(latex);
        var folder = given.FigureFolder(figures, Files);
        var options = new StudyOptions
        {
            Verify = given.VerifyOptions(seed, runs),
            Suite = suite,
            Minimize = problems.Options(given, suite, method, parameters, hasRules: true),
            Name = method.Label(given),
            Rivals = given.GetValue(rivals) is { } file ? Entrant.Load(file) : null,
            Command = Text.CommandLine(given.Tokens.Select(token => token.Value)),
            Threads = given.ThreadCount(threads),
            Progress = stage => terminal.Progress(stage, text => text),
        };
        method.Finish(given, parameters, terminal);
        var study = Study.Run(rule, options, terminal.Cancellation);
        study.WriteHtml(path);
        if (folder is not null)
            study.Ranking.WriteFigures(folder);
        if (latexPath is not null)
            study.WriteLatex(latexPath);
        if (given.GetValue(JsonFlag))
        {
            ToJson(study, path).Print(terminal);
            return ExitCode.Success;
        }

        terminal.Out.WriteLine($"{options.Name ?? rule.ToString()}\n");
        terminal.Table(StudyText.PlainGrid(study));
        terminal.Out.WriteLine(
            $"\n{string.Join('\n', study.Summary)}\n\n'held' is evidence, not proof. {Lab.Claims.Hypothesis.MeaningOfArmijo}\nThe proofs, counterexamples, profiles and plots are in {path}."
        );
        return ExitCode.Success;
    }

    private static JsonObject ToJson(PropertyTrial trial)
    {
        var json = VerifyCommand.ToJson(trial.Result);
        json["proof"] = trial.Proof is { } proof ? ProveCommand.ToJson(proof) : null;
        json["provedConstant"] = trial.Constant;
        json["sharp"] = trial.IsSharp;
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
