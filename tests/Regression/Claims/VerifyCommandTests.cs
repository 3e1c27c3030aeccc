using System.Text.Json.Nodes;

namespace CgFunctional.Tests.Regression.Claims;

public class VerifyCommandTests
{
    internal static readonly string[] False =
    [
        "zdy2.any-search",
        "fr.descent-bounds-as-printed",
        "prp+.descent",
        "zhu.sufficient-descent",
        "zhu.decrease",
        "zhu.linear-rate",
    ];

    [Fact]
    public void Every_claim_is_tried_and_the_true_ones_hold()
    {
        var ran = Cgf.Run("verify", "--seed", "2", "--runs", "300", "--json");
        var claims = ran.Json.GetProperty("claims").EnumerateArray().ToList();
        Assert.Equal((1, 37), (ran.Exit, claims.Count));
        Assert.All(claims.Where(claim => !False.Contains($"{claim.GetProperty("id")}")), claim =>
            Assert.Equal("held", $"{claim.GetProperty("verdict")}")
        );
    }

    /// <summary>The tests of proofs run the same hunts with seed 1.</summary>
    [Fact]
    public void Every_false_claim_is_refuted_and_its_counterexample_replays()
    {
        using var scratch = new Scratch();
        var ran = Cgf.Run(["verify", .. False, "--seed", "2", "--json", "--out", scratch["found"]]);
        var claims = ran.Json.GetProperty("claims").EnumerateArray().ToList();
        Assert.Equal((1, False.Length), (ran.Exit, claims.Count));
        foreach (var claim in claims)
        {
            var id = claim.GetProperty("id").ToString();
            Assert.Equal((id, "refuted"), (id, claim.GetProperty("verdict").ToString()));
            Assert.Equal(1, Cgf.Run("replay", claim.GetProperty("counterexample").ToString()).Exit);
            if (False.Take(4).Contains(id))
            {
                Assert.True(
                    Counterexample.Load(claim.GetProperty("counterexample").ToString())
                        is { Alphas.Count: <= 2, Function.Start.Length: <= 2 }
                );
            }
        }
    }

    [Fact]
    public void The_same_seed_gives_the_same_output_on_any_threads()
    {
        string[] arguments =
        [
            "verify",
            "zhu.sufficient-descent",
            "zhu.descent",
            "zhu.decrease",
            "linear.krylov",
            "--runs",
            "200",
            "--seed",
            "7",
        ];
        Assert.Equal(Cgf.Run([.. arguments, "--threads", "1"]), Cgf.Spawn([.. arguments, "--threads", "3"]));
    }

    [Fact]
    public void A_typed_claim_is_refuted_or_holds()
    {
        Assert.Equal(1, Cgf.Run("verify", "--beta", "dot(g,y)/dot(d,d)", "--line-search", "strong-wolfe", "--claim", "beta >= 0").Exit);
        var held = Cgf.Run(
            "verify",
            "--beta",
            "zdy2",
            "--param",
            "mu=4",
            "--line-search",
            "wolfe",
            "--claim",
            "dot(g,dnew) <= -(1 - 2/mu)*dot(g,g)",
            "--runs",
            "1000",
            "--json"
        );
        var claim = held.Json.GetProperty("claims")[0];
        Assert.Equal((0, 0.5), (held.Exit, claim.GetProperty("claimedConstant").GetDouble()));
        Assert.InRange(claim.GetProperty("observedConstant").GetDouble(), 0.5, 0.51);
    }

    [Theory]
    [InlineData("hs-dy", 0)]
    [InlineData("prp", 1)]
    public void A_built_in_claim_can_be_tried_on_another_rule(string rule, int exit) =>
        Assert.Equal(exit, Cgf.Run("verify", "--beta", rule, "--claim", "dy.descent", "--runs", "300").Exit);

    /// <summary>Counterexamples worked in exact fractions, which the replay must agree with.</summary>
    [Theory]
    [InlineData("zhu", "dot(g,dnew) <= -5/8*dot(g,g)", "[1, 9]", "[9, 1]", 0.2, "-63.2195122 <= -64.8,")]
    [InlineData("prp+", "dot(g,dnew) < 0", "[1]", "[1]", 1.05, "0.000125 < 0,")]
    [InlineData("fr", "dot(g,dnew)/dot(dnew,dnew) <= -8/9", "[1, 9]", "[9, 1]", 0.2, "-0.6097560976 <= -0.8888888889,")]
    public void Replay_agrees_with_exact_fractions(
        string name,
        string statement,
        string curvatures,
        string start,
        double alpha,
        string expected
    )
    {
        var file = Stored();
        var rule = Formula.ParseRule(name);
        file["claim"]!["statement"] = statement;
        file["rule"]!["beta"] = rule.Formula;
        file["rule"]!["direction"] = rule.DirectionFormula;
        file["hypothesis"]!["c2"] = 0.1;
        (file["function"]!["curvatures"], file["start"], file["alphas"]) = (
            JsonNode.Parse(curvatures),
            JsonNode.Parse(start),
            new JsonArray(alpha)
        );
        Assert.Contains(expected, Counterexample.Parse(file.ToJsonString(), name).Replay().Conclusion, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("alphas", "[0.4]", 1, "Refuted at step 1")]
    [InlineData("alphas", "[0.39999999999999997]", 0, "not shown to meet the hypothesis")]
    [InlineData("alphas", "[1.5]", 0, "does not fail")]
    [InlineData("alphas", "[]", 2, "alphas")]
    [InlineData("start", "[1, 2]", 2, "curvatures")]
    [InlineData("start", "\"one\"", 2, "$.start")]
    [InlineData("rule", "null", 2, "$.rule")]
    [InlineData("version", "4", 2, "version 4")]
    public void Replay_believes_nothing_in_the_version_1_fixture(string field, string value, int exit, string message)
    {
        using var scratch = new Scratch();
        var file = Stored();
        file[field] = JsonNode.Parse(value);
        var ran = Cgf.Run("replay", scratch.Write("edited.json", file.ToJsonString()));
        Assert.Equal(exit, ran.Exit);
        Assert.Contains(message, ran.Out + ran.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("'zhu.descent'", "zhu.decent")]
    [InlineData("needs a claim", "--beta", "fr")]
    [InlineData("needs a rule", "--claim", "beta > 0")]
    [InlineData("expected a comparison", "--beta", "fr", "--claim", "beta")]
    [InlineData("column 1: this is a vector", "--beta", "fr", "--claim", "dnew < 0")]
    [InlineData("bare rule", "--beta", "fr", "--claim", "beta > 0", "--restart", "powell")]
    [InlineData("interpolated", "--beta", "fr", "--claim", "beta > 0", "--line-search", "adaptive")]
    public void Bad_input_exits_2(string cause, params string[] arguments) => Cgf.Run(["verify", .. arguments]).AssertRefused(cause);

    private static JsonObject Stored() =>
        Assert.IsType<JsonObject>(JsonNode.Parse(File.ReadAllText(Paths.Fixture("counterexample-v1.json"))));
}
