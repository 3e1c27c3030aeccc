using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Text;
using static System.FormattableString;

namespace CgFunctional.Lab.Reports;

/// <summary>A report's tables for a paper, each within the text width of the article class.</summary>
internal static class Latex
{
    /// <summary>Characters in a line of \footnotesize, and the most that a cell has before it wraps.</summary>
    private const int LineLength = 76;
    private const int CellLength = 22;

    public static string Tables(Report report) => "% Needs \\usepackage{longtable}.\n" + Standings(report) + Quality(report) + Runs(report);

    public static string Quality(Report report) =>
        Exhibits.Table(report) is [_, ..] rows ? Table("The quality of each restoration or recovery.", rows) : "";

    public static string Standings(Report report) =>
        Table(
            $"Problems solved, and costs. {report.Legend} An asterisk marks no measurable difference in evaluations.",
            [
                .. report
                    .Summary("*")
                    .Select(row => (string[])[.. row[..3], row[3] + row[5], row[4]])
                    .Select(row => row.Select((cell, i) => i < 2 ? cell : cell.Replace(" to ", "–", StringComparison.Ordinal)).ToArray()),
            ]
        ) + string.Concat(report.Key.Select(line => $"{{\\footnotesize\\raggedright {LatexText.Breakable(line)}\\par}}\n"));

    /// <summary>Every run, in as many tables as the solvers need.</summary>
    public static string Runs(Report report)
    {
        static string Run(ResultRow? row) =>
            row is null ? ""
            : row.Solved ? Invariant($"{row.Iterations}/{row.FunctionEvaluations}/{row.GradientEvaluations}")
            : "F";
        string[] names = ["problem", .. report.Instances.Select(instance => instance.Problem)];
        string[] sizes = ["n", .. report.Instances.Select(instance => Invariant($"{instance.N}"))];
        List<List<string[]>> tables = [];
        foreach (var solver in report.Drawn)
        {
            string[] column = [report.LabelOf(solver), .. report.Instances.Select(instance => Run(report.Find(instance, solver)))];
            if (tables is [] || tables[^1].Append(column).Sum(cells => Width(cells) + 2) > LineLength)
                tables.Add([names, sizes]);
            tables[^1].Add(column);
        }

        return string.Concat(
            tables.Select(columns =>
                Table(
                    "Iterations / values / gradients on each problem; F marks a failure.",
                    [.. names.Select((_, row) => columns.Select(column => column[row]).ToArray())]
                )
            )
        );
    }

    /// <summary>The first row is the heading. If the columns do not fit, the widest wrap.</summary>
    public static string Table(string caption, List<string[]> rows) => Table(caption, rows, null);

    /// <summary>The same, with formulas in its cells.</summary>
    public static string Table(string caption, List<FormattableString[]> rows) =>
        Table(
            caption,
            [.. rows.Select(row => row.Select(Words.Plain).ToArray())],
            [.. rows.Select(row => row.Select(cell => Words.Latex(cell)).ToArray())]
        );

    private static string Table(string caption, List<string[]> rows, List<string[]>? typeset)
    {
        var columns = rows[0].Select((_, i) => rows.Select(row => row[i]).ToArray()).ToList();
        int[] widths = [.. columns.Select(Width)];
        while (widths.Sum() + 2 * widths.Length > LineLength + 2 && widths.Max() > 4)
            widths[Array.IndexOf(widths, widths.Max())]--;

        // With fixed widths the heading lines up on the first pass.
        var layout = string.Concat(widths.Select(width => Invariant($"p{{{4.4 * width:0}pt}}")));
        bool IsText(int i) => i == 0 || columns[i].Skip(1).Any(cell => cell.Length > 1 && char.IsLetter(cell[0]));
        string[] sides = [.. columns.Select((_, i) => IsText(i) ? "\\raggedright " : "\\raggedleft ")];
        string Row(string[] cells) =>
            string.Join(
                " & ",
                cells.Select(
                    (cell, i) =>
                        sides[i]
                        + (
                            typeset?[rows.IndexOf(cells)][i]
                            ?? (Length(cell) > widths[i] ? LatexText.Breakable(cell) : LatexText.Escape(cell))
                        )
                )
            ) + " \\tabularnewline\n";
        return $"{{\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\\setlength{{\\LTcapwidth}}{{\\textwidth}}\n\\begin{{longtable}}{{{layout}}}\n\\caption{{{LatexText.Escape(caption)}}} \\\\\n\\hline\n{Row(rows[0])}\\hline\n\\endfirsthead\n\\hline\n{Row(rows[0])}\\hline\n\\endhead\n{string.Concat(rows.Skip(1).Select(Row))}\\hline\n\\end{{longtable}}}}\n";
    }

    private static int Width(string[] cells) => Math.Min(cells.Max(Length), CellLength);

    /// <summary>In widths of a digit.</summary>
    private static int Length(string text) =>
        (int)
            Math.Ceiling(
                text.Sum(c =>
                    !char.IsAscii(c) && c != '–' ? 2
                    : char.IsUpper(c) || c is 'm' or 'w' or '+' or '=' or '<' or '>' or '%' or '&' or '#' or '@' ? 1.7
                    : c is '.' or ' ' or '(' or ')' or ',' ? 0.7
                    : 1.05
                )
            );
}
