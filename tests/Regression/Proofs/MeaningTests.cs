namespace CgFunctional.Tests.Regression.Proofs;

/// <summary>A verdict is about what was asked, and is never of an empty statement.</summary>
public class MeaningTests
{
    private static readonly string[] Doubling =
    [
        "--let",
        "a0=fr+hs",
        .. Enumerable.Range(1, 8).SelectMany(i => new[] { "--let", $"a{i}=a{i - 1}*a{i - 1}" }),
        "--beta",
        "a8",
        "--claim",
        "beta >= 0",
    ];

    [Theory]
    [InlineData("No run was found", "100*prev(fr)", "--assume", "f > prev(f)", "--convergence")]
    [InlineData("No run was found", "if(k > 1, 100, 0)", "--assume", "k <= 1", "--convergence")]
    [InlineData("No run was found", "dy", "--assume", "k*k < 1e6", "--convergence")]
    [InlineData("near a minimum", "dy", "--assume", "norm(g) > 1e-9", "--convergence")]
    [InlineData("may end every run", "dy", "--assume", "sum(1) < 1000", "--convergence")]
    [InlineData("No run was found", "if(k > 1, fr/prev(beta)^2, 0)", "--claim", "beta >= 0")]
    [InlineData("its own premises", "prp", "--claim", "dot(g0,d) < 0")]
    [InlineData("its own premises", "prp", "--claim", "-2*dot(s,g0) >= 0")]
    public void An_empty_statement_is_open(string reason, string rule, params string[] more)
    {
        var claim = ProveCommandTests.Prove(["--beta", rule, "--line-search", "wolfe", "--runs", "50", .. more]);
        Assert.Equal("open", $"{claim.GetProperty("verdict")}");
        Assert.Contains(reason, $"{claim.GetProperty("text")}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "proved",
        "fr",
        "strong-wolfe",
        @"g_k^T d_k \le \frac{2\sigma-1}{1-\sigma} \lVert g_k \rVert^2",
        "--assume",
        @"0 < \sigma < 1/2"
    )]
    [InlineData("refuted", "cd", "strong-wolfe", @"g_k^T d_k \le -\sigma\lVert g_k \rVert^2/2", "--assume", @"1/2 < \sigma < 1")]
    [InlineData("proved", "dy", "wolfe", "f <= f0 + δ*alpha*dot(g0,d) and dot(d,y) >= (σ - 1)*dot(g0,d)", "--assume", "0 < δ < σ < 1")]
    [InlineData("refuted", "dy", "wolfe", "dot(d,y) >= (sigma - 1)*dot(g0,d)", "--param", "sigma=0.01")]
    [InlineData("refuted", "delta*fr", "wolfe", "beta <= c1*fr", "--assume", "0 < delta < 1")]
    [InlineData("refuted", "c2*fr", "strong-wolfe", "beta > c2*fr", "--param", "c2=0.9")]
    [InlineData("refuted", "c2*fr", "any", "beta > c2*fr", "--param", "c2=5")]
    [InlineData("refuted", "c2*fr", "strong-wolfe", "abs(dot(g,d)) <= -0.1*dot(g0,d)", "--param", "c2=0.9")]
    [InlineData("proved", "sd", "backtracking", "f < f0", "--c1", "0.4", "--c2", "0.3")]
    [InlineData("proved", @"\min\{\beta^{HS}_k, \beta^{DY}_k\}", "wolfe", "beta <= dy")]
    public void A_name_has_one_value_and_a_papers_letters_mean_its_search(
        string verdict,
        string rule,
        string search,
        string claim,
        params string[] more
    ) =>
        Assert.Equal(
            verdict,
            $"{ProveCommandTests.Prove(["--beta", rule, "--line-search", search, "--claim", claim, "--runs", "200", .. more]).GetProperty("verdict")}"
        );

    [Fact]
    public void The_reading_of_a_letter_and_the_length_of_the_example_are_printed()
    {
        var ran = Cgf.Run("prove", "--beta", "dy", "--line-search", "wolfe", "--claim", "dot(d,y) >= (sigma - 1)*dot(g0,d)");
        Assert.Contains("The name σ reads: c2", ran.Out, StringComparison.Ordinal);
        Assert.Contains("for at least 4 steps", ran.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void The_hunt_gives_a_name_one_value_too() =>
        Assert.Equal(1, Cgf.Run("verify", "--beta", "c2*fr", "--param", "c2=0.9", "--claim", "beta > c2*fr", "--runs", "50").Exit);

    [Theory]
    [InlineData("c2 = 0.9 contradicts", "--beta", "fr", "--c2", "0.9", "--assume", "c2 < 1/2")]
    [InlineData("t = 50 contradicts", "--beta", "dl", "--param", "t=50", "--assume", "0 < t < 1")]
    [InlineData("a name has one value", "--beta", "c2*fr", "--param", "c2=0.9", "--c2", "0.5")]
    public void A_value_is_never_dropped(string cause, params string[] arguments) =>
        Cgf.Run(["prove", "--convergence", .. arguments]).AssertRefused(cause);

    [Fact]
    public void Too_short_a_time_is_given_as_the_reason() =>
        Assert.StartsWith(
            "Time ran out",
            $"{Claim.ProveConvergence(Rules.HzPlus, LineSearch.Wolfe(), new() { TimeLimit = TimeSpan.FromMilliseconds(1) }).Text}",
            StringComparison.Ordinal
        );

    [Fact]
    public void Huge_formulas_end_open() =>
        Assert.All(
            [
                ["--beta", "fr", "--claim", "((((((3^16)^16)^16)^16)^16)^16)^16*0 + beta > 0"],
                Doubling,
            ],
            arguments =>
                Assert.Equal(
                    "open",
                    $"{Cgf.Spawn(["prove", .. arguments, "--time-limit", "1", "--json"]).Json.GetProperty("claims")[0].GetProperty("verdict")}"
                )
        );

    [ProgramFact("sh")]
    public void Termination_ends_a_proof_of_a_huge_formula()
    {
        var process = Cgf.Start([.. Cgf.CommandLine, "prove", .. Doubling, "--time-limit", "86400"]);
        process.StandardOutput.ReadLine();
        Cgf.Start(["sh", "-c", $"kill -TERM {process.Id}"]).Finish();
        Assert.Contains("Interrupted", process.Finish().Error, StringComparison.Ordinal);
    }
}
