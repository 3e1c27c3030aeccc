using System.Text.Json;
using System.Text.Json.Nodes;
using CgFunctional.Tests.Regression.Proofs.Checking;

namespace CgFunctional.Tests.Regression.Proofs;

public class ConvergenceTests
{
    private const string Sufficient = "dot(g,dnew) <= -dot(g,g)/2";
    private const string Own = "f <= f0 - 0.01*dot(s,s)";

    [PublicDataFact]
    public void The_published_theorems_are_proved_by_certificate_and_the_false_ones_are_not()
    {
        var theorems = JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Paths.PublicData("theorems.json"))) ?? [];
        Assert.Equal(18, theorems.Length);
        Assert.All(theorems, theorem =>
        {
            var isTrue = theorem.GetProperty("true").GetBoolean();
            var claim = ProveCommandTests.Prove([.. theorem.GetProperty("args").EnumerateArray().Select(argument => $"{argument}")]);
            Assert.Equal(isTrue ? "certificate" : "", $"{claim.GetProperty("by")}");
        });
    }

    /// <summary>Each change takes away one hypothesis, of the theorem or of its pattern, that the pattern needs.</summary>
    [Theory]
    [InlineData("slope-ratio", "steps=armijo|direction=-g + beta*d + 0*y|drop=beta <= dot(g,dnew)/dot(g0,d)|drop=0 <= beta", "dy", "wolfe")]
    [InlineData("dai-yuan", "steps=backtracking|drop=dot(dnew,dnew)", "fr", "wolfe", "--direction", "-dot(d,y)/dot(g0,g0)*g + beta*d")]
    [InlineData("al-baali", "assumptions|drop=dot(dnew,dnew)|drop=<= -", "fr", "strong-wolfe", "--assume", "c2 < 1/2")]
    [InlineData("gradient-related", "functions=smooth|steps=armijo|drop=7/8", "hz", "wolfe", "--functions", "convex")]
    [InlineData("gradient-related", "accept|drop=alpha*dot(d,d)|drop=f <= f0", "sd", "goldstein")]
    [InlineData("bounded", "assumptions|pattern=gradient-related", "dot(g,y)/dot(d,d)", "wolfe", "--assume", Sufficient)]
    [InlineData("contraction", "accept|steps=armijo|pattern=bounded|drop=alpha == 1|drop=0.01*", "zzl", "backtracking", "--accept", Own)]
    [InlineData(
        "descent-alone",
        "assumptions|functions=smooth|steps=wolfe|direction=-g + beta*d + 0*y",
        "dl",
        "strong-wolfe",
        "--functions",
        "convex",
        "--assume",
        "dot(g,dnew) < 0"
    )]
    [InlineData("property-star", "assumptions|beta=prp|steps=armijo|pattern=contraction", "prp+", "wolfe", "--assume", Sufficient)]
    public void Without_one_of_its_hypotheses_a_pattern_is_rejected(
        string pattern,
        string changes,
        string rule,
        string search,
        params string[] more
    )
    {
        using var scratch = new Scratch();
        var text = File.ReadAllText(
            $"{ProveCommandTests.Prove(["--beta", rule, "--line-search", search, "--convergence", "--out", scratch["p"], .. more]).GetProperty("certificate")}"
        );
        Assert.Contains($"\"pattern\": \"{pattern}\"", text, StringComparison.Ordinal);
        Assert.Equal(0, CertificateTests.Check(text).Exit);
        Assert.All(changes.Split('|'), change => Assert.Equal(1, CertificateTests.Check(Changed(text, change.Split('=', 2))).Exit));
    }

    [Fact]
    public void Gradient_related_directions_get_their_rates()
    {
        var claim = ProveCommandTests.Prove("--beta", "prp", "--line-search", "exact", "--functions", "convex", "--convergence");
        Assert.Equal("1", $"{claim.GetProperty("descentConstant")}");
        Assert.Contains("sqrt(L)/sqrt(m)", $"{claim.GetProperty("bound")}", StringComparison.Ordinal);
        Assert.Contains("The rate is linear", $"{claim.GetProperty("text")}", StringComparison.Ordinal);
    }

    [ProgramFact("pdflatex")]
    public void A_hybrids_theorem_and_lemmas_fit_two_pages()
    {
        using var scratch = new Scratch();
        const string Hybrid = "(dot(g,g) - max(0, norm(g)/norm(g0)*dot(g,g0)))/max(dot(g0,g0), dot(d,y))";
        var path =
            $"{ProveCommandTests.Prove("--beta", Hybrid, "--line-search", "wolfe", "--convergence", "--out", scratch["p"]).GetProperty("latex")}";
        Pdf.Compile(path);
        var log = Pdf.Compile(path);
        Assert.Matches(@"\([12] pages?,", log.ReplaceLineEndings(""));
        Assert.DoesNotMatch("undefined|Overfull", log);
        Assert.DoesNotMatch(@"<=|\$<\$=|x\[", File.ReadAllText(path));
    }

    /// <summary>A lemma is dropped together with its proof, so that all the others still check.</summary>
    private static string Changed(string text, string[] change)
    {
        var file = Assert.IsType<JsonObject>(JsonNode.Parse(text));
        var theorem = Assert.IsType<JsonObject>(file["theorem"]);
        var proofs = Assert.IsType<JsonArray>(file["proofs"]);
        List<string> lemmas = [.. $"{theorem["statement"]}".Split(" and ")];
        switch (change)
        {
            case ["drop", var part]:
                var index = lemmas.FindIndex(lemma => lemma.Contains(part, StringComparison.Ordinal));
                proofs.RemoveAt(proofs.Count - lemmas.Count + index);
                lemmas.RemoveAt(index);
                theorem["statement"] = string.Join(" and ", lemmas);
                break;
            case ["pattern", var other]:
                theorem["convergence"] = new JsonObject { ["pattern"] = other };
                break;
            case [var field, var value]:
                theorem[field] = value;
                break;
            case ["assumptions"]:
                theorem["assumptions"] = new JsonArray();
                break;
            default:
                theorem.Remove(change[0]);
                break;
        }

        return file.ToJsonString();
    }
}
