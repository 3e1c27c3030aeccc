using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Tests.Properties.Proofs;

/// <summary>The rules of estimating hold of numbers.</summary>
public class OrderProperties
{
    private static readonly Theorem Empty = new(
        "",
        StepKind.Any,
        FunctionClass.Smooth,
        ImmutableSortedDictionary<string, double>.Empty,
        [],
        [],
        "0 < 1"
    );

    [Property(MaxTest = 3000)]
    public void Signs_sizes_splits_and_evident_facts_are_true(FormulaOnNumbers drawn)
    {
        var values = drawn.Values;
        var orders = new Orders(Empty, Premises.Named("", "p > 0", "q < 0"), () => { });
        static Syntax Spelt(Syntax x) =>
            x.Rewrite(node => node.IsCall("pos") ? Trees.Call("max", Spelt(node.Children[0]), Trees.Zero) : null);
        double Value(Syntax x) => Arithmetic.Value(Spelt(x), values);
        double Size(Magnitude size) =>
            size.Factors.Values.Aggregate(1.0, (product, f) => product * Math.Pow(Math.Abs(Value(f.Atom)), f.Power.ToDouble()));
        var formula = Parser.Parse(drawn.Text);
        if (drawn.IsPositivePart)
            formula = Orders.Pos(formula);
        if (!formula.SelfAndDescendants().All(node => double.IsFinite(Value(node))))
            return;
        var value = Value(formula);
        var term = orders.Size(formula);
        Assert.True(
            orders
                .SignsOf(formula)
                .HasFlag(
                    value > 0 ? Signs.Positive
                    : value < 0 ? Signs.Negative
                    : Signs.Zero
                )
        );
        if (value == 0)
            return;
        Assert.Equal(1, Size(term) / Math.Abs(value), 1e-9);
        foreach (var (key, (atom, _)) in term.Factors)
        {
            Assert.All(orders.Splits(term, key), parts =>
                Assert.True(parts.Sum(part => double.IsNaN(Size(part)) ? 0 : Size(part)) >= (1 - 1e-9) * Math.Abs(value))
            );
            Assert.All(orders.Evident(atom), fact => Assert.True(Size(fact.Small) <= (1 + 1e-9) * Size(fact.Large)));
        }
    }

    public sealed class FormulaOnNumbers(Choices draw) : Drawn(draw)
    {
        public string Text { get; } = draw.Part(part => Term(part, depth: 3));

        public bool IsPositivePart { get; } = draw.OneIn(2);

        public Dictionary<string, double> Values { get; } =
            new()
            {
                ["p"] = draw.Number(0.1, 3),
                ["q"] = -draw.Number(0.1, 3),
                ["u"] = draw.Number(-3, 3),
                ["v"] = draw.Pick([-1, 0, 2.5]),
            };

        private static string Term(Choices draw, int depth)
        {
            string Next() => $"({draw.Part(part => Term(part, depth - 1))})";
            return draw.Whole(0, depth == 0 ? 0 : 10) switch
            {
                0 => draw.Pick(["p", "q", "u", "v", "2"]),
                1 => $"{Next()} + {Next()}",
                2 => $"{Next()} - {Next()}",
                3 => $"{Next()}*{Next()}",
                4 => $"{Next()}/{Next()}",
                5 => $"-{Next()}",
                6 => $"abs({Next()})",
                7 => $"max({Next()}, {Next()})",
                8 => $"min({Next()}, {Next()})",
                9 => $"{Next()}^2",
                _ => $"sqrt(abs({Next()}))",
            };
        }
    }
}
