using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;

namespace CgFunctional.Tests.Properties.Formulas;

public class NotationProperties
{
    [Property(MaxTest = 300)]
    public void What_is_printed_reads_back_with_the_same_meaning(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();

        // The last term shows which step is the new one.
        var formula = Parser.Parse($"{Number(random, 3)} + mu*dot(g,d)");
        var step = Products.Of(random.Vector(3), random.Vector(3), random.Vector(3), 0.7) with { F = -1, F0 = 2 };
        double Value(string text) => Formula.ParseRule(text, parameters: new Dictionary<string, double> { ["mu"] = 1.3 }).Beta(step);
        var plain = Notation.Plain.Write(formula);
        Assert.Equal(plain, Notation.Plain.Write(Parser.Parse(plain)));
        foreach (var printed in new[] { Notation.Latex.Write(formula), Notation.Unicode.Write(formula) })
        {
            Assert.True(
                Value(printed) is var read && (read.Equals(Value(plain)) || Math.Abs(read / Value(plain) - 1) < 1e-7),
                $"{plain} as {printed}"
            );
        }
    }

    private static string Number(Random random, int depth)
    {
        string Next() => Number(random, depth - 1);
        return (depth == 0 ? random.Next(2) : random.Next(12)) switch
        {
            0 => random.Pick(["2", "0.5", "1e-3", "mu", "alpha", "f", "f0", "hs", "fr"]),
            1 or 2 => $"dot({Vector(random, depth)}, {Vector(random, depth)})",
            3 => $"norm({Vector(random, depth)})",
            4 => $"abs({Next()})",
            5 => $"{random.Pick(["min", "max"])}({Next()}, {Next()})",
            6 => $"({Next()})^{random.Pick(["2", "3", "-1"])}",
            7 => $"(-{Next()})",
            8 => random.Next(2) == 0 ? $"sqrt(abs({Next()}))" : $"if({Next()} < 0.123, {Next()}, {Next()})",
            _ => $"({Next()} {random.Pick(["+", "-", "*", "/"])} {Next()})",
        };
    }

    private static string Vector(Random random, int depth) =>
        depth == 0 || random.Next(3) > 0
            ? random.Pick(["g", "g0", "d", "y", "s"])
            : $"({Vector(random, depth - 1)} {random.Pick(["+", "-"])} {Number(random, depth - 1)}*{Vector(random, depth - 1)})";
}
