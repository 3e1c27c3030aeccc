using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Studies;

/// <summary>Finds whether a rule is a built-in one written another way, by comparing their directions on random steps.</summary>
internal static class Disguises
{
    public const int Samples = 3000;

    public static Rule? Find(Rule rule, Random random) => rule.Context?.Lookback > 0 ? null : Among(Rules.All, rule, Cases(random));

    /// <summary>A sentence on a rule that is a built-in one but for the sign of β or a floor under it.</summary>
    public static string? Relative(Rule rule, Random random)
    {
        if (rule.Context?.Lookback > 0 || !rule.HasBeta)
            return null;
        var cases = Cases(random);
        var turned = new Rule("", null, "", p => -rule.Beta(p), (p, beta) => rule.Shape(p, beta));
        if (Among(Rules.All, turned, cases) is { } opposite)
            return $"It is {opposite} with the sign of β turned. Check the formula: that is a common slip.";
        if (WithoutFloor(rule).Select(bare => Among(Rules.All, bare, cases)).OfType<Rule>().FirstOrDefault() is { } parent)
            return $"It is {parent} with a floor added under β.";
        return Rules.All.FirstOrDefault(known => Among([known.Clamp(0, double.PositiveInfinity)], rule, cases) is not null) is { } floored
                ? $"It is {floored} with a floor of 0 added under β."
            : Rules.All.FirstOrDefault(known => Among([.. WithoutFloor(known)], rule, cases) is not null) is { } child
                ? $"It is {child} with the floor under β removed."
            : null;
    }

    /// <summary>Vectors of any lengths and angles, with d downhill.</summary>
    public static Products[] Cases(Random random) => [.. Enumerable.Range(0, Samples).Select(_ => Draw(random))];

    private static Rule? Among(IReadOnlyList<Rule> known, Rule rule, Products[] cases)
    {
        bool Matches(Rule other) => Array.TrueForAll(cases, p => Same(other.Direction(p), rule.Direction(p), p));
        return known.FirstOrDefault(Matches)
            ?? known.SelectMany(other => cases.Take(12).SelectMany(p => Fits(other, p, rule.Direction(p).D))).FirstOrDefault(Matches);
    }

    /// <summary>The rule with each max in its formula replaced by one of its operands, the longer first.</summary>
    private static IEnumerable<Rule> WithoutFloor(Rule rule) =>
        from formula in rule.Formula is null ? [] : new[] { Parser.Parse(rule.Formula) }
        from floor in formula.SelfAndDescendants().Where(node => node.IsCall("max")).Take(8)
        from kept in floor.Children.Where(child => child.AllNames().Any()).OrderByDescending(child => child.SelfAndDescendants().Count())
        let text = Notation.Plain.Write(formula.Rewrite(node => ReferenceEquals(node, floor) ? kept : null))
        select new RuleProgram(text, rule.DirectionFormula, Parameters.Of(rule.Parameters)).ToRule(
            text,
            text,
            rule.DirectionFormula,
            rule.Parameters
        );

    /// <summary>The lengths vary widely, since hybrids differ from their parents only in corners.</summary>
    private static Products Draw(Random random)
    {
        var scale = random.LogBetween(1e-4, 1e4);
        double[] Vector(double size) => [size * random.Normal(), size * random.Normal(), size * random.Normal()];
        double[] g0 = Vector(scale);
        double[] g = Vector(scale * random.LogBetween(0.01, 100));
        double[] d = Vector(scale * random.LogBetween(0.01, 100));
        d = Pure.Ground.Reductions.Dot(g0, d) < 0 ? d : [.. d.Select(entry => -entry)];
        var p = Products.Of(g, g0, d, random.LogBetween(1e-3, 1e3));
        var before = random.Normal() * p.Alpha * p.G0D;
        return p with { F0 = before, F = before + random.NextDouble() * p.Alpha * p.G0D, K = random.Next(1, 200), N = random.Next(3, 200) };
    }

    /// <summary>The two directions differ by a negligible part of their length.</summary>
    private static bool Same(Direction a, Direction b, in Products p)
    {
        double g = Math.Sqrt(p.GG);
        double d = Math.Sqrt(p.DD);
        double y = Math.Sqrt(p.YY);
        return Math.Abs(a.G - b.G) * g + Math.Abs(a.D - b.D) * d + Math.Abs(a.Y - b.Y) * y
            <= 1e-7 * (Math.Abs(a.G) * g + Math.Abs(a.D) * d + Math.Abs(a.Y) * y);
    }

    /// <summary>The rule with one parameter at a time bisected to give this coefficient of d. Each is monotone in its parameters.</summary>
    private static IEnumerable<Rule> Fits(Rule known, Products p, double target)
    {
        for (var i = 0; i < known.Parameters.Length && known.Rebuild is { } rebuild; i++)
        {
            Rule With(double value) => rebuild([.. known.Parameters.Select((parameter, j) => j == i ? value : parameter.Value)]);
            bool IsAbove(double value) => With(value).Direction(p).D > target;
            double low = 1e-8;
            double high = 1e8;
            if (IsAbove(low) == IsAbove(high))
                continue;
            for (var halving = 0; halving < 60; halving++)
            {
                var middle = Math.Sqrt(low * high);
                (low, high) = IsAbove(middle) == IsAbove(low) ? (middle, high) : (low, middle);
            }

            yield return With(Numbers.Parse(Numbers.Write(low, 9), "a fitted parameter"));
        }
    }
}
