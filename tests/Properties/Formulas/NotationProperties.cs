using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;

namespace CgFunctional.Tests.Properties.Formulas;

public class NotationProperties
{
    [Property(MaxTest = 300)]
    public void What_is_printed_reads_back_with_the_same_meaning(RuleText text, StepProducts products)
    {
        // The last term shows which step is the new one.
        var formula = Parser.Parse($"{text.Beta} + mu*dot(g,d)");
        var step = products.Products with { F = -1, F0 = 2 };
        double Value(string beta) => Formula.ParseRule(beta, parameters: new Dictionary<string, double> { ["mu"] = 1.3 }).Beta(step);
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

    /// <summary>A formula for β. It shrinks to any of its own terms.</summary>
    public sealed class RuleText(Choices draw) : Drawn(draw)
    {
        public string Beta { get; } = draw.Part(part => Number(part, depth: 3));

        private static string Number(Choices draw, int depth)
        {
            string Next() => draw.Part(part => Number(part, depth - 1));
            string NextVector() => draw.Part(part => Vector(part, depth));
            return draw.Whole(0, depth == 0 ? 1 : 11) switch
            {
                0 => draw.Pick(["2", "0.5", "1e-3", "mu", "alpha", "f", "f0", "hs", "fr"]),
                1 or 2 => $"dot({NextVector()}, {NextVector()})",
                3 => $"norm({NextVector()})",
                4 => $"abs({Next()})",
                5 => $"{draw.Pick(["min", "max"])}({Next()}, {Next()})",
                6 => $"({Next()})^{draw.Pick(["2", "3", "-1"])}",
                7 => $"(-{Next()})",
                8 => draw.OneIn(2) ? $"if({Next()} < 0.123, {Next()}, {Next()})" : $"sqrt(abs({Next()}))",
                _ => $"({Next()} {draw.Pick(["+", "-", "*", "/"])} {Next()})",
            };
        }

        private static string Vector(Choices draw, int depth)
        {
            string Next() => draw.Part(part => Vector(part, depth - 1));
            return draw.OneIn(3) && depth > 0
                ? $"({Next()} {draw.Pick(["+", "-"])} {draw.Part(part => Number(part, depth - 1))}*{Next()})"
                : draw.Pick(["g", "g0", "d", "y", "s"]);
        }
    }
}
