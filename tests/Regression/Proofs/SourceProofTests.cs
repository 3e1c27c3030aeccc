using System.Text.Json;

namespace CgFunctional.Tests.Regression.Proofs;

/// <summary>One run of <c>cgf prove --out</c> on the sources' claims, shared by the tests that read its files.</summary>
public sealed class SourceProofs : IDisposable
{
    private readonly Scratch scratch = new();

    public SourceProofs()
    {
        var ran = Cgf.Run("prove", "--solver", "none", "--time-limit", "200", "--json", "--out", scratch["proofs"]);
        Exit = ran.Exit;
        Claims = [.. ran.Json.GetProperty("claims").EnumerateArray()];
    }

    public int Exit { get; }

    public List<JsonElement> Claims { get; }

    public List<string> Files(string field) =>
        [
            .. Claims
                .Where(claim => claim.GetProperty("verdict").ToString() == "proved")
                .Select(claim => claim.GetProperty(field).ToString()),
        ];

    public void Dispose() => scratch.Dispose();
}

public class SourceProofTests(SourceProofs proofs) : IClassFixture<SourceProofs>
{
    [Fact]
    public void Every_true_claim_gets_a_valid_certificate_and_every_false_one_a_counterexample()
    {
        Assert.Equal((1, 30), (proofs.Exit, proofs.Claims.Count));
        foreach (var claim in proofs.Claims)
        {
            var id = claim.GetProperty("id").ToString();
            var isFalse = Claims.VerifyCommandTests.False.Contains(claim.GetProperty("id").ToString());
            Assert.Equal(
                (id, isFalse ? "refuted" : "proved", isFalse ? "" : "certificate"),
                (id, $"{claim.GetProperty("verdict")}", $"{claim.GetProperty("by")}")
            );
            Assert.Equal(
                isFalse ? 1 : 0,
                Cgf.Run(isFalse ? "replay" : "check", claim.GetProperty(isFalse ? "counterexample" : "certificate").ToString()).Exit
            );
        }
    }

    [ProgramFact("z3")]
    public void Z3_agrees_with_every_certificate() =>
        Assert.All(proofs.Files("smt"), path =>
            Assert.Equal(["unsat"], Cgf.Start(["z3", "-T:60", path]).Finish().Out.Trim().Split('\n').Distinct())
        );

    [ProgramFact("z3")]
    public void Z3_disagrees_with_a_false_claim() =>
        Assert.StartsWith(
            "sat",
            Cgf.Start([
                    "z3",
                    "-T:60",
                    $"{proofs.Claims.Single(claim => $"{claim.GetProperty("id")}" == "prp+.descent").GetProperty("smt")}",
                ])
                .Finish()
                .Out,
            StringComparison.Ordinal
        );

    [ProgramFact("pdflatex")]
    public void The_lemmas_compile()
    {
        using var scratch = new Scratch();
        var documents = proofs
            .Files("latex")
            .Select(path => File.ReadAllText(path).Split(["\\begin{document}", "\\end{document}"], StringSplitOptions.None))
            .ToList();
        Pdf.Compile(
            scratch.Write(
                "all.tex",
                $"{documents[0][0]}\\begin{{document}}{string.Concat(documents.Select(parts => parts[1]))}\\end{{document}}"
            )
        );
    }
}
