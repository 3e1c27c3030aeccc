using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Reports;

/// <summary>The parts of a page that show a report.</summary>
internal static class ReportSections
{
    public static Page Comparison(this Page page, Report report)
    {
        page.Heading("Standings")
            .Paragraph($"{report.Legend} Lower is better. Evaluations are values of f plus gradients, and the remark is on them.")
            .Table(report.Summary())
            .List([.. report.Key])
            .List(report.Warnings, asWarnings: true)
            .Details("Settings and methods", inner =>
                inner.List([
                    .. report
                        .Rows.Select(row => row.Settings)
                        .Concat(report.Rows.Where(row => row.Method.Length > 0).Select(row => $"{row.Solver}: {row.Method}"))
                        .Where(text => text.Length > 0)
                        .Distinct()
                        .DefaultIfEmpty("None were recorded."),
                ])
            );
        if (!report.Accounts.IsEmpty)
            page.Details("How the files were read", inner => inner.List([.. report.Accounts.SelectMany(account => account.Sentences())]));
        page.Heading("Performance profiles")
            .Paragraph(
                "Higher is better. At 1, a curve shows how often its solver is the best; further right, how often it is within that factor of the best (Dolan and Moré)."
            );
        foreach (var cost in report.Costs)
        {
            page.Figure(
                cost == Cost.Time ? "Time (solvers with recorded times; runs too short to measure are left out)" : cost.ToString(),
                Figures.Profile(report, cost)
            );
        }

        return Exhibits.Table(report) is [_, ..] quality ? page.Heading("Restoration and recovery").Table(quality) : page;
    }

    public static Page FullTable(this Page page, Report report) =>
        page.FullTable(report, report.Drawn.ToDictionary(solver => solver, report.LabelOf));

    private static Page FullTable(this Page page, Report report, Dictionary<string, string> labels) =>
        page.Heading("Every run")
            .Details($"{report.Rows.Length} rows", inner =>
                inner.Table(
                    report
                        .Rows.Select(row =>
                            new[]
                            {
                                row.Problem,
                                Numbers.Write(row.N),
                                labels[row.Solver],
                                row.Solved ? "solved" : $"failed {row.Status}",
                                Numbers.Write(row.Iterations),
                                Numbers.Write(row.FunctionEvaluations),
                                Numbers.Write(row.GradientEvaluations),
                                Figure(row.Value, 8),
                                Figure(row.GradientNorm, 2),
                                Figure(row.Seconds, 2),
                            }
                        )
                        .Prepend(["problem", "n", "solver", "outcome", "iterations", "nf", "ng", "f", "gradient", "seconds"]),
                    text => text.StartsWith("failed ", StringComparison.Ordinal) ? false : null
                )
            );

    private static string Figure(double value, int digits) => double.IsNaN(value) ? "-" : Numbers.Write(value, digits);
}
