using CgFunctional.Lab.Files;

namespace CgFunctional.Tests.Regression.Applications;

public class ApplicationTests
{
    private const string ThreeTerm = "-F + dot(F,y)/dot(F0,F0)*d - dot(F,d)/dot(F0,F0)*y";

    [PublicDataFact]
    public void A_photograph_is_restored_as_well_as_in_the_reference()
    {
        var rows = Bench("--suite", Paths.PublicData("images/ascent.png"), "--beta", "prp+");
        Assert.All(rows.Zip([33.1, 29.6, 26.3], (row, reference) => row.Psnr - reference), gap => Assert.InRange(gap, -0.3, 0.3));
        Assert.Equal(3, rows.Count);
    }

    [Fact]
    public void The_pasted_three_term_rule_solves_the_monotone_suite()
    {
        var rows = Bench("--suite", "monotone", "--n", "1000", "--direction", ThreeTerm);
        Assert.InRange(rows.Count(row => row.Solved), 45, 50);
    }

    [Fact]
    public void A_rule_can_name_either_convention_for_y()
    {
        var toPoint = Calls("dot(F,y)/dot(d,y)");
        var toTrial = Calls("dot(F,gtrial-F0)/dot(d,gtrial-F0)");
        Assert.NotEqual(toPoint, toTrial);

        static int Calls(string beta) => Bench("--suite", "monotone", "--n", "20", "--beta", beta).Sum(row => (int)row.Iterations);
    }

    [Fact]
    public void Spikes_are_recovered() =>
        Assert.All(Bench("--suite", "signals", "--n", "1024", "--beta", "default"), row =>
            Assert.True(row is { Solved: true, MeanSquaredError: < 1e-3 })
        );

    [Fact]
    public void Convergence_on_equations_is_proved_for_the_three_term_rule_and_not_for_an_ascent()
    {
        Assert.Equal(0, Cgf.Run("prove", "--direction", ThreeTerm, "--line-search", "projection", "--convergence").Exit);
        Assert.Equal(1, Cgf.Run("prove", "--direction", "F", "--line-search", "projection", "--convergence", "--time-limit", "3").Exit);
    }

    [Fact]
    public void A_colour_picture_gives_a_page_with_its_restoration()
    {
        using var scratch = new Scratch();
        var picture = new Picture(40, 30, 3, [.. Enumerable.Range(0, 3600).Select(k => (byte)(20 + k / 3 % 40 * (1 + k % 3) + k / 120))]);
        File.WriteAllBytes(scratch["ramp.png"], picture.ToPng());
        var ran = Cgf.Run(
            "bench",
            "--suite",
            scratch["ramp.png"],
            "--noise",
            "0.4",
            "--beta",
            "hz",
            "--out",
            scratch["r.csv"],
            "--report",
            scratch["r.html"]
        );
        Assert.Equal(0, ran.Exit);
        Assert.InRange(Report.Load([scratch["r.csv"]]).Rows.Single().Psnr, 35, 99);
        Assert.Contains("data:image/png", File.ReadAllText(scratch["r.html"]), StringComparison.Ordinal);
        Cgf.Run("bench", "--suite", scratch.Write("text.png", "no picture"), "--beta", "hz", "--out", scratch["t.csv"])
            .AssertRefused("text.png");
    }

    [Fact]
    public void The_version_2_results_open_whole() =>
        Assert.Equal(32.878872177958264, Report.Load([Paths.Fixture("results-v2.csv")]).Rows.Single(row => row.Solver == "prp+").Psnr);

    [Fact]
    public void The_version_3_counterexample_replays()
    {
        var ran = Cgf.Run("replay", Paths.Fixture("counterexample-v3.json"));
        Assert.Equal(1, ran.Exit);
        Assert.Contains("Refuted at step 5", ran.Out, StringComparison.Ordinal);
    }

    private static List<ResultRow> Bench(params string[] arguments)
    {
        using var scratch = new Scratch();
        Assert.Equal(0, Cgf.Run(["bench", .. arguments, "--out", scratch["r.csv"]]).Exit);
        return [.. Report.Load([scratch["r.csv"]]).Rows];
    }
}
