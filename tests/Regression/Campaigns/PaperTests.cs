using CgFunctional.Lab.Studies;

namespace CgFunctional.Tests.Regression.Campaigns;

/// <summary>From methods as papers give them to what a paper needs.</summary>
public class PaperTests
{
    private static readonly string Methods = Path.Combine(Paths.Root, "samples", "data", "methods.ini");

    [Fact]
    public void Each_method_of_a_file_keeps_its_own_direction_and_search()
    {
        using var scratch = new Scratch();
        Assert.Equal(
            0,
            Cgf.Run(
                "bench",
                "--suite",
                "quick",
                "--n",
                "4",
                "--methods",
                Methods,
                "--beta",
                "zzl",
                "--name",
                "mine",
                "--out",
                scratch["r.csv"]
            ).Exit
        );
        var rows = Report.Load([scratch["r.csv"]]).Rows.ToLookup(row => row.Solver);
        Assert.Equal(rows["mine"].Select(row => row.Iterations), rows["Three-term PRP"].Select(row => row.Iterations));
        Assert.NotEqual(rows["mine"].Select(row => row.Iterations), rows["PRP+"].Select(row => row.Iterations));
        Assert.Contains("approximate-wolfe", rows["HZ"].First().Method, StringComparison.Ordinal);
        Cgf.Run("bench", "--methods", scratch.Write("m", "[a]\nbeta = fr\nserch = wolfe"), "--out", scratch["x.csv"])
            .AssertRefused("line 3");
    }

    [ProgramFact("pdflatex")]
    public void A_study_compiles_within_the_page_alone_and_as_a_section()
    {
        using var scratch = new Scratch();
        var ran = Cgf.Run(
            "study",
            "--beta",
            @"\frac{‖g_k‖^2}{d_{k-1}^T y_{k-1} + μ|g_k^T d_{k-1}|}",
            "--param",
            "μ=2",
            "--name",
            "Müller & 50%",
            "--methods",
            Methods,
            "--n",
            "4",
            "--runs",
            "40",
            "--out",
            scratch["s.html"],
            "--latex",
            scratch["s.tex"],
            "--svg",
            scratch["figures"]
        );
        Assert.Equal(0, ran.Exit);
        Assert.Contains("<mfrac>", File.ReadAllText(scratch["s.html"]), StringComparison.Ordinal);
        Assert.Contains("stroke-width:4", File.ReadAllText(scratch["figures/profile-evaluations.svg"]), StringComparison.Ordinal);
        Assert.Contains(@"\begin{theorem}", File.ReadAllText(scratch["s.tex"]), StringComparison.Ordinal);
        Assert.DoesNotContain("Overfull", Pdf.Compile(scratch["s.tex"]), StringComparison.Ordinal);
        Assert.DoesNotContain("Overfull", Pdf.Compile(Article(scratch, "s.tex")), StringComparison.Ordinal);
    }

    [ProgramFact("pdflatex")]
    public void The_tables_of_many_peers_fit_the_page()
    {
        using var scratch = new Scratch();
        Report.Load([Paths.Reference("peers-standard-1e-6.csv")]).WriteLatex(scratch["t.tex"]);
        Assert.DoesNotContain("Overfull", Pdf.Compile(Article(scratch, "t.tex")), StringComparison.Ordinal);
    }

    [Fact]
    public void An_interval_counts_a_family_once()
    {
        static IEnumerable<ResultRow> Pair(string problem, long cost) =>
            [new(problem, 1, "a", true, 1, 100, 0, 0, 0), new(problem, 1, "b", true, 1, cost, 0, 0, 0)];
        string[] others = ["BARD", "CLIFF", "HELIX", "WOODS", "YFITU", "KOWOSB"];
        Interval? Of(Func<int, string> name) =>
            new Report(
                [
                    .. Enumerable.Range(0, 16).SelectMany(i => Pair(name(i), 50)),
                    .. others.SelectMany((p, i) => Pair(p, i % 2 == 0 ? 90 : 130)),
                ],
                "a"
            ).IntervalOf("b", Cost.Evaluations);
        Assert.True(Of(i => $"DIXMAAN{(char)('A' + i)}")?.ShowsNoDifference);
        Assert.False(Of(i => $"{(char)('A' + i)}XMAAN")?.ShowsNoDifference);
    }

    [Theory]
    [InlineData("-dot(g,y)/dot(d,y)", "hs with the sign")]
    [InlineData("max(0, dot(g,y)/dot(d,y))", "hs with a floor added")]
    [InlineData("min(hs, dy)", "hs-dy with the floor under β removed")]
    [InlineData("0.3*fr + 0.7*hs", null)]
    public void A_near_relative_of_a_built_in_rule_is_noticed(string beta, string? words)
    {
        var said = Disguises.Relative(Formula.ParseRule(beta), new Random(1));
        Assert.True(words is null ? said is null : said?.Contains(words, StringComparison.Ordinal), said);
    }

    [Fact]
    public void Help_lists_only_what_a_command_accepts()
    {
        Assert.DoesNotContain("--memory", Cgf.Run("prove", "--help").Out, StringComparison.Ordinal);
        Assert.DoesNotContain("adaptive", Cgf.Run("verify", "--help").Out, StringComparison.Ordinal);
        Assert.Contains("--memory", Cgf.Run("minimize", "--help").Out, StringComparison.Ordinal);
    }

    private static string Article(Scratch scratch, string section) =>
        scratch.Write(
            "paper.tex",
            $@"\documentclass{{article}}\usepackage{{amsmath,amsthm,longtable}}\begin{{document}}\input{{{scratch[section]}}}\end{{document}}"
        );
}
