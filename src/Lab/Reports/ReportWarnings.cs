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
        // The rows say how large their suite was, which reveals a shard that is absent altogether.
        var planned = report
            .Rows.Select(row => row.Settings)
            .Distinct()
            .Select(settings => int.TryParse(SuiteSize().Match(settings).Groups[1].ValueSpan, out var size) ? size : 0)
            .Append(report.ProblemCount)
            .Max();
        foreach (var rows in report.Rows.GroupBy(row => row.Solver))
        {
            var absent = report.Instances.Where(instance => report.Find(instance, rows.Key) is null).Select(Label).ToList();
            if (rows.Count() < planned)
                yield return $"Rows are missing: {rows.Key} has {rows.Count()} of {planned}{(absent.Count > 0 ? $". These count as unsolved: {Some(absent)}" : "; a shard may be absent or unfinished")}.";
            if (rows.Select(row => row.Method).Where(method => method.Length > 0).Distinct().ToList() is [_, _, ..] methods)
                yield return $"Methods conflict: the rows of {rows.Key} come from {Some(methods)}.";
        }

        var conflicts = given
            .Where(row => report.Find((row.Problem, row.N), row.Solver) is { } kept && !Agree(row, kept))
            .Select(row => $"{row.Solver} on {Label((row.Problem, row.N))}")
            .Distinct()
            .ToList();
        if (conflicts.Count > 0)
            yield return $"Rows conflict, and the first of each was kept: {Some(conflicts)}.";
        if (given.Select(row => row.Settings).Where(settings => settings.Length > 0).Distinct().ToList() is [_, _, ..] mixed)
            yield return $"Settings conflict: the rows were made under {Some(mixed)}.";

        if (
            report
                .Rows.Where(row => double.IsInfinity(row.Seconds))
                .Select(row => $"{row.Solver} on {Label((row.Problem, row.N))}")
                .ToList()
            is [_, ..] untimed
        )
        {
            yield return $"Times that are not finite were left out: {Some(untimed)}.";
        }

        if (report.Rows.Count(row => row.Status == Campaigns.Runs.AtCorner) is var corners and > 0)
            yield return $"{corners} of {report.Rows.Length} runs ended when a projection landed exactly on a root at a corner of the set, which says little about a rule. Their status is {Campaigns.Runs.AtCorner}.";

        var split = report
            .Rows.Where(row => row.Solved && double.IsFinite(row.Value) && double.IsNaN(row.Psnr))
            .GroupBy(row => (row.Problem, row.N))
            .Select(rows => rows.OrderBy(row => row.Value).ToList())
            .Where(rows => rows[^1].Value - rows[0].Value > DifferentMinimum * (1 + Math.Abs(rows[0].Value)))
            .Select(rows =>
                $"{Label((rows[0].Problem, rows[0].N))}, with f from {Numbers.Write(rows[0].Value, 6)} ({rows[0].Solver}) to {Numbers.Write(rows[^1].Value, 6)} ({rows[^1].Solver})"
            )
            .ToList();
        if (split.Count > 0)
            yield return $"Solvers ended at different minima, so their costs are not for the same work: {Some(split)}.";
    }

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
