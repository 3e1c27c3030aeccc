using System.Globalization;

namespace CgFunctional.Tests.Regression.Formulas;

public class GrammarTests
{
    [Theory]
    [InlineData("-x^2", -9)]
    [InlineData("2^x^2", 512)]
    [InlineData("2**-x", 0.125)]
    [InlineData("12/x/2 - 1 - 1", 0)]
    [InlineData("(-2)^x", -8)]
    [InlineData("1e-1*x + .7", 1)]
    [InlineData("if(1 < x <= 3, 5, 6) + if(x < 0 or x != 3, 1, 0)", 5)]
    [InlineData("MIN(x, 7, 2) + Max(X, 1)", 5)]
    [InlineData("ln(exp(x)) + cos(pi)", 2)]
    [InlineData("sum(i=1..4, i*x) + sum(i=3..2, x)", 30)]
    [InlineData("（x − 1）² × 2 · ３\u00A0÷ 4", 6)]
    public void Formulas_mean_what_they_say_in_every_locale(string text, double expected)
    {
        var usual = CultureInfo.CurrentCulture;
        foreach (var culture in new[] { "de-DE", "tr-TR", "" })
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Assert.Equal(expected, Formula.ParseProblem(text, "x=3.0").Objective.Evaluate([3], new double[1]), 1e-14);
        }

        CultureInfo.CurrentCulture = usual;
    }

    [Theory]
    [InlineData("dot(g,y) + d", "column 12: this is a vector")]
    [InlineData("dot(g, 2)", "column 8: this is a number")]
    [InlineData("dot(g, y + 1)", "column 12: this is a number")]
    [InlineData("dot(g*d, y)", "column 7: this is a vector")]
    [InlineData("dot(g,y)/mu", "column 10: unknown name 'mu'")]
    [InlineData("dot(g,dnew)", "column 7: dnew")]
    [InlineData("nrom(g)", "Did you mean 'norm'?")]
    [InlineData("dot(g)", "takes 2 arguments")]
    [InlineData("fr 2 3", "a product needs '*'")]
    [InlineData("zdy3", "Did you mean 'zdy1'?")]
    public void A_wrong_rule_is_refused_at_its_column(string text, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<InputException>(() => Formula.ParseRule(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_nest_of_chained_comparisons_is_compiled_once()
    {
        var nest = Enumerable.Range(0, 90).Aggregate("x", (inner, _) => $"(0 < {inner} < 2)");
        Assert.Equal(1, Formula.ParseProblem(nest).Objective.Evaluate([1], new double[1]));
    }

    [Fact]
    public void A_rules_name_works_as_a_direction()
    {
        var p = Products.Of([1, 2], [2, 3], [-3, 1]);
        Assert.Same(Rules.Zzl, Formula.ParseRule(null, "zzl"));
        Assert.Equal(Rules.Zzl.Direction(p) with { D = Rules.Fr.Beta(p) }, Formula.ParseRule("fr", "zzl").Direction(p));
    }

    [Fact]
    public void A_rules_name_works_inside_a_formula()
    {
        var p = Products.Of([1, 2], [2, 3], [-3, 1]);
        Assert.Equal(
            Math.Min(Rules.PrpPlus.Beta(p), 1) + Rules.Zdy2(3).Beta(p),
            Formula.ParseRule("min(prp+, 1) + zdy2", null, new Dictionary<string, double> { ["mu"] = 3 }).Beta(p),
            1e-14
        );
        Assert.Same(Rules.FrPrp, Formula.ParseRule("FR-PRP"));
        Assert.Equal(Rules.Fr.Beta(p) - Rules.Prp.Beta(p), Formula.ParseRule("fr - prp").Beta(p), 1e-14);
    }
}
