namespace CgFunctional.Tests.Properties.Minimizing.Directions;

public class RuleProperties
{
    [Property(MaxTest = 200)]
    public void Each_displayed_formula_equals_its_code(StepProducts step)
    {
        var p = step.Products;
        Rule[] combined =
        [
            Rules.Prp.Clamp(-0.1, double.PositiveInfinity),
            Rules.Hs.Clamp(0, 1),
            Rules.Zdy2(3).Min(Rules.Dhs(2)),
            Rules.Zhu.Max(Rules.Fr),
            Rules.Hs.Blend(Rules.Dl(2), 0.25),
        ];
        foreach (var rule in Rules.All.Concat(combined).Append(Rules.Vfr(2, 3, 4)))
        {
            var parsed = Formula.ParseRule(
                $"({rule.Formula})",
                rule.DirectionFormula,
                rule.Parameters.ToDictionary(q => q.Name, q => q.Value)
            );
            var expected = rule.Direction(p);
            var actual = parsed.Direction(p);
            Assert.All([(rule.Beta(p), parsed.Beta(p)), (expected.G, actual.G), (expected.D, actual.D), (expected.Y, actual.Y)], pair =>
                Assert.True(Math.Abs(pair.Item1 - pair.Item2) <= 1e-9 * (1 + Math.Abs(pair.Item1)), $"{rule}: {pair}")
            );
        }
    }

    [Property]
    public void Combinators_act_on_beta(StepProducts step)
    {
        var p = step.Products;
        double hs = Rules.Hs.Beta(p);
        double dy = Rules.Dy.Beta(p);
        Assert.Equal(Rules.HsDy.Beta(p), Rules.Hs.Min(Rules.Dy).Max(Rules.Sd).Beta(p));
        Assert.Equal(Math.Clamp(hs, -0.5, 0.5), Rules.Hs.Clamp(-0.5, 0.5).Beta(p));
        Assert.Equal(0.75 * hs + 0.25 * dy, Rules.Hs.Blend(Rules.Dy, 0.25).Beta(p));
    }
}
