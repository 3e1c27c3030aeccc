using CgFunctional.Pure;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Regression.Minimizing.Directions;

/// <summary>Making, naming, combining and configuring rules.</summary>
public class RuleTests
{
    private static readonly Products Step = Products.Of([1, 2], [2, 0], [-3, 1], alpha: 2);

    [Fact]
    public void The_manual_lists_every_rule_with_its_formulas_defaults_and_source()
    {
        var rows = File.ReadLines(Path.Combine(Paths.Root, "docs", "rules.md"))
            .SkipWhile(line => !line.StartsWith("| `", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|'));
        Assert.Equal(rows, Rules.All.Select(Row));
        Assert.Equal(rows, Rules.All.Select(rule => Row(rule.Rebuild?.Invoke([.. rule.Parameters.Select(p => p.Value)]) ?? rule)));

        static string Row(Rule rule)
        {
            var direction = rule.DirectionFormula is null ? "" : $", with the direction `{rule.DirectionFormula}`";
            var defaults = string.Join(' ', rule.Parameters.Select(p => FormattableString.Invariant($"{p.Name}={p.Value}")));
            return $"| `{rule.Name}` | `{rule.Formula}`{direction} | {defaults} | {rule.Source} |";
        }
    }

    [Fact]
    public void A_rule_has_the_search_that_its_theory_allows()
    {
        var bySearch = Rules.All.ToLookup(rule => $"{rule.DefaultSearch}", rule => rule.Name);
        Assert.Equal(["hz", "hz+", "dk+", "dk-hz", "dk-cap"], bySearch["approximate-wolfe (c1=0.1 c2=0.9)"]);
        Assert.Equal(["zhu"], bySearch["strong-wolfe (c1=0.04 c2=0.6)"]);
        Assert.Equal(Rules.All.Length - 6, bySearch["strong-wolfe (c1=0.0001 c2=0.1)"].Count());
    }

    /// <summary>The prover assumes the range, so it must be just what the constructor allows.</summary>
    [Fact]
    public void A_rules_stated_range_is_the_one_that_is_enforced()
    {
        double[] values = [-1, 0, 0.5, 1, 1.5, 2, 2.5];
        foreach (var rule in Rules.All.Where(rule => !rule.Parameters.IsEmpty))
        {
            foreach (var (changed, value) in rule.Parameters.SelectMany(parameter => values.Select(value => (parameter, value))))
            {
                var given = rule.Parameters.ToDictionary(p => p.Name, p => p == changed ? value : p.Value);
                var isInRange = Lab.Formulas.Arithmetic.Value(Lab.Formulas.Parser.Parse(rule.Range ?? ""), given) == 1;
                var rebuilt = Assert.IsType<Rule>(rule.Rebuild?.Invoke([.. given.Values]));
                Assert.Equal(given.Values, rebuilt.Parameters.Select(p => p.Value));
                Assert.Equal(isInRange, rebuilt.Fault is null);
                Assert.True(isInRange || given.ContainsKey(rebuilt.Fault?.Parameter ?? ""));
            }
        }
    }

    [Fact]
    public void A_wrong_argument_is_named()
    {
        var readsTheSearch = Formula.ParseRule("c2*fr");
        Refusal.Of(() => Rules.Dl(double.PositiveInfinity), "t", "t must be a finite number above 0, but is Infinity.");
        Refusal.Of(() => Rules.Vfr(mu1: 0, mu2: 0, mu3: 0), "mu1", "above 0");
        Refusal.Of(() => Rules.Vfr(mu1: 1, mu2: 1, mu3: 0), "mu2", "above 1");
        Refusal.Of(() => Rule.FromBeta(null!), "beta", "null");
        Refusal.Of(() => Rule.FromBeta(_ => 0, " "), "name", "whitespace");
        Refusal.Of(() => Rule.FromDirection(null!), "direction", "null");
        Refusal.Of(() => Rule.FromDirection(_ => default, " "), "name", "whitespace");
        Refusal.Of(() => Rules.Fr.Clamp(2, 1), "least", "not in order");
        Refusal.Of(() => Rules.Fr.Blend(Rules.Dy, -0.1), "weight", "from 0 to 1");
        Refusal.Of(() => Rules.Fr.Blend(Rules.Dy, 1.1), "weight", "from 0 to 1");
        Refusal.Of(() => Rules.Fr.Min(null!), "other", "null");
        Refusal.Of(() => readsTheSearch.Clamp(0, 1), "rule", "cannot be combined");
        Refusal.Of(() => readsTheSearch.Min(Rules.Fr), "rule", "cannot be combined");
        Refusal.Of(() => Rules.Fr.Max(readsTheSearch), "rule", "cannot be combined");
    }

    [Fact]
    public void A_combination_is_named_by_its_parts_and_writes_out_their_parameters()
    {
        static (string, string?) Shown(Rule rule) => (rule.Name, rule.Formula);
        const string Dl = "hs - (2)*dot(g,s)/dot(d,y)";
        Assert.Equal(("min(dl [t=2], sd)", $"min({Dl}, 0)"), Shown(Rules.Dl(2).Min(Rules.Sd)));
        Assert.Equal(("(1 - 1)*(sd) + 1*(dl [t=2])", $"(1 - 1)*(0) + 1*({Dl})"), Shown(Rules.Sd.Blend(Rules.Dl(2), 1)));
        Assert.Equal(("clamp(sd, 1, 1)", "max(min(0, 1), 1)"), Shown(Rules.Sd.Clamp(1, 1)));
        Assert.Equal(("clamp(sd, -Infinity, 1)", "min(0, 1)"), Shown(Rules.Sd.Clamp(double.NegativeInfinity, 1)));
        Assert.Equal("vfr [mu1=1 mu2=1.1 mu3=1]", $"{Rules.Vfr()}");
    }

    [Fact]
    public void A_combination_keeps_the_first_rules_direction_and_search()
    {
        var combined = Rules.Zhu.Blend(Rules.Fr, 0);
        Assert.Equal(Rules.Zhu.Direction(Step), combined.Direction(Step));
        Assert.Equal(
            (Rules.Zhu.DirectionFormula, Rules.Zhu.DefaultSearch, ""),
            (combined.DirectionFormula, combined.DefaultSearch, combined.Source)
        );
    }

    [Fact]
    public void A_lambda_has_no_formula_and_neither_has_a_combination_with_one()
    {
        var lambda = Rule.FromBeta(p => p.GG);
        Assert.All([lambda, lambda.Clamp(0, 1), lambda.Max(Rules.Fr), Rules.Zhu.Max(lambda)], rule =>
            Assert.Equal((null, null, "", true, true), (rule.Formula, rule.DirectionFormula, rule.Source, rule.IsLambda, rule.HasBeta))
        );
        var directionAlone = Formula.ParseRule(null, "-g + fr*d");
        Assert.Equal((false, false), (directionAlone.IsLambda, directionAlone.HasBeta));
        Assert.Equal((false, true), (Rules.Fr.IsLambda, Rules.Fr.HasBeta));
    }

    [Fact]
    public void The_beta_of_a_whole_direction_is_its_coefficient_of_d()
    {
        var rule = Rule.FromDirection(p => new Direction(-2, p.GG, 3));
        Assert.Equal(("custom", "", 5), (rule.Name, rule.Source, rule.Beta(Step)));
        Assert.Equal(new Direction(-2, 1, 3), rule.Clamp(0, 1).Direction(Step));
    }

    [Fact]
    public void A_new_name_changes_nothing_else() => Assert.All([Rules.Zhu, Rules.Dl(2)], rule =>
        {
            var renamed = rule.Called("mine");
            Assert.Equal(("mine", rule.Range, rule.DirectionFormula), (renamed.Name, renamed.Range, renamed.DirectionFormula));
            Assert.Equal((rule.Parameters, rule.DefaultSearch), (renamed.Parameters, renamed.DefaultSearch));
        });

    [Theory]
    [InlineData("tas", 2, 2, 0, 0)]
    [InlineData("tas", 2, 0, 2, 2)]
    [InlineData("tas", 2, 3, -1, 2)]
    [InlineData("rmil+", 2, 0, 2, 2)]
    [InlineData("rmil+", 2, 2, 1, 1)]
    [InlineData("rmil+", 2, 3, -1, 0)]
    public void A_rules_test_includes_its_edges(string name, double gg, double gg0, double gy, double beta)
    {
        var step = new Products
        {
            GG = gg,
            GG0 = gg0,
            GY = gy,
            G0G0 = 1,
            DD = 1,
        };
        Assert.Equal(beta, Rules.All.Single(rule => rule.Name == name).Beta(step));
    }

    /// <summary>HZ's β is about −4e12 here, and the floor is −1/(‖d‖·min(0.01, ‖g0‖)).</summary>
    [Theory]
    [InlineData(1, -50)]
    [InlineData(1e-6, -500)]
    public void HZ_plus_has_a_floor(double g0g0, double floor) =>
        Assert.Equal(
            floor,
            Rules.HzPlus.Beta(
                new Products
                {
                    YY = 2,
                    GD = 1,
                    DY = 1e-6,
                    DD = 4,
                    G0G0 = g0g0,
                }
            ),
            1e-9
        );

    [Fact]
    public void The_catalogue_finds_a_rule_in_any_case_and_configures_it_within_its_range()
    {
        Assert.Same(Rules.Fr, RuleCatalogue.Find("FR").Case);
        Assert.Same(Rules.Ywh, RuleCatalogue.Find("VHS").Case);
        Assert.Null(RuleCatalogue.Find("none").Case);
        Assert.Same(Rules.Fr, RuleCatalogue.Configure(Rules.Fr, _ => 3).Case);
        Assert.Equal("zdy2 [mu=3]", $"{RuleCatalogue.Configure(Rules.Zdy2(), _ => 3).Case}");
        Assert.Equal("mu must be a finite number above 2, but is 1.", $"{RuleCatalogue.Configure(Rules.Zdy2(), _ => 1).Case}");
        Refusal.Of(() => RuleCatalogue.Configure(null!, _ => 3), "rule", "null");
        Refusal.Of(() => RuleCatalogue.Configure(Rules.Fr, null!), "value", "null");
    }

    [Fact]
    public void A_past_steps_vectors_are_numbered_as_formulas_read_them()
    {
        var step = new PastStep(G0: [1], D: [2], Y: [3], 0, 0, 0);
        Assert.Equal([1, 2, 3], Enumerable.Range(0, PastStep.Vectors).Select(index => step[index][0]));
    }
}
