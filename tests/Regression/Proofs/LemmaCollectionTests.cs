using System.Text.Json;

namespace CgFunctional.Tests.Regression.Proofs;

/// <summary>Claims in the style of the literature, each model-labelled true or false.</summary>
public class LemmaCollectionTests
{
    [PublicDataFact]
    public void Every_false_claim_is_refuted() =>
        Assert.All(Lemmas(areTrue: false), lemma =>
            Assert.Equal("refuted", Verdict(["prove", .. lemma, "--solver", "none", "--time-limit", "200"]))
        );

    [PublicDataFact]
    public void All_true_claims_but_one_are_proved_and_none_is_refuted() =>
        Assert.Equal(
            [KeyValuePair.Create("open", 1), KeyValuePair.Create("proved", 13)],
            Lemmas(areTrue: true)
                .CountBy(lemma => Verdict(["prove", .. lemma, "--solver", "none", "--time-limit", "200"]))
                .OrderBy(count => count.Key)
        );

    private static string Verdict(string[] arguments) =>
        Cgf.Run([.. arguments, "--json"]).Json.GetProperty("claims")[0].GetProperty("verdict").ToString();

    private static IEnumerable<string[]> Lemmas(bool areTrue) =>
        JsonSerializer
            .Deserialize<JsonElement[]>(File.ReadAllText(Paths.PublicData("lemmas.json")))!
            .Where(lemma => lemma.GetProperty("true").GetBoolean() == areTrue)
            .Select(lemma => lemma.GetProperty("args").Deserialize<string[]>()!);
}
