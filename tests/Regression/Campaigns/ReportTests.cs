using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace CgFunctional.Tests.Regression.Campaigns;

public partial class ReportTests
{
    /// <summary>
    /// Evaluations of a and b: p1 a tie at 10; p2 10 and 40; p3 a fails; p4 both fail; p5 3,000 and 1,500, at different minima.
    /// </summary>
    private const string ByHand = """
        problem,n,solver,solved,iterations,nf,ng,f,gnorm_inf
        p1,2,a,1,0,5,5,0.25,1e-07
        p1,2,b,1,1,6,4,0.25,1e-07
        p2,2,a,1,4,5,5,0,1e-07
        p2,2,b,1,2,20,20,0,1e-07
        p3,2,a,0,1,1,1,nan,inf
        p3,2,b,1,9,50,50,0,1e-07
        p4,2,a,0,9,9,9,1,1
        p4,2,b,0,9,9,9,1,1
        p5,1000,a,1,9,1500,1500,-1.5,1e-07
        p5,1000,b,1,9,750,750,3.5,1e-07
        """;

    private const string Hostile = "<script>document.title='run'</script>&\"^{β}中_%";

    [Fact]
    public void Profiles_and_means_match_a_case_worked_by_hand()
    {
        using var scratch = new Scratch();
        var report = Report.Load([scratch.Write("r.csv", ByHand)]);
        Assert.Equal<(double, double)>([(1, 0.4), (2, 0.6)], report.Profile("a", Cost.Evaluations));
        Assert.Equal<(double, double)>([(1, 0.6), (4, 0.8)], report.Profile("b", Cost.Evaluations));
        Assert.Equal<(double, double)>([(1, 0.4), (2, 0.6)], report.Profile("a", Cost.Iterations));
        Assert.Equal([("b", 4), ("a", 3)], report.Standings.Select(standing => (standing.Solver, standing.Solved)));
        Assert.Equal(Math.Cbrt(1 * 0.25 * 2), report.Standings[1].Evaluations, 1e-14);
        Assert.Contains("different minima", Assert.Single(report.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_spreadsheets_copy_reads_like_the_original()
    {
        using var scratch = new Scratch();
        var german =
            "sep=;\r\nMy results;;\r\n"
            + ByHand
                .Replace(',', ';')
                .Replace('.', ',')
                .Replace("1500", "1.500", StringComparison.Ordinal)
                .Replace("e-07", ",00E-07", StringComparison.Ordinal)
                .ReplaceLineEndings("\r\n")
            + "\r\n;;;;\r\n";
        File.WriteAllText(scratch["german.csv"], german, Encoding.UTF8);
        File.WriteAllText(
            scratch["tabs.txt"],
            ByHand
                .Replace(',', '\t')
                .Replace("problem", "Problem ", StringComparison.Ordinal)
                .Replace("\ta\t1", "\ta\tTRUE", StringComparison.Ordinal),
            Encoding.Unicode
        );
        scratch.Write("grouped.csv", ByHand.Replace("1500", "\"1,500\"", StringComparison.Ordinal));
        var expected = Report.Load([scratch.Write("r.csv", ByHand)]).Rows;
        Assert.All(["german.csv", "tabs.txt", "grouped.csv"], name => Assert.Equal<ResultRow>(expected, Report.Load([scratch[name]]).Rows));
    }

    [Fact]
    public void Missing_and_conflicting_rows_are_warned_of_and_bad_ones_refused()
    {
        using var scratch = new Scratch();
        string[] files =
        [
            scratch.Write("r.csv", ByHand),
            scratch.Write("s.csv", "solver,problem,n,solved,iterations,nf,ng\na,p2,2,1,4,6,5\nc,p1,2,1,1,1,1\n"),
        ];
        var ran = Cgf.Run(["report", .. files, "--out", scratch["r.html"]]);
        Assert.Equal(0, ran.Exit);
        Assert.All(["c has 1 of 5", "conflict, and the first of each was kept: a on p2"], warning =>
            Assert.Contains(warning, ran.Error, StringComparison.Ordinal)
        );
        Cgf.Run("report", scratch.Write("t.csv", ByHand.Replace("50,50", "50,many", StringComparison.Ordinal)), "--out", scratch["r.html"])
            .AssertRefused("line 7: ng is 'many'");
    }

    [Fact]
    public void The_version_1_fixture_opens_whole()
    {
        var row = Report
            .Load([Paths.Fixture("results-v1.csv")])
            .Rows.Single(row => row is { Problem: "wood", Solver: "-dot(g,y)/dot(g0,d)" });
        Assert.True(
            row is { N: 4, Solved: true, Status: "Converged", Iterations: > 0, Seconds: > 0 }
                && row.Method.Contains("strong-wolfe", StringComparison.Ordinal)
                && row.Settings.Contains("tol=1e-06", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Labels_stay_text_in_SVG_and_LaTeX()
    {
        using var scratch = new Scratch();
        var report = HostileReport();
        report.WriteFigures(scratch.Folder);
        report.WriteLatex(scratch["t.tex"]);
        var svg = XDocument.Load(scratch["profile-evaluations.svg"]);
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "script");
        Assert.Contains(svg.Descendants(), element => element.Value.StartsWith("<script>", StringComparison.Ordinal));
        Assert.Contains(@"\&''\textasciicircum{}\{$\beta$\}[U+4E2D]\_\%", File.ReadAllText(scratch["t.tex"]), StringComparison.Ordinal);
    }

    [ProgramFact("chromium")]
    public void In_a_browser_the_page_draws_its_figures_runs_nothing_and_fetches_nothing()
    {
        using var scratch = new Scratch();
        HostileReport().WriteHtml(scratch["r.html"]);

        // Without the page's own policy, only the escaping stands between a label and the browser.
        var page = File.ReadAllText(scratch["r.html"]);
        var unguarded = scratch.Write(
            "unguarded.html",
            page.Replace("Content-Security-Policy", "x", StringComparison.Ordinal)
                .Replace(
                    "</body>",
                    """
                    <script>onload = () => document.title += `|${performance.getEntriesByType('resource').length} requests|${document.scripts.length} script|`
                        + `${[...document.querySelectorAll('svg')].filter(svg => svg.getBBox().width > 500).length} figures|${document.querySelector('td').innerText.length} characters`;</script></body>
                    """,
                    StringComparison.Ordinal
                )
        );
        string[] flags =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        var dom = Cgf.Start([
                "chromium",
                .. flags,
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                $"--user-data-dir={scratch["profile"]}",
                "--dump-dom",
                new Uri(unguarded).AbsoluteUri,
            ])
            .Finish()
            .Out;
        Assert.Contains(
            $"<title>Solver comparison|0 requests|1 script|3 figures|{Hostile.Length} characters</title>",
            dom,
            StringComparison.Ordinal
        );
        Assert.DoesNotMatch(Reference(), page);
    }

    private static Report HostileReport() =>
        new([new ResultRow(Hostile, 2, Hostile, true, 1, 2, 2, 0, 0) { Seconds = 1 }, new ResultRow(Hostile, 2, "b", true, 3, 9, 9, 5, 0)]);

    [GeneratedRegex(@"\b(src|href)=|url\([^#]|@import")]
    private static partial Regex Reference();
}
