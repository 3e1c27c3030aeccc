using System.IO.Compression;
using CgFunctional.Lab.Campaigns;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Problems;
using CgFunctional.Lab.Text;
using OxyPlot;
using static System.FormattableString;

namespace CgFunctional.Lab.Reports;

/// <summary>
/// What papers show of restored pictures and recovered signals. Results hold no points, so the runs that are shown are made again.
/// </summary>
internal sealed class Exhibits
{
    private const int MostMethods = 4;
    private const int MostProblems = 6;
    private const int PageSide = 512;
    private const int LatexSide = 256;

    public Exhibits(Report report, Suite suite, Campaign campaign, IEnumerable<Entrant> entrants)
    {
        Entrant[] shown = [.. entrants.Take(MostMethods)];
        bool Ran(Problem problem, Entrant entrant) => report.Find((problem.Name, problem.N), entrant.Name) is { FunctionEvaluations: > 0 };
        IReadOnlyList<double> Point(Problem problem, Entrant entrant) => Runs.Solve(problem, campaign.OptionsFor(entrant)).X;
        foreach (var problem in suite.Problems)
        {
            if (problem.Application is Restoration(var original, var noisy, var restore) && Pictures.Count < MostProblems)
            {
                var results = shown
                    .Where(entrant => Ran(problem, entrant))
                    .Select(entrant => (Label: report.LabelOf(entrant.Name), Picture: restore(Point(problem, entrant))));
                Pictures.Add(
                    (
                        problem.Name,
                        [
                            ("original", original),
                            .. results
                                .Prepend((Label: "noisy", Picture: noisy))
                                .Select(each => (Invariant($"{each.Label}, {original.Psnr(each.Picture):F2} dB"), each.Picture)),
                        ]
                    )
                );
            }
            else if (problem.Application is Recovery recovery && Signals.Count == 0 && Ran(problem, shown[0]))
            {
                Signals.AddRange([
                    ($"The true {problem.Name}", recovery.Signal),
                    ($"As recovered by {report.LabelOf(shown[0].Name)}", recovery.Recovered(Point(problem, shown[0]))),
                ]);
            }
        }
    }

    private List<(string Problem, (string Label, Picture Picture)[] Row)> Pictures { get; } = [];

    private List<(string Label, double[] Values)> Signals { get; } = [];

    /// <summary>The runs that have a measure of quality, under a heading; empty if none has.</summary>
    public static List<string[]> Table(Report report)
    {
        var rows = report.Rows.Where(row => !double.IsNaN(row.Psnr) || !double.IsNaN(row.MeanSquaredError)).ToList();
        if (rows.Count == 0)
            return [];
        return
        [
            ["problem", "method", "iterations", "seconds", MeasureOf(rows)],
            .. rows.Select(row => Cells(report, row)),
        ];
    }

    private static string MeasureOf(List<ResultRow> rows)
    {
        var images = rows.Count(row => !double.IsNaN(row.Psnr));
        if (images == 0)
            return "MSE";
        return images == rows.Count ? "PSNR" : "PSNR or MSE";
    }

    private static string[] Cells(Report report, ResultRow row) =>
        [
            row.Problem,
            report.LabelOf(row.Solver),
            Invariant($"{row.Iterations}{(row.Solved ? "" : " (failed)")}"),
            double.IsNaN(row.Seconds) ? "" : Numbers.Write(row.Seconds, 2),
            double.IsNaN(row.Psnr) ? Numbers.Write(row.MeanSquaredError, 3) : Invariant($"{row.Psnr:F2} dB"),
        ];

    public Page AddTo(Page page)
    {
        foreach (var (problem, row) in Pictures)
            page.Pictures(problem, row.Select(each => (each.Label, each.Picture.Reduced(PageSide).ToPng())));
        foreach (var (label, values) in Signals)
        {
            page.Figure(
                label,
                Figures.Scatter("index", "value", Array.Empty<DataPoint>(), [.. values.Select((value, i) => ((double)i, value, 0.0))])
            );
        }

        return page;
    }

    /// <summary>Drawn by pdflatex itself, from data in the file, so that a paper needs no package and no second file.</summary>
    public string ToLatex() =>
        string.Concat(
            Pictures.Select(each =>
                $"\\begin{{figure}}[htbp]\\centering\\footnotesize\\setlength{{\\unitlength}}{{1bp}}\n{string.Concat(each.Row.Select(picture => Panel(picture.Label, picture.Picture.Reduced(LatexSide))))}"
                + $"\\caption{{The restoration of {LatexText.Breakable(each.Problem)}.}}\n\\end{{figure}}\n"
            )
        )
        + (
            Signals.Count == 0
                ? ""
                : $"\\begin{{figure}}[htbp]\\centering\\footnotesize\\setlength{{\\unitlength}}{{1bp}}\n{string.Concat(Signals.Select(each => Spikes(each.Label, each.Values)))}\\caption{{A sparse signal, with spikes of size 1, and its recovery.}}\n\\end{{figure}}\n"
        );

    private static string Panel(string label, Picture picture)
    {
        var scale = 108.0 / Math.Max(picture.Width, picture.Height);
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            zlib.Write(picture.Pixels);
        var data = string.Join('\n', packed.ToArray().Chunk(60).Select(line => Convert.ToHexString(line)));
        return Invariant(
                $"\\begin{{minipage}}[t]{{110bp}}\\centering\\begin{{picture}}({scale * picture.Width:F1},{scale * picture.Height + 4:F1})\\put(0,0){{\\pdfliteral{{q {scale * picture.Width:F1} 0 0 {scale * picture.Height:F1} 0 0 cm\n"
            )
            + Invariant(
                $"BI /W {picture.Width} /H {picture.Height} /BPC 8 /CS /{(picture.Channels == 1 ? "G" : "RGB")} /F [/AHx /Fl] ID\n{data}> EI Q}}}}\\end{{picture}}\\\\\n"
            )
            + $"{LatexText.Breakable(label)}\\strut\\end{{minipage}}\n";
    }

    /// <summary>Entries too small to see are left to the axis.</summary>
    private static string Spikes(string label, double[] values) =>
        "\\begin{picture}(330,84)\\put(0,40){\\pdfliteral{q 0.3 w 0 0 m 330 0 l S\n"
        + string.Concat(
            values.Select(
                (value, i) =>
                    Math.Abs(value) < 0.01
                        ? ""
                        : Invariant(
                            $"{330.0 * i / values.Length:F1} 0 m {330.0 * i / values.Length:F1} {30 * Math.Clamp(value, -1.3, 1.3):F1} l S\n"
                        )
            )
        )
        + $"Q}}}}\\end{{picture}}\\\\\n{LatexText.Breakable(label)}\\par\n";
}
