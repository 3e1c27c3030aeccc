using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private readonly Argument<string[]> files;
    private readonly Option<string> output;
    private readonly Option<string> baseline;
    private readonly Option<string> figures;
    private readonly Option<string> latex;
    private readonly TableArguments tables;

    public ReportCommand()
        : base(
            "report",
            "Merge results files into one page of performance profiles and tables.",
            "cgf report results.csv --out report.html",
            "cgf report results.shard-*.csv peers.csv --baseline hz --out report.html --svg figures --latex tables.tex"
        )
    {
        files = Files.Input(
            this.Positional<string[]>(
                "RESULTS.csv",
                "Files from 'cgf bench', or other solvers' rows with the same first columns.",
                ArgumentArity.OneOrMore
            )
        );
        output = Files.Output(this.Value("--out", "REPORT.html", "The page.", required: true));
        baseline = this.Value("--baseline", "SOLVER", "The solver that ratios are taken to. Default: the one that solves most.");
        figures = this.Value("--svg", "DIR", "Also write the profiles there as SVG.");
        latex = Files.Output(this.Value("--latex", "FILE.tex", "Also write the tables for LaTeX."));
        tables = new TableArguments(this, TableContent.Records);
    }

    public static JsonArray Standings(Report report) => Json.Array(report.Standings, standing => Describe(report, standing));

    private static JsonObject Describe(Report report, Standing standing) =>
        new()
        {
            ["solver"] = standing.Solver,
            ["solved"] = standing.Solved,
            ["iterations"] = Json.Number(standing.Iterations),
            ["evaluations"] = Json.Number(standing.Evaluations),
            ["time"] = Json.Number(standing.Time),
            ["iterationsInterval"] = Json.Interval(report.IntervalOf(standing.Solver, Cost.Iterations)),
            ["evaluationsInterval"] = Json.Interval(report.IntervalOf(standing.Solver, Cost.Evaluations)),
            ["timeInterval"] = Json.Interval(report.IntervalOf(standing.Solver, Cost.Time)),
        };

    public override int Run(ParseResult given, Terminal terminal)
    {
        var inputs = given.GetRequiredValue(files);
        var path = given.OutputPath(output) ?? "";
        var latexPath = given.OutputPath(latex);
        var folder = given.FigureFolder(figures, Files);
        var report = Report.Load(inputs, given.GetValue(baseline), tables.Options(given));
        report.WriteHtml(path);
        if (folder is not null)
            report.WriteFigures(folder);
        if (latexPath is not null)
            report.WriteLatex(latexPath);
        if (given.GetValue(JsonFlag))
        {
            new JsonObject
            {
                ["out"] = path,
                ["problems"] = report.ProblemCount,
                ["baseline"] = report.Baseline,
                ["solvers"] = Standings(report),
                ["warnings"] = Json.Array(report.Warnings, warning => warning),
                ["tables"] = Json.Array(report.Accounts, Json.Account),
            }.Print(terminal);
            return ExitCode.Success;
        }

        terminal.Table(report.Summary());
        terminal.Out.WriteLine(string.Join('\n', [.. report.Key, $"{report.Legend} The page is {path}."]));
        terminal.Tell(report.Accounts);
        foreach (var warning in report.Warnings)
            terminal.Error.WriteLine($"warning: {warning}");
        return ExitCode.Success;
    }
}
