namespace CgFunctional.Tests.Regression.Minimizing.Directions;

public class BetaValueTests
{
    [Fact]
    public void The_sources_rules_match_their_reference_values()
    {
        var rows = Paths.ReferenceRows("beta-values.csv").ToList();
        Assert.Equal(18 * 6, rows.Count);
        foreach (var row in rows)
        {
            double[] Vector(int column) => [.. row[column].Split(' ').Select(Paths.Number)];
            var rule = Formula.ParseRule(row[0]);
            Assert.Equal(row[4].Number(), rule.Beta(Products.Of(Vector(3), Vector(1), Vector(2))), 1e-12 * Math.Abs(row[4].Number()));
        }
    }

    /// <summary>Worked by hand: g·g = 5, g·g0 = 2, g·d = −1, g·y = 3, g0·g0 = 4, g0·d = −6, d·d = 10, d·y = 5, y·y = 5, α = 2.</summary>
    [Theory]
    [InlineData("sd", -1, 0, 0)]
    [InlineData("hz+", -1, 1, 0)]
    [InlineData("dk+", -1, 0.8, 0)]
    [InlineData("dk-hz", -1, 0.8, 0)]
    [InlineData("dl", -1, 0.64, 0)]
    [InlineData("dl+", -1, 0.64, 0)]
    [InlineData("tas", -1, 0.75, 0)]
    [InlineData("hus", -1, 0.75, 0)]
    [InlineData("hs-dy", -1, 0.6, 0)]
    [InlineData("wyl", -1, 0.6909830056250525, 0)]
    [InlineData("rmil", -1, 0.3, 0)]
    [InlineData("rmil+", -1, 0.3, 0)]
    [InlineData("zzl", -1, 0.75, 0.25)]
    [InlineData("spectral", -4, 2.8, 0)]
    [InlineData("zhu", -7.0 / 12, -5.0 / 12, 0)]
    public void Further_rules_match_a_case_worked_by_hand(string name, double g, double d, double y)
    {
        var direction = Formula.ParseRule(name).Direction(Products.Of([1, 2], [2, 0], [-3, 1], alpha: 2));
        Assert.All([(g, direction.G), (d, direction.D), (y, direction.Y)], pair => Assert.Equal(pair.Item1, pair.Item2, 1e-14));
    }

    [Fact]
    public void Parameters_outside_their_papers_range_are_refused()
    {
        Assert.Equal("mu", Assert.Throws<ArgumentException>(() => Rules.Zdy2(2)).ParamName);
        Assert.Equal("mu2", Assert.Throws<ArgumentException>(() => Rules.Vfr(2, 1.5)).ParamName);
        Assert.Equal("u", Assert.Throws<ArgumentException>(() => Rules.Hzw(double.NaN)).ParamName);
        Assert.Equal("c2", Assert.Throws<ArgumentException>(() => LineSearch.Wolfe(0.5, 0.1)).ParamName);
    }
}
