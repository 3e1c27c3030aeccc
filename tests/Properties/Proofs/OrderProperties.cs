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
    public void Signs_sizes_splits_and_evident_facts_are_true(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        Dictionary<string, double> values = new()
        {
            ["p"] = random.Between(0.1, 3),
            ["q"] = -random.Between(0.1, 3),
            ["u"] = random.Between(-3, 3),
            ["v"] = random.Pick([0, -1, 2.5]),
        };
        var orders = new Orders(Empty, Premises.Named("", "p > 0", "q < 0"), () => { });
        string Draw(int depth) =>
            depth == 0
                ? random.Pick(["p", "q", "u", "v", "2"])
                : string.Format(
                    null,
                    random.Pick([
                        "{0} + {1}",
                        "{0} - {1}",
                        "{0}*{1}",
                        "{0}/{1}",
                        "-{0}",
                        "abs({0})",
                        "max({0}, {1})",
                        "min({0}, {1})",
                        "{0}^2",
                        "sqrt(abs({0}))",
                    ]),
                    $"({Draw(depth - 1)})",
                    $"({Draw(random.Next(depth))})"
                );
        static Syntax Spelt(Syntax x) =>
            x.Rewrite(node => node.IsCall("pos") ? Trees.Call("max", Spelt(node.Children[0]), Trees.Zero) : null);
        double Value(Syntax x) => Arithmetic.Value(Spelt(x), values);
        double Size(Magnitude size) =>
            size.Factors.Values.Aggregate(1.0, (product, f) => product * Math.Pow(Math.Abs(Value(f.Atom)), f.Power.ToDouble()));
        var formula = Parser.Parse(Draw(3));
        formula = random.Next(2) == 0 ? formula : Orders.Pos(formula);
        if (!formula.SelfAndDescendants().All(node => double.IsFinite(Value(node))))
            return;
        var (value, term) = (Value(formula), orders.Size(formula));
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
            Assert.All(
                orders.Splits(term, key),
                parts => Assert.True(parts.Sum(part => double.IsNaN(Size(part)) ? 0 : Size(part)) >= (1 - 1e-9) * Math.Abs(value))
            );
            Assert.All(orders.Evident(atom), fact => Assert.True(Size(fact.Small) <= (1 + 1e-9) * Size(fact.Large)));
        }
    }
}
