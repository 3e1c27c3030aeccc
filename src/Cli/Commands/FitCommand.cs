using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Fits;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    /// <summary>Each with the multiple of the deviation that keeps 95% of the efficiency on normal errors.</summary>
    private static readonly LossKind[] Losses =
    [
        new("squared", null, 1),
        new("huber", Loss.Huber, 1.345),
        new("cauchy", Loss.Cauchy, 2.385),
    ];

    private readonly Argument<string> data;
    private readonly Argument<string> equation;
    private readonly Option<string> start;
    private readonly Option<string> lower;
    private readonly Option<string> upper;
    private readonly Option<string> sigma;
    private readonly Option<string> loss;
    private readonly Option<string> lossScale;
    private readonly Option<string> seed;
    private readonly Option<string> maxIterations;
    private readonly Option<string> threads;
    private readonly Option<string> output;
    private readonly Option<string[]> constants;
    private readonly Option<bool> absolute;
    private readonly TableArguments table;

    public FitCommand()
        : base(
            "fit",
            "Fit a model to data by least squares, with standard errors.",
            "cgf fit samples/data/decay.csv \"counts = a*exp(-k*time) + c\" --out fit.html",
            "cgf fit data.csv \"y = top/(1 + (half/dose)^slope)\" --x0 \"half=10\" --lower 0 --sigma error --loss huber"
        )
    {
        data = Files.Input(
            this.Positional<string>("DATA.csv", "A table, as text or a workbook, or - for standard input.", ArgumentArity.ExactlyOne)
        );
        equation = this.Positional<string>(
            "\"COLUMN = MODEL\"",
            "Names that are columns are data, and the rest are parameters.",
            ArgumentArity.ExactlyOne
        );
        start = this.Value("--x0", "VALUES", "Starting values, such as \"a=1,k=0.5\". A seeded search finds those not given.");
        lower = this.Value("--lower", "VALUES", "Lower bounds, by name or one for all.");
        upper = this.Value("--upper", "VALUES", "Upper bounds.");
        constants = this.Values("--param", "NAME=VALUE", "Fix a parameter at a value.");
        sigma = this.Value(
            "--sigma",
            "COLUMN",
            "The standard deviation of each row. Only their ratios matter, unless --absolute-sigma is given."
        );
        absolute = this.Flag("--absolute-sigma", "Take those deviations as they are, and do not scale the errors by the residuals.");
        loss = this.Value("--loss", "NAME", "squared (the default), or huber or cauchy, which resist outliers.");
        lossScale = this.Value("--loss-scale", "S", "The residual at which that begins. Default: from the residuals' median.");
        seed = this.Value("--seed", "S", "For the search for a start. Default 1.");
        maxIterations = this.Value("--max-iterations", "K", "The most steps. Default 10,000.");
        threads = this.Threads();
        output = Files.Output(
            this.Value("--out", "REPORT.html", "Write a page with the curve and its band, the residuals and the correlations.")
        );
        table = new TableArguments(this, TableContent.Measurements);
    }

    public override int Run(ParseResult given, Terminal terminal)
    {
        var path = given.GetRequiredValue(data);
        var point = StartPoint.Parse(given.GetValue(start));
        var kind = Names.Find("loss", given.GetValue(loss) ?? "squared", Losses, each => each.Name);
        var scale = given.Number(lossScale);
        if ((scale is not null && kind.Create is null) || (given.GetValue(absolute) && given.GetValue(sigma) is null))
        {
            throw new InputException(
                $"{(given.GetValue(absolute) && given.GetValue(sigma) is null ? "--absolute-sigma needs --sigma" : "--loss-scale needs --loss huber or cauchy")}."
            );
        }

        var page = given.OutputPath(output);
        var values = MethodArguments.ParseParameters(given.GetValue(constants) ?? []);
        using var file =
            path == "-"
                ? TextFile.From("standard input", Console.OpenStandardInput(), FitData.MaxBytes)
                : TextFile.Open(path, FitData.MaxBytes);
        var problem = new FitData(given.GetRequiredValue(equation), point.Names, given.GetValue(sigma), values).Read(
            file,
            table.Options(given)
        );
        values.RequireAllUsed();
        var names = problem.Parameters;
        if (point.Names.IsEmpty && point.Values.Length > 1 && point.Values.Length != names.Length)
            throw new InputException($"--x0 has {point.Values.Length} values, but the parameters are {string.Join(", ", names)}.");
        var first = PerVariable.Values(names.Length, names, given.GetValue(start), "--x0", _ => double.NaN);
        var options = new FitOptions
        {
            Bounds = PerVariable.Bounds(names.Length, names, null, given.GetValue(lower), given.GetValue(upper)),
            AbsoluteSigmas = given.GetValue(absolute),
            Loss = scale is { } width && kind.Create is { } create ? create(width) : Loss.Squared,
            Threads = given.ThreadCount(threads),
        };
        options = options with { MaxIterations = given.Whole(maxIterations, 0) ?? options.MaxIterations };
        var sought = string.Join(", ", names.Where((_, j) => double.IsNaN(first[j])));
        var (fit, used) = problem.Solve(
            sought.Length == 0
                ? [.. first]
                : StartSearch.Complete(problem, first, options, given.Whole(seed, 0) ?? 1, terminal.Cancellation),
            options,
            scale is null && kind.Create is { } robust ? deviation => robust(kind.Tuning * deviation) : null,
            terminal.Cancellation
        );
        var report = new FitReport(
            problem,
            fit,
            used,
            sought.Length == 0 ? null : $"A seeded search found the start for {sought}; --x0 gives your own."
        );
        var failure = Terminal.Attempt(page, report.WriteHtml);
        if (given.GetValue(JsonFlag))
        {
            ToJson(report).Print(terminal);
        }
        else
        {
            terminal.Out.WriteLine($"{fit}\n");
            terminal.Table(report.Estimates);
            terminal.Out.WriteLine($"\n{string.Join('\n', report.Summary)}");
            terminal.Tell([problem.Account]);
        }

        return terminal.Conclude(fit.Succeeded, failure);
    }

    private static JsonObject ToJson(FitReport report)
    {
        var (problem, fit, loss, startNote) = report;
        var indices = Enumerable.Range(0, fit.X.Length);
        return new JsonObject
        {
            ["status"] = $"{fit.Status}",
            ["message"] = $"{fit.Message} {startNote}".TrimEnd(),
            ["sumOfSquares"] = Json.Number(fit.SumOfSquares),
            ["residualDeviation"] = Json.Number(fit.ResidualDeviation),
            ["degreesOfFreedom"] = fit.DegreesOfFreedom,
            ["rows"] = problem.Observed.Length,
            ["missingRows"] = problem.Missing,
            ["loss"] = $"{loss}",
            ["iterations"] = fit.Iterations,
            ["fingerprint"] = fit.Fingerprint,
            ["parameters"] = Json.Array(indices, j => new JsonObject
            {
                ["name"] = problem.Parameters[j],
                ["value"] = Json.Number(fit.X[j]),
                ["standardError"] = Json.Number(fit.StandardErrors[j]),
                ["state"] = $"{fit.Uncertainty.States[j]}",
                ["interval"] =
                    fit.Uncertainty.ConfidenceInterval(j) is var (low, high) && double.IsFinite(low) ? new JsonArray(low, high) : null,
                ["correlations"] = Json.Array(indices, k => Json.Number(fit.Uncertainty.Correlation(j, k))),
            }),
            ["table"] = Json.Account(problem.Account),
        };
    }

    private sealed record LossKind(string Name, Func<double, Loss>? Create, double Tuning);
}
