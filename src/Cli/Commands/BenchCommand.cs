using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Files;
using CgFunctional.Lab;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Reports;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Cli.Commands;

internal sealed class BenchCommand : ToolCommand
{
    private readonly MethodArguments method;
    private readonly SuiteArguments problems;
    private readonly Option<string> methods;
    private readonly Option<string> shard;
    private readonly Option<string> threads;
    private readonly Option<string> output;
    private readonly Option<string> page;
    private readonly Option<string> baseline;
    private readonly Option<string[]> peers;
    private readonly TableArguments tables;

    public BenchCommand()
        : base(
            "bench",
            "Run rules over a suite, all with one search (strong Wolfe unless told), stop rule and budget. Repeat --beta; 'default' is the default method. Run it again to resume.",
            "cgf bench --suite quick --beta prp+ --beta hz --beta default --out results.csv",
            "cgf bench --suite quick --beta zdy2 --param mu=2.1,3,5 --out sweep.csv",
            "cgf bench --suite quick --methods samples/data/methods.ini --out mixed.csv",
            "cgf bench --suite sif --beta default --peers peers.csv --out cutest.csv --report cutest.html",
            "mpirun -n 2 cgf bench --beta hz --shard auto --threads 1 --out results.csv"
        )
    {
        method = new MethodArguments(this, MethodUse.Campaign);
        methods = Files.Input(this.Value("--methods", "FILE", "Named methods, each with its own rule, direction, definitions and search."));
        problems = new SuiteArguments(this, "standard");
        shard = this.Value(
            "--shard",
            "I/N|auto",
            "Run part I of N, from 1. 'auto' asks Open MPI or Slurm, and writes RESULTS.shard-I-of-N.csv."
        );
        threads = this.Threads();
        output = Files.Output(this.Value("--out", "RESULTS.csv", "Where each row is saved as it finishes.", required: true));
        peers = Files.Input(
            this.Words("--peers", "RESULTS.csv", "Other solvers' rows. Only the problems that they all ran are run, at their sizes.")
        );
        page = Files.Output(this.Value("--report", "REPORT.html", "Also write the page of profiles, with the peers."));
        baseline = this.Value("--baseline", "SOLVER", "The solver that the page's ratios are taken to.");
        tables = new TableArguments(this, TableContent.Records);
    }

    public override int Run(ParseResult given, Terminal terminal)
    {
        var sweep = method.Sweep(given);
        var entrants = Entrants(given, sweep);
        var isAuto = Names.Same(given.GetValue(shard) ?? "", "auto");
        var part = given.ShardOf(shard);
        var peerFiles = given.GetValue(peers) ?? [];
        var peerReport = peerFiles.Length == 0 ? null : Report.Load(peerFiles, baseline: null, tables.Options(given));
        IReadOnlyList<ResultRow>? recorded = peerReport?.Rows;
        IReadOnlyCollection<TableAccount> accounts = peerReport?.Accounts ?? [];
        var suite = problems.Load(given, terminal, recorded);
        var path = given.OutputPath(output) ?? "";
        var pagePath = given.OutputPath(page);
        if (isAuto && part is not null && Destination.Of(path) is Destination.Plain)
        {
            part.RequireSameDivision(path);
            path = Files.AlsoWrites(output, part.PathBeside(path));
        }

        var campaign = new Campaign(suite, entrants)
        {
            Options = problems.Options(given, suite, method, sweep[0], entrants.Exists(entrant => entrant.Rule is not null)),
            Shard = part,
            Threads = given.ThreadCount(threads),
            Progress = (done, all) => terminal.Progress(done, count => $"{count:N0} of {all:N0} runs"),
        };
        method.Finish(given, sweep[0], terminal);
        try
        {
            var rows = campaign.Run(path, terminal.Cancellation);
            var ran = rows.Select(row => (row.Problem, row.N)).ToHashSet();
            var report =
                pagePath is null && recorded is null
                    ? null
                    : new Report([.. rows, .. recorded?.Where(row => ran.Contains((row.Problem, row.N))) ?? []], given.GetValue(baseline));
            if (pagePath is not null && report is not null)
            {
                new Exhibits(report, suite, campaign, entrants)
                    .AddTo(new Page("Solver comparison").Comparison(report))
                    .FullTable(report)
                    .Save(pagePath);
            }

            var totals = rows.GroupBy(row => row.Solver)
                .Select(runs => (Solver: runs.Key, Solved: runs.Count(row => row.Solved), Runs: runs.Count()))
                .ToList();
            if (given.GetValue(JsonFlag))
            {
                var solvers = Json.Array(totals, total => new JsonObject
                {
                    ["solver"] = total.Solver,
                    ["solved"] = total.Solved,
                    ["runs"] = total.Runs,
                });
                new JsonObject
                {
                    ["out"] = path,
                    ["rows"] = rows.Length,
                    ["solvers"] = solvers,
                    ["standings"] = report is null ? null : ReportCommand.Standings(report),
                    ["tables"] = Json.Array(accounts, Json.Account),
                }.Print(terminal);
                return ExitCode.Success;
            }

            terminal.Table(
                report?.Summary()
                    ?? totals.Select(total => new[] { total.Solver, $"{total.Solved} of {total.Runs}" }).Prepend(["solver", "solved"])
            );
            terminal.Out.WriteLine(
                $"{rows.Length:N0} rows are in {path}. "
                    + (
                        pagePath is null
                            ? $"Next: cgf report {(part is null ? path : "EVERY-SHARD.csv ...")} --out report.html"
                            : $"The page is {pagePath}."
                    )
                    + (report is null ? "" : $" {string.Join('\n', [report.Legend, .. report.Key])}")
            );
            terminal.Tell(accounts);
            return ExitCode.Success;
        }
        catch (OperationCanceledException)
        {
            return terminal.Complain($"Interrupted. The finished rows are in {path}; run the same command to go on.", ExitCode.Failure);
        }
    }

    /// <summary>
    /// Each rule at each combination of parameters. A name shows the given parameters that its rule uses, so a rule that uses none runs
    /// once.
    /// </summary>
    private List<Entrant> Entrants(ParseResult given, List<Parameters> sweep)
    {
        Entrant Enter(string? text, Parameters parameters) =>
            method.Rule(given, text, parameters) is not { } rule
                ? Entrant.Default
                : new Entrant(Rule.Label(rule.Name, rule.Parameters.Where(p => parameters.Values.ContainsKey(p.Name))), rule);
        var listed = given.GetValue(methods) is { } file ? Entrant.Load(file) : [];
        List<Entrant> typed =
            listed.IsEmpty || method.NamesRule(given)
                ?
                [
                    .. method
                        .Betas(given)
                        .DefaultIfEmpty()
                        .SelectMany(text => sweep.Select(parameters => Enter(text, parameters)))
                        .DistinctBy(entrant => entrant.Name),
                ]
                : [];
        if (method.Label(given) is { } name)
        {
            typed = typed is [var only]
                ? [only with { Name = name }]
                : throw new InputException($"--name labels one method, but there are {typed.Count}. Name several in a --methods file.");
        }

        return typed.Find(entrant => listed.Any(other => other.Name == entrant.Name)) is { } twice
            ? throw new InputException($"The methods file already has one named '{Names.Shorten(twice.Name)}'.")
            : [.. typed, .. listed];
    }
}
