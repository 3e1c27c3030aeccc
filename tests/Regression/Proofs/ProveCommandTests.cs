using System.Text.Json;

namespace CgFunctional.Tests.Regression.Proofs;

public class ProveCommandTests
{
    [Theory]
    [InlineData("proved", "zdy1", "wolfe")]
    [InlineData("proved", "zdy2", "wolfe")]
    [InlineData("proved", "hzw", "wolfe")]
    [InlineData("proved", "dy", "wolfe")]
    [InlineData("proved", "zhu", "strong-wolfe")]
    [InlineData("proved", "fr", "strong-wolfe", "--assume", "c2 < 1/2")]
    [InlineData("open", "prp", "strong-wolfe")]
    [InlineData("open", "fr", "strong-wolfe", "--c2", "0.6")]
    [InlineData("open", "fr", "strong-wolfe", "--assume", "c2 < 0.6")]
    [InlineData("open", "dy", "armijo")]
    public void Convergence_is_proved_under_the_papers_conditions_only(string verdict, string rule, string search, params string[] more)
    {
        using var scratch = new Scratch();
        if (verdict == "open")
            more = [.. more, "--time-limit", "3"];
        var claim = Prove(["--beta", rule, "--line-search", search, "--convergence", "--out", scratch["p"], .. more]);
        Assert.Equal(verdict, claim.GetProperty("verdict").ToString());
        if (verdict == "proved")
            Assert.Contains("‖g‖ = 0", Cgf.Run("check", claim.GetProperty("certificate").ToString()).Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hz", "any", "7/8")]
    [InlineData("zdy2", "wolfe", "1 - 2/mu")]
    [InlineData("hzw", "any", "1 - 1/u")]
    [InlineData("dprp", "any", "1 - 1/mu")]
    [InlineData("vfr", "any", "1 - mu1/mu2")]
    [InlineData("dk+", "wolfe", "1/2")]
    [InlineData("dy", "strong-wolfe", "1/(1 + c2)")]
    [InlineData("fr", "strong-wolfe", "(1 - 2*c2)/(1 - c2)")]
    [InlineData("zzl", "any", "1")]
    public void A_sharp_constant_is_proved_and_one_overstated_by_a_millionth_is_not(string rule, string search, string constant)
    {
        string Verdict(string factor, params string[] more) =>
            Prove([
                    "--beta",
                    rule,
                    "--line-search",
                    search,
                    "--runs",
                    "20",
                    "--claim",
                    $"dot(g,dnew) <= -{factor}({constant})*dot(g,g)",
                    .. more,
                ])
                .GetProperty("verdict")
                .ToString();
        Assert.Equal("proved", Verdict(""));
        Assert.NotEqual("proved", Verdict("(1 + 1e-6)*", "--time-limit", "2"));
    }

    [Theory]
    [InlineData("proved", "mu > 1/4")]
    [InlineData("refuted", "mu > 0.2")]
    public void A_name_that_an_assumption_mentions_stays_a_symbol(string verdict, string range) =>
        Assert.Equal(
            verdict,
            Prove(
                    "--beta",
                    "hs - mu*dot(y,y)*dot(g,d)/dot(d,y)^2",
                    "--line-search",
                    "wolfe",
                    "--assume",
                    range,
                    "--claim",
                    "dot(g,dnew) < 0"
                )
                .GetProperty("verdict")
                .ToString()
        );

    [Theory]
    [InlineData("proved", "Assume dᵀy ≠ 0", "--beta", "hz", "--line-search", "any", "--claim", "dot(g,dnew) < 0")]
    [InlineData("proved", "by assumption", "--beta", "prp", "--assume", "dot(g,g0) <= 0", "--claim", "beta >= fr")]
    [InlineData(
        "proved",
        "m_ = 3",
        "--beta",
        "dy/m",
        "--param",
        "m=3",
        "--line-search",
        "wolfe",
        "--claim",
        "alpha*L*dot(d,d) > 0 and beta < dy"
    )]
    [InlineData(
        "proved",
        "induction hypothesis",
        "--beta",
        "fr",
        "--invariant",
        "dot(g0,d) >= -2*dot(g0,g0)",
        "--claim",
        "abs(dot(g,d)) <= 0.2*dot(g0,g0)"
    )]
    [InlineData("open", "not shown to be real", "--beta", "sqrt(prp*fr)", "--claim", "beta >= 0")]
    [InlineData("open", "outside the algebra", "--beta", "exp(-fr)", "--claim", "beta < 2")]
    [InlineData("open", "contradict", "--beta", "dy", "--assume", "dot(g0,d) > 0", "--claim", "beta < 0")]
    [InlineData("open", "--invariant", "--beta", "fr", "--claim", "k < 1000")]
    [InlineData("open", "cgf verify", "linear.krylov")]
    [InlineData("refuted", "any step with sufficient decrease", "--beta", "dy", "--line-search", "armijo", "--claim", "beta > 0")]
    public void The_answer_says_what_it_rests_on_or_what_to_try(string verdict, string words, params string[] arguments)
    {
        var claim = Prove([.. arguments, "--runs", "200"]);
        Assert.Equal(verdict, claim.GetProperty("verdict").ToString());
        Assert.Contains(words, claim.GetProperty("text").ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("not both", "--beta", "fr", "--convergence", "--claim", "beta > 0")]
    [InlineData("needs a rule", "--convergence")]
    [InlineData("expected a comparison", "--beta", "fr", "--claim", "beta > 0", "--assume", "c2")]
    [InlineData("Nothing here uses the parameter 'nu'", "--beta", "zdy2", "--claim", "beta > 0", "--assume", "nu > 2")]
    [InlineData("No values of mu", "--beta", "mu*fr", "--claim", "beta > 0", "--assume", "2 < mu < 1")]
    [InlineData("An invariant can speak only", "--beta", "fr", "--claim", "beta > 0", "--invariant", "dot(g,g0) > 0")]
    [InlineData("direction alone", "--direction", "-g", "--claim", "beta >= 0")]
    [InlineData("Unknown solver", "dy.descent", "--solver", "yices")]
    public void Bad_input_exits_2(string cause, params string[] arguments) => Cgf.Run(["prove", .. arguments]).AssertRefused(cause);

    [Fact]
    public void A_lambda_can_be_refuted_but_not_proved()
    {
        var rule = Rule.FromBeta(p => p.GG / p.DY);
        var options = new ProveOptions { Verify = new VerifyOptions { Runs = 200 } };
        Assert.Equal(ProofVerdict.Open, Claim.About(rule, LineSearch.Wolfe(), "beta > 0").Prove(options).Verdict);
        Assert.Equal(ProofVerdict.Refuted, Claim.About(rule, LineSearch.Wolfe(), "beta < 0").Prove(options).Verdict);
    }

    internal static JsonElement Prove(params string[] arguments)
    {
        string[] patience = arguments.Contains("--time-limit") ? [] : ["--time-limit", "200"];
        var ran = Cgf.Run(["prove", .. arguments, "--solver", "none", .. patience, "--json"]);
        Assert.Equal("", ran.Error);
        var claim = ran.Json.GetProperty("claims")[0];
        Assert.Equal(claim.GetProperty("verdict").ToString() == "proved" ? 0 : 1, ran.Exit);
        return claim;
    }
}
