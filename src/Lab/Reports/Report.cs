using System.Collections.Concurrent;
using System.Collections.Immutable;
using CgFunctional.Files;
using CgFunctional.Lab.Campaigns;
using CgFunctional.Lab.Reports;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab;

/// <summary>Results merged and compared. A missing row counts as unsolved. Immutable.</summary>
public sealed class Report
{
    private const int MostSolvers = 200;

    private readonly Dictionary<(string, int, string), ResultRow> cells;

    private readonly ConcurrentDictionary<(string Solver, Cost Cost, string Other), Interval?> intervals = [];

    /// <summary>For each cost, the least that any solver paid on each of the <see cref="Instances"/>.</summary>
    private readonly double[][] leastCosts;

    /// <summary>Merges rows. Of two for one problem and solver, the first is kept, with a warning if they differ.</summary>
    /// <param name="rows">Rows from any number of campaigns.</param>
    /// <param name="baseline">The solver that ratios are taken to; by default the one that solves most, at least cost.</param>
    /// <exception cref="InputException">There are no rows, more than 200 solvers, or no such baseline.</exception>
    public Report(IEnumerable<ResultRow> rows, string? baseline = null)
        : this([.. rows], baseline, []) { }

    private Report(List<ResultRow> given, string? baseline, IEnumerable<string> readingWarnings)
    {
        cells = new(given.Count);
        given.ForEach(row => cells.TryAdd(row.Key, row));
        Rows =
        [
            .. cells
                .Values.OrderBy(row => row.Problem, StringComparer.Ordinal)
                .ThenBy(row => row.N)
                .ThenBy(row => row.Solver, StringComparer.Ordinal),
        ];
        Instances = [.. Rows.Select(row => (row.Problem, row.N)).Distinct()];
        var byInstance = Rows.GroupBy(row => (row.Problem, row.N)).ToList();
        leastCosts =
        [
            .. Enum.GetValues<Cost>()
                .Select(cost =>
                    byInstance
                        .Select(rows => rows.Select(row => Measure(row, cost)).Where(double.IsFinite).DefaultIfEmpty(1).Min())
                        .ToArray()
                ),
        ];
        var solved = Rows.GroupBy(row => row.Solver).ToDictionary(group => group.Key, group => group.Where(row => row.Solved).ToList());
        if (solved.Count == 0)
            throw new InputException($"The results have no rows.");
        if (solved.Count > MostSolvers)
            throw new InputException($"The results name {solved.Count} solvers; the limit is {MostSolvers}.");
        var leader = solved
            .OrderByDescending(s => s.Value.Count)
            .ThenBy(s => Statistics.GeometricMean(s.Value.Select(row => Measure(row, Cost.Evaluations))))
            .First()
            .Key;
        Baseline = baseline is null ? leader : Names.Find("solver", baseline, solved.Keys, name => name);
        double Ratio(string solver, Cost cost) => Statistics.GeometricMean(Ratios(solver, cost, Baseline).Select(each => each.Ratio));
        Standings =
        [
            .. solved
                .Select(s => new Standing(
                    s.Key,
                    s.Value.Count,
                    Ratio(s.Key, Cost.Iterations),
                    Ratio(s.Key, Cost.Evaluations),
                    Ratio(s.Key, Cost.Time)
                ))
                .OrderByDescending(standing => standing.Solved)
                .ThenBy(standing => standing.Evaluations),
        ];
        Warnings = [.. readingWarnings, .. ReportWarnings.Find(given, this)];
    }

    /// <summary>One row for each problem and solver that has one, sorted.</summary>
    public ImmutableArray<ResultRow> Rows { get; }

    /// <summary>The solver that ratios are taken to.</summary>
    public string Baseline { get; }

    /// <summary>The solvers, by problems solved and then by evaluations.</summary>
    public ImmutableArray<Standing> Standings { get; }

    /// <summary>Missing or conflicting rows, mixed settings, and solvers that ended at different minima.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The number of distinct problems, counting each size.</summary>
    public int ProblemCount => Instances.Length;

    internal ImmutableArray<(string Problem, int N)> Instances { get; }

    /// <summary>How each file was read, if the rows came from files.</summary>
    internal ImmutableArray<TableAccount> Accounts { get; private init; } = [];

    /// <summary>Merges results files of up to 64 MiB each.</summary>
    /// <exception cref="InputException">A file is malformed.</exception>
    public static Report Load(IEnumerable<string> paths, string? baseline = null) => Load(paths, baseline, TableOptions.None);

    internal static Report Load(IEnumerable<string> paths, string? baseline, TableOptions options)
    {
        List<string> all = [.. paths];
        var shared = options with { IsShared = all.Count > 1 };
        var files = all.ConvertAll(path => (Path: path, Content: ResultsReader.Read(path, shared)));
        return new Report(
            [.. files.SelectMany(file => file.Content.Rows)],
            baseline,
            files
                .Where(file => file.Content.WasTorn || file.Content.Rows.Count == 0)
                .Select(file => $"{file.Path} {(file.Content.WasTorn ? "ends in an incomplete row, which was left out" : "has no rows")}.")
        )
        {
            Accounts = [.. files.Select(file => file.Content.Account).OfType<TableAccount>()],
        };
    }

    /// <summary>
    /// The performance profile of Dolan and Moré, "Benchmarking optimization software with performance profiles": at each ratio where it
    /// rises, the fraction of all problems that the solver solves within that factor of the best cost. A tie counts for every solver in it.
    /// </summary>
    public ImmutableArray<(double Ratio, double Fraction)> Profile(string solver, Cost cost)
    {
        var ratios = Instances
            .Select((instance, i) => Measure(Find(instance, solver), cost) / leastCosts[(int)cost][i])
            .Where(double.IsFinite)
            .Order()
            .ToList();
        return
        [
            .. ratios
                .Select((ratio, i) => (ratio, (i + 1.0) / ProblemCount))
                .Where((_, i) => i + 1 == ratios.Count || ratios[i + 1] != ratios[i]),
        ];
    }

    /// <summary>
    /// The interval of a solver's mean ratio to <paramref name="other"/>, or to the baseline, by a bootstrap over families of problems.
    /// Null if both solve fewer than five.
    /// </summary>
    public Interval? IntervalOf(string solver, Cost cost, string? other = null) =>
        intervals.GetOrAdd((solver, cost, other ?? Baseline), key => Statistics.Bootstrap(Ratios(key.Solver, key.Cost, key.Other)));

    /// <summary>Writes one self-contained page, atomically.</summary>
    public void WriteHtml(string path) => new Page("Solver comparison").Comparison(this).FullTable(this).Save(path);

    /// <summary>Writes profile-iterations.svg, profile-evaluations.svg and, if there are times, profile-time.svg.</summary>
    public void WriteFigures(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var cost in Costs)
            OutputFile.WriteText(FigurePath(folder, cost), Figures.Profile(this, cost));
    }

    /// <summary>Writes the summary and the full table for LaTeX. It needs the longtable package.</summary>
    public void WriteLatex(string path) => OutputFile.WriteText(path, Latex.Tables(this));

    internal static string FigurePath(string folder, Cost cost) =>
        Path.Combine(folder, $"profile-{cost.ToString().ToLowerInvariant()}.svg");

    internal IEnumerable<Cost> Costs =>
        Enum.GetValues<Cost>().Where(cost => cost != Cost.Time || Rows.Any(row => double.IsFinite(Measure(row, cost))));

    /// <summary>NaN for a failure, or a cost that was not recorded or is too short to measure.</summary>
    internal static double Measure(ResultRow? row, Cost cost) =>
        row is not { Solved: true }
            ? double.NaN
            : cost switch
            {
                Cost.Iterations => Math.Max(1, row.Iterations),
                Cost.Evaluations => Math.Max(1, row.FunctionEvaluations + row.GradientEvaluations),
                _ => row.Seconds is >= Timing.Shortest and < double.PositiveInfinity ? Math.Min(row.Seconds, 1e12) : double.NaN,
            };

    internal ResultRow? Find((string Problem, int N) instance, string solver) =>
        cells.GetValueOrDefault((instance.Problem, instance.N, solver));

    /// <summary>The solver that is drawn first and boldest, if one is being studied.</summary>
    internal string? Featured { get; init; }

    /// <summary>The solvers in the order of their lines.</summary>
    internal IEnumerable<string> Drawn => Standings.Select(standing => standing.Solver).OrderBy(solver => solver != Featured);

    /// <summary>What each stand-in of <see cref="LabelOf"/> stands for.</summary>
    internal IEnumerable<string> Key => Unnamed.Select(solver => $"{LabelOf(solver)}: {solver}");

    private IEnumerable<string> Unnamed =>
        Standings
            .Select(standing => standing.Solver)
            .Where(name =>
                name.Length > 60
                || (
                    name.Length > 24
                    && Array.Exists(["dot(", "norm(", "max(", "min(", "*"], sign => name.Contains(sign, StringComparison.OrdinalIgnoreCase))
                )
            )
            .Order(StringComparer.Ordinal);

    /// <summary>A solver's name in legends and table heads. A formula gets a number, since it would not fit.</summary>
    internal string LabelOf(string solver)
    {
        var index = Unnamed.ToList().IndexOf(solver);
        return index >= 0 ? FormattableString.Invariant($"method {index + 1}") : solver;
    }

    internal List<(string Problem, double Ratio)> Ratios(string solver, Cost cost, string other) =>
        [
            .. Instances
                .Select(instance => (instance.Problem, Ratio: Measure(Find(instance, solver), cost) / Measure(Find(instance, other), cost)))
                .Where(each => each.Ratio > 0),
        ];

    /// <summary>The standings as text, under their headings.</summary>
    /// <param name="noDifference">The remark on a solver whose interval for evaluations spans 1.</param>
    internal IEnumerable<string[]> Summary(string noDifference = "no measurable difference")
    {
        string Cell(Standing s, Cost cost, double ratio) =>
            Figure(ratio) + (s.Solver != Baseline && IntervalOf(s.Solver, cost) is { } interval ? $" ({interval})" : "");
        string Remark(Standing s) =>
            s.Solver != Baseline && IntervalOf(s.Solver, Cost.Evaluations) is { ShowsNoDifference: true } ? noDifference : "";
        return Standings
            .Select(s =>
                new[]
                {
                    LabelOf(s.Solver),
                    $"{s.Solved} of {ProblemCount}",
                    Cell(s, Cost.Iterations, s.Iterations),
                    Cell(s, Cost.Evaluations, s.Evaluations),
                    Cell(s, Cost.Time, s.Time),
                    Remark(s),
                }
            )
            .Prepend(["solver", "solved", "iterations", "evaluations", "time", ""]);
    }

    internal string Legend =>
        $"Costs are geometric mean ratios to {LabelOf(Baseline)}, where both solve, with 95% bootstrap intervals over families of problems.";

    private static string Figure(double ratio) => double.IsFinite(ratio) ? FormattableString.Invariant($"{ratio:0.00}") : "-";
}
