using System.Text.Json;
using System.Text.Json.Nodes;

namespace CgFunctional.Tests.Regression.Claims;

public class SoundVerdictTests
{
    [Theory]
    [InlineData("dot(g,dnew) <= -0.9*dot(g,g)")]
    [InlineData("dot(g,dnew) + 0.9*dot(g,g) <= 0")]
    [InlineData("-dot(dnew,g)/norm(g)^2 >= 0.9")]
    public void The_observed_constant_is_the_true_one_however_the_claim_is_written(string statement)
    {
        var claim = Verify("--beta", "fr", "--direction", "-dot(d,y)/dot(g0,g0)*g + beta*d", "--line-search", "any", "--claim", statement);
        Assert.Equal((1, 0.9), (claim.GetProperty("observedConstant").GetDouble(), claim.GetProperty("claimedConstant").GetDouble()));
    }

    [Theory]
    [InlineData("dot(g,dnew) < 0")]
    [InlineData("dot(g,dnew) <= beta*dot(g0,d)/2")]
    public void A_claim_without_a_descent_constant_shows_none(string statement) =>
        Assert.False(Verify("--beta", "dy", "--claim", statement).TryGetProperty("observedConstant", out _));

    [Fact]
    public void A_margin_does_not_depend_on_the_side_that_a_term_is_on() =>
        Assert.Equal(
            Verify("--beta", "dy", "--claim", "dot(g,y) + 2*dot(g0,g0) >= -dot(g,g)").GetProperty("worstMargin").GetDouble(),
            Verify("--beta", "dy", "--claim", "dot(g,y) >= -dot(g,g) - 2*dot(g0,g0)").GetProperty("worstMargin").GetDouble(),
            1e-3
        );

    [Theory]
    [InlineData("dot(g,g) > 1e-40")]
    [InlineData("norm(s) < 1e20")]
    [InlineData("abs(f) < 1e30")]
    public void A_claim_that_fails_only_in_other_units_is_refuted(string statement) =>
        Assert.Equal("refuted", Verify("--beta", "dy", "--claim", statement).GetProperty("verdict").ToString());

    [Theory]
    [InlineData("smooth", "smooth functions with a minimum")]
    [InlineData("convex", "strongly convex functions")]
    public void Naming_the_minimum_does_not_narrow_the_class(string functions, string tried)
    {
        var claim = Verify(
            "--beta",
            "sd",
            "--line-search",
            "exact",
            "--functions",
            functions,
            "--claim",
            "f0 - f <= -0.6*dot(g0,s) or f < fmin"
        );
        Assert.Equal(("refuted", tried), ($"{claim.GetProperty("verdict")}", $"{claim.GetProperty("functions")}"));
    }

    [Fact]
    public void Steps_at_which_the_rule_is_undefined_are_counted_and_one_is_shown()
    {
        var ran = Cgf.Run("verify", "--beta", "sqrt(prp*fr)", "--claim", "beta >= 0", "--runs", "300");
        Assert.Equal(1, ran.Exit);
        Assert.Matches(@"(?s)beta = undefined.*inconclusive .* [\d,]{3,} more undefined", ran.Out);
    }

    [Fact]
    public void A_direction_alone_has_no_beta()
    {
        var rule = Formula.ParseRule(null, "-g + fr*d");
        Assert.Equal((null, double.NaN), (rule.Formula, rule.Beta(Products.Of([1], [2], [-2]))));
        Cgf.Run("verify", "--direction", "-g + fr*d", "--claim", "beta >= 0").AssertRefused("direction alone");
    }

    [Fact]
    public void The_verdict_says_what_Armijo_means() =>
        Assert.Contains(
            "any step with sufficient decrease",
            Cgf.Run("verify", "--beta", "fr", "--line-search", "armijo", "--claim", "beta > 0", "--runs", "100").Out,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("lipschitz", null, 1, "Refuted at step")]
    [InlineData("lipschitz", 0.9, 0, "interpolation conditions")]
    [InlineData("convexity", 1e9, 2, "convexity < lipschitz")]
    public void Replay_checks_the_interpolation_conditions_of_the_version_2_fixture(string field, double? factor, int exit, string message)
    {
        using var scratch = new Scratch();
        var file = JsonNode.Parse(File.ReadAllText(Paths.Fixture("counterexample-v2.json")))!;
        file["table"]![field] = (double)file["table"]![field]! * (factor ?? 1);
        var ran = Cgf.Run("replay", scratch.Write("edited.json", file.ToJsonString()));
        Assert.Equal(exit, ran.Exit);
        Assert.Contains(message, ran.Out + ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_has_a_function_that_passes_through_it()
    {
        var table = JsonNode.Parse(File.ReadAllText(Paths.Fixture("counterexample-v2.json")))!["table"]!;
        var example = Counterexample.Load(Paths.Fixture("counterexample-v2.json"));
        double[] x = [.. example.Function.Start];
        double[] gradient = new double[x.Length];
        for (var k = 0; k < 2; k++)
        {
            Assert.Equal(1, example.Function.Objective.Evaluate(x, gradient) / (double)table["values"]![k]!, 1e-6);
            x = [.. x.Select((entry, i) => entry - example.Alphas[0] * gradient[i])];
        }
    }

    private static JsonElement Verify(params string[] arguments) =>
        Cgf.Run(["verify", .. arguments, "--runs", "400", "--json"]).Json.GetProperty("claims")[0];
}
