using System.Text.RegularExpressions;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Reports;

/// <summary>What could make a comparison mislead.</summary>
internal static partial class ReportWarnings
{
    /// <summary>Values of f this far apart, relative to 1 + |f|, belong to different minima.</summary>
    private const double DifferentMinimum = 1e-3;

    private const int Examples = 5;

    public static IEnumerable<string> Find(List<ResultRow> given, Report report)
    {
        var planned = PlannedRows(report);
        string?[] warnings =
        [
            .. report.Rows.GroupBy(row => row.Solver).SelectMany(rows => new[] { MissingRows(report, rows, planned), MixedMethods(rows) }),
            ConflictingRows(given, report),
            MixedSettings(given),
            InfiniteTimes(report),
            RootsAtCorners(report),
            DifferentMinima(report),
        ];
        return warnings.OfType<string>();
    }

    /// <summary>The rows say how large their suite was, which reveals a shard that is absent altogether.</summary>
    private static int PlannedRows(Report report) =>
        report
            .Rows.Select(row => row.Settings)
            .Distinct()
            .Select(settings => int.TryParse(SuiteSize().Match(settings).Groups[1].ValueSpan, out var size) ? size : 0)
            .Append(report.ProblemCount)
            .Max();

    private static string? MissingRows(Report report, IGrouping<string, ResultRow> rows, int planned)
    {
        if (rows.Count() >= planned)
            return null;
        var absent = report.Instances.Where(instance => report.Find(instance, rows.Key) is null).Select(Label).ToList();
        var detail = absent.Count > 0 ? $". These count as unsolved: {Some(absent)}" : "; a shard may be absent or unfinished";
        return $"Rows are missing: {rows.Key} has {rows.Count()} of {planned}{detail}.";
    }

    private static string? MixedMethods(IGrouping<string, ResultRow> rows)
    {
        var methods = rows.Select(row => row.Method).Where(method => method.Length > 0).Distinct().ToList();
        return methods.Count > 1 ? $"Methods conflict: the rows of {rows.Key} come from {Some(methods)}." : null;
    }

    private static string? ConflictingRows(List<ResultRow> given, Report report)
    {
        var conflicts = given
            .Where(row => report.Find((row.Problem, row.N), row.Solver) is { } kept && !Agree(row, kept))
            .Select(RunOf)
            .Distinct()
            .ToList();
        return conflicts.Count > 0 ? $"Rows conflict, and the first of each was kept: {Some(conflicts)}." : null;
    }

    private static string? MixedSettings(List<ResultRow> given)
    {
        var settings = given.Select(row => row.Settings).Where(text => text.Length > 0).Distinct().ToList();
        return settings.Count > 1 ? $"Settings conflict: the rows were made under {Some(settings)}." : null;
    }

    private static string? InfiniteTimes(Report report)
    {
        var untimed = report.Rows.Where(row => double.IsInfinity(row.Seconds)).Select(RunOf).ToList();
        return untimed.Count > 0 ? $"Times that are not finite were left out: {Some(untimed)}." : null;
    }

    private static string? RootsAtCorners(Report report)
    {
        var corners = report.Rows.Count(row => row.Status == Campaigns.Runs.AtCorner);
        return corners > 0
            ? $"{corners} of {report.Rows.Length} runs ended when a projection landed exactly on a root at a corner of the set, which says little about a rule. Their status is {Campaigns.Runs.AtCorner}."
            : null;
    }

    private static string? DifferentMinima(Report report)
    {
        var split = report
            .Rows.Where(row => row.Solved && double.IsFinite(row.Value) && double.IsNaN(row.Psnr))
            .GroupBy(row => (row.Problem, row.N))
            .Select(rows => rows.OrderBy(row => row.Value).ToList())
            .Where(rows => rows[^1].Value - rows[0].Value > DifferentMinimum * (1 + Math.Abs(rows[0].Value)))
            .Select(rows => $"{Label((rows[0].Problem, rows[0].N))}, with f from {ValueOf(rows[0])} to {ValueOf(rows[^1])}")
            .ToList();
        return split.Count > 0 ? $"Solvers ended at different minima, so their costs are not for the same work: {Some(split)}." : null;
    }

    private static string RunOf(ResultRow row) => $"{row.Solver} on {Label((row.Problem, row.N))}";

    private static string ValueOf(ResultRow row) => $"{Numbers.Write(row.Value, 6)} ({row.Solver})";

    /// <summary>A spreadsheet rounds f, so it is compared loosely.</summary>
    private static bool Agree(ResultRow a, ResultRow b) =>
        (a.Solved, a.Iterations, a.FunctionEvaluations, a.GradientEvaluations)
            == (b.Solved, b.Iterations, b.FunctionEvaluations, b.GradientEvaluations)
        && !(Math.Abs(a.Value - b.Value) > 1e-2 * Math.Abs(a.Value) + 1e-9);

    private static string Label((string Problem, int N) instance) => $"{instance.Problem} (n = {instance.N})";

    private static string Some(List<string> items) =>
        string.Join("; ", items.Take(Examples)) + (items.Count > Examples ? $"; and {items.Count - Examples} more" : "");

    [GeneratedRegex(@" problems=(\d+) hash=")]
    private static partial Regex SuiteSize();
}
