using static System.FormattableString;

namespace CgFunctional.Lab.Reports;

/// <summary>A report's tables for a paper.</summary>
internal static class Latex
{
    public static string Tables(Report report)
    {
        string Run(ResultRow? row) =>
            row is null ? ""
            : row.Solved ? Invariant($"{row.Iterations}/{row.FunctionEvaluations}/{row.GradientEvaluations}")
            : "F";
        var solvers = report.Standings.Select(standing => standing.Solver).ToList();
        var runs = report.Instances.Select(instance =>
            (string[])[instance.Problem, Invariant($"{instance.N}"), .. solvers.Select(solver => Run(report.Find(instance, solver)))]
        );
        return "% Needs \\usepackage{longtable}.\n"
            + Table($"Problems solved, and geometric mean costs relative to {report.Baseline}.", [.. report.Summary()])
            + Table(
                "Iterations / values / gradients on each problem; F marks a failure.",
                [
                    ["problem", "n", .. solvers],
                    .. runs,
                ]
            );
    }

    private static string Table(string caption, List<string[]> rows)
    {
        static string Row(string[] cells) => "{}" + string.Join(" & ", cells.Select(LatexText.Escape)) + " \\\\\n";
        return $"\\begin{{longtable}}{{l{new string('r', rows[0].Length - 1)}}}\n\\caption{{{LatexText.Escape(caption)}}} \\\\\n\\hline\n{Row(rows[0])}\\hline\n\\endhead\n{string.Concat(rows.Skip(1).Select(Row))}\\hline\n\\end{{longtable}}\n";
    }
}
