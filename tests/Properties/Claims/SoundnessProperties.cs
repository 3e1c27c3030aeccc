namespace CgFunctional.Tests.Properties.Claims;

/// <summary>The checks can fail, and do not fail by rounding.</summary>
public class SoundnessProperties
{
    [Theory]
    [InlineData("-dy", "dot(g,dnew) < 0")]
    [InlineData("(dot(g,g) + dot(g,g0)^2/dot(g0,g0))/dot(d,y)", "0 <= beta <= dot(g,dnew)/dot(g0,d)")]
    [InlineData("(dot(g,y) + 2*dot(y,y)*dot(g,d)/dot(d,y))/dot(d,y)", "dot(g,dnew) <= -7/8*dot(g,g)")]
    [InlineData("dot(g,g)/dot(g0,g0)", "dot(g,dnew) <= -(1 - 1/1.1)*dot(g,g)")]
    [InlineData("(dot(g,y) - dot(y,y)*dot(g,d)/dot(d,y))/dot(d,y)", "dot(g,dnew) <= -7/8*dot(g,g)")]
    [InlineData("prp+", "beta > 0")]
    public void A_flipped_sign_or_a_dropped_term_is_refuted(string beta, string statement) =>
        AssertRefuted(
            Claim
                .About(Formula.ParseRule(beta), LineSearch.Wolfe(1e-4, 0.9), statement)
                .Verify(new VerifyOptions { Runs = 500, WantsOnlyTheVerdict = true })
        );

    [Property(MaxTest = 2)]
    public void A_constant_overstated_by_one_percent_is_refuted(DoNotSize<int> seed)
    {
        Claim[] overstated =
        [
            Claim.AboutAnyStep(Rules.Hz, "dot(g,dnew) <= -1.01*7/8*dot(g,g)"),
            Claim.AboutAnyStep(Rules.Hzw(), "dot(g,dnew) <= -1.01*(1 - 1/u)*dot(g,g)"),
            Claim.AboutAnyStep(Rules.Dprp(), "dot(g,dnew) <= -1.01*(1 - 1/mu)*dot(g,g)"),
            Claim.AboutAnyStep(Rules.Hzw(), "0 <= beta <= 0.99*fr"),
            Claim.About(Rules.Zdy2(), LineSearch.Wolfe(), "dot(g,dnew) <= -1.01*(1 - 2/mu)*dot(g,g)"),
            Claim.About(Rules.Fr, LineSearch.StrongWolfe(1e-4, 0.4), "dot(g,dnew) <= -1.01*(1 - 2*c2)/(1 - c2)*dot(g,g)"),
            Claim.About(Rules.Dy, LineSearch.Wolfe(), "alpha >= 1.01*(1 - c2)*abs(dot(g0,d))/(L*dot(d,d))"),
        ];
        Assert.All(overstated, claim => AssertRefuted(claim.Verify(new VerifyOptions { Seed = seed.Item, WantsOnlyTheVerdict = true })));
    }

    [Theory]
    [InlineData("zzl", "dot(g,dnew) == -dot(g,g)")]
    [InlineData("hs", "dot(dnew,y) == 0")]
    [InlineData("wyl", "beta >= 0")]
    [InlineData("fr", "(beta + 1e12) - 1e12 <= beta")]
    public void Rounding_alone_never_refutes(string beta, string statement) =>
        Assert.NotEqual(
            Verdict.Refuted,
            Claim.About(Formula.ParseRule(beta), LineSearch.Wolfe(), statement).Verify(new VerifyOptions { Runs = 300 }).Verdict
        );

    [Fact]
    public void My_rule_keeps_beta_nonnegative()
    {
        var rule = Rule.FromBeta(p => (p.GG - p.Q * p.GG0) / p.G0G0);
        var result = Claim.About(rule, LineSearch.StrongWolfe(), "beta >= 0").Verify();
        Assert.True(result.Verdict == Verdict.Held, result.ToString());
    }

    [Fact]
    public void A_lambda_is_refuted_too() =>
        AssertRefuted(Claim.About(Rule.FromBeta(p => p.GY / p.DD), LineSearch.StrongWolfe(), "beta >= 0").Verify());

    [Fact]
    public void Exact_steps_are_replayed_exactly()
    {
        var options = new VerifyOptions { Runs = 300 };
        AssertRefuted(Claim.About(Rules.Zhu, LineSearch.Exact(), "dot(g,dnew) <= -dot(g,g)/2").Verify(options));
        Assert.Equal(Verdict.Held, Claim.About(Rules.Prp, LineSearch.Exact(), "dot(g,dnew) <= -0.999*dot(g,g)").Verify(options).Verdict);
    }

    [Fact]
    public void Too_few_steps_are_inconclusive()
    {
        Assert.Equal(Verdict.Inconclusive, Claim.Named("dy.descent").Verify(new VerifyOptions { Runs = 1 }).Verdict);
        var undefined = Claim.AboutAnyStep(Formula.ParseRule("0/0"), "beta >= 0").Verify(new VerifyOptions { Runs = 300 });
        Assert.Equal((Verdict.Inconclusive, 0), (undefined.Verdict, undefined.StepsChecked));
    }

    /// <summary>The counterexample must also survive being written and read.</summary>
    private static void AssertRefuted(Verification result)
    {
        Assert.True(result is { Verdict: Verdict.Refuted, WorstMargin: <= 0 }, $"{result.Claim}: {result}");
        Assert.True(Counterexample.Parse(result.Counterexample?.ToJson() ?? "", "saved").Replay().Refutes);
    }
}
