using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Proofs.Checking;

namespace CgFunctional.Tests.Regression.Proofs.Checking;

/// <summary>The checker believes nothing in a certificate.</summary>
public class CertificateTests
{
    private const string Wolfe =
        "\"steps\": \"wolfe\", \"functions\": \"smooth\", \"constants\": {\"c1\": 0.1, \"c2\": 0.9}, \"symbols\": []";

    [Theory]
    [InlineData("certificate-v1.json")]
    [InlineData("certificate-v1-convergence.json")]
    [InlineData("certificate-v2.json")]
    public void The_fixtures_are_valid(string name) => Assert.Equal(0, Cgf.Run("check", Paths.Fixture(name)).Exit);

    [Fact]
    public void Every_weight_square_fact_and_case_matters()
    {
        var count = Nodes(Stored()).Count();
        var altered = Enumerable
            .Range(0, count)
            .Select(index =>
            {
                var file = Stored();
                var node = Nodes(file).ElementAt(index);
                JsonNode? change = (node.Parent is JsonObject ? node.GetPropertyName() : "") switch
                {
                    "weight" or "square" => $"1.000001*({node})",
                    "if" => "dot(g,g) <= dot(d,d)",
                    "facts" => new JsonArray([.. node.AsArray().Skip(1).Select(fact => fact?.DeepClone())]),
                    "else" => node.Parent?["then"]?.DeepClone(),
                    _ => null,
                };
                if (change is null || JsonNode.DeepEquals(change, node))
                    return null;
                node.ReplaceWith(change);
                return file;
            })
            .OfType<JsonObject>()
            .ToList();
        Assert.InRange(altered.Count, 20, 200);
        Assert.All(altered, file => Assert.Equal(1, Check(file.ToJsonString()).Exit));
    }

    [Fact]
    public void Every_inequality_and_power_of_an_estimate_matters()
    {
        var text = File.ReadAllText(Paths.Fixture("certificate-v2.json"));
        var uses = Regex.Matches(text, "\"power\": \"[^\"]*\"");
        Assert.InRange(uses.Count, 10, 100);
        Assert.All(uses, use => Assert.Equal(1, Check(text.Remove(use.Index, use.Length).Insert(use.Index, "\"power\": \"7/5\"")).Exit));
    }

    [Fact]
    public void A_missing_proof_or_estimate_and_an_assumption_that_ends_runs_are_named()
    {
        var whole = Certificate.Load(Paths.Fixture("certificate-v2.json"));
        var estimates = whole.Estimates ?? [];
        var ending = whole.Theorem with { Assumptions = whole.Theorem.Assumptions.Add("sum(alpha) < 1e9") };
        Assert.Equal("It has 0 proofs for 1 obligations.", Checker.Fault(whole with { Proofs = [] }));
        Assert.Equal("It has 3 estimates for 4 goals.", Checker.Fault(whole with { Estimates = estimates[1..] }));
        Assert.Equal("The estimate of '1' does not hold.", Checker.Fault(whole with { Estimates = estimates.SetItem(0, new Estimate()) }));
        Assert.Equal("A theorem of convergence may not assume what could end every run.", Checker.Fault(whole with { Theorem = ending }));
    }

    [Fact]
    public void One_step_is_example_enough_only_in_version_1_and_for_a_lemma_that_singles_out_none()
    {
        var first = Certificate.Load(Paths.Fixture("certificate-v1.json"));
        Assert.Equal(1, first.StepsOfVersion1);
        Assert.Null((first with { Version = 2 }).StepsOfVersion1);
        Assert.Null((first with { Theorem = first.Theorem with { Statement = "k > 0" } }).StepsOfVersion1);
        Assert.Null((first with { Theorem = first.Theorem with { Statement = "prev(alpha) > 0" } }).StepsOfVersion1);
        Assert.Null(Certificate.Load(Paths.Fixture("certificate-v1-convergence.json")).StepsOfVersion1);
    }

    [Theory]
    [InlineData("statement", "\"dot(g,dnew) <= -(1 - 1/(2*mu))*dot(g,g)\"")]
    [InlineData("beta", "\"2*dprp\"")]
    [InlineData("direction", "\"-g - beta*y\"")]
    [InlineData("assumptions", "[]")]
    [InlineData("assumptions", "[\"mu > 1\", \"mu < 1\"]")]
    [InlineData("symbols", "[\"mu\", \"alpha\"]")]
    [InlineData("id", "\"prp+.descent\"")]
    [InlineData("convergence", "{\"pattern\": \"al-baali\", \"bound\": \"1\", \"descent\": \"1\"}")]
    public void A_certificate_does_not_prove_another_theorem(string field, string value)
    {
        var file = Stored();
        (file["theorem"]!["id"], file["theorem"]![field]) = ("custom", JsonNode.Parse(value));
        Assert.Equal(1, Check(file.ToJsonString()).Exit);
    }

    /// <summary>Each of these identities is true, and shows less than its lemma claims.</summary>
    [Theory]
    [InlineData("f^2 > 0", """{"claim": "f^2 > 0", "terms": [{"weight": "1", "facts": [], "square": "f"}]}""", "sign that it claims")]
    [InlineData("alpha < 0", """{"claim": "alpha < 0", "terms": [{"weight": "-1", "facts": ["alpha > 0"]}]}""", "not a positive number")]
    [InlineData("f > 0", """{"claim": "f > 0", "terms": [{"weight": "f", "facts": []}]}""", "not a positive number")]
    [InlineData("f > 0", """{"claim": "f > 0", "terms": [{"weight": "1", "facts": ["f > 0"]}]}""", "not known there")]
    [InlineData("f >= 0", """{"claim": "f >= 0", "times": ["0 <= 0"], "terms": []}""", "sign that it claims")]
    [InlineData("alpha == 0", """{"claim": "alpha == 0", "terms": [{"weight": "1", "facts": ["alpha < 0"]}]}""", "not known there")]
    [InlineData("0 == alpha", """{"claim": "0 == alpha", "terms": [{"weight": "1", "facts": ["alpha > 0"]}]}""", "sign that it claims")]
    [InlineData("f/f > 0", """{"claim": "f/f > 0", "terms": [{"weight": "1", "facts": []}]}""", "not shown to be defined")]
    [InlineData("sqrt(f) >= 0", "", "before its goal")]
    [InlineData("abs(f) == f", """{"claim": "abs(f) == f", "terms": []}""", "not shown to be defined")]
    [InlineData("dot(g,dnew) < 0", "", "before its goal")]
    public void A_forged_proof_is_rejected(string statement, string lemma, string cause)
    {
        var ran = Check(
            $$$"""
            {"format": "cgf-certificate", "version": 1, "invariants": [], "proofs": [{"lemmas": [{{{lemma}}}]}],
             "theorem": {"id": "custom", {{{Wolfe}}}, "assumptions": [], "statement": "{{{statement}}}", "beta": "prp"},
             "example": {"symbols": {}, "run": {"start": [1], "alphas": [0.5], "function": {"curvatures": [1], "ridges": []} } }}
            """
        );
        Assert.Equal(1, ran.Exit);
        Assert.Contains(cause, ran.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("version", "3", "version 3")]
    [InlineData("format", "\"cgf-counterexample\"", "not a certificate")]
    [InlineData("proofs", "[null]", "null")]
    [InlineData("theorem", "7", "$.theorem")]
    public void A_damaged_file_is_refused(string field, string value, string cause)
    {
        var file = Stored();
        file[field] = JsonNode.Parse(value);
        Check(file.ToJsonString()).AssertRefused(cause);
    }

    [Theory]
    [InlineData("\"L < 0\"", "prp", "{\"L\": -1}")]
    [InlineData("\"k <= 1\", \"dot(g,dnew) < 0\"", "prp", "{}")]
    [InlineData("\"f > prev(f)\", \"dot(g,dnew) < 0\"", "0", "{}")]
    public void An_empty_theorem_is_rejected_in_version_1_too(string assumptions, string beta, string symbols)
    {
        var ran = Check(
            $$$"""
            {"format": "cgf-certificate", "version": 1, "invariants": [], "proofs": [{"lemmas": []}],
             "theorem": {"id": "custom", {{{Wolfe}}}, "assumptions": [{{{assumptions}}}], "statement": "{{{(
                assumptions.Contains('L') ? "dot(g,dnew) < 0" : "alpha > 0"
            )}}}", "beta": "{{{beta}}}"},
             "example": {"symbols": {{{symbols}}}, "run": {"start": [1], "alphas": [0.5], "function": {"curvatures": [1], "ridges": []} } }}
            """
        );
        Assert.Equal(1, ran.Exit);
        Assert.Contains("Its example", ran.Out, StringComparison.Ordinal);
    }

    private static JsonObject Stored() => Assert.IsType<JsonObject>(JsonNode.Parse(File.ReadAllText(Paths.Fixture("certificate-v1.json"))));

    private static IEnumerable<JsonNode> Nodes(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => Nodes(member.Value)).Prepend(node),
            JsonArray items => items.SelectMany(Nodes).Prepend(node),
            _ => node is null ? [] : [node],
        };

    internal static Ran Check(string json)
    {
        using var scratch = new Scratch();
        return Cgf.Run("check", scratch.Write("edited.json", json));
    }
}
