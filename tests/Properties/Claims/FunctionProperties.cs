using CgFunctional.Lab.Precision;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Claims;

public class FunctionProperties
{
    [Property(MaxTest = 2000)]
    public Property The_Lipschitz_constant_is_valid_and_convex_gradients_are_monotone() =>
        Prop.ForAll(RandomFunctions.Any(), Drawn.Arbitrary(draw => new TwoPoints(draw)), (f, points) =>
        {
            double[] x = [.. f.Start.Select((entry, i) => entry * points.Place[i])];
            double[] y = [.. x.Select((entry, i) => entry + points.Gap * f.Start[i] * points.Direction[i])];
            double[] gx = new double[x.Length];
            double[] gy = new double[x.Length];
            f.Objective.Evaluate(x, gx);
            f.Objective.Evaluate(y, gy);
            var p = Products.Of(gy, gx, [.. y.Zip(x, (a, b) => a - b)]);
            Assert.True(Math.Sqrt(p.YY) <= f.Lipschitz * Math.Sqrt(p.DD) * (1 + 1e-6));
            Assert.True(!f.IsConvex || p.DY > 0);
        });

    [Property(MaxTest = 300)]
    public Property The_printed_formula_is_the_function_with_its_gradient() => Prop.ForAll(RandomFunctions.Any(), f =>
        {
            double[] expected = new double[f.Start.Length];
            double[] actual = new double[f.Start.Length];
            var value = Formula.ParseProblem(f.Text, n: f.Start.Length).Objective.Evaluate(f.Start.AsSpan(), expected);
            var own = f.Objective.Evaluate(f.Start.AsSpan(), actual);
            return (
                Math.Abs(value - own) <= 1e-7 * Math.Abs(value)
                && expected.Zip(actual).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-7 * expected.Max(Math.Abs))
            ).When(double.IsFinite(value) && expected.All(double.IsFinite));
        });

    [Property(MaxTest = 20)]
    public Property Shrinking_ends_at_the_simplest_function_and_stays_convex() => Prop.ForAll(RandomFunctions.Convex(), f =>
        {
            while (RandomFunctions.Convex().Shrinker(f).FirstOrDefault() is { } simpler)
                Assert.True((f = simpler).IsConvex);
            Assert.Equal("(x[1]^2)/2", f.Text);
        });

    [Property]
    public Property A_chosen_spectrum_is_kept() =>
        Prop.ForAll(RandomFunctions.Quadratics([1, 7, 250]), f => f.Curvatures.SequenceEqual([1, 7, 250]) && f.Lipschitz == 250);

    [Property(MaxTest = 30)]
    public void High_precision_agrees_with_doubles_and_its_bounds_hold(Operands operands)
    {
        var a = operands.A;
        var b = operands.B;
        foreach (var op in Enum.GetValues<Op>().Where(op => op is > Op.Constant and < Op.And))
        {
            var ball = Ball.Apply(op, Ball.From(a), Ball.From(b));
            Assert.Equal(op.Apply(a, b, 0), ball.Approximation, 1e-11 * (1 + Math.Abs(ball.Approximation)));
            Assert.InRange(ball.Radius, 0, 1e-60);
        }

        // An identity can be neither true nor false within its bounds; a gap of 1e-50 is seen.
        Ball x = Ball.From(a);
        Ball sine = Ball.Apply(Op.Sin, x);
        Ball cosine = Ball.Apply(Op.Cos, x);
        Ball one = sine * sine + cosine * cosine;
        Ball[] zeros = [one - Ball.From(1), Ball.Apply(Op.Tan, Ball.Apply(Op.Atan, x)) - x, Ball.Apply(Op.Exp, Ball.Apply(Op.Log, x)) - x];
        Assert.All(zeros, zero => Assert.False(Ball.Apply(Op.Equal, zero, Ball.From(0)).IsFalse));
        Assert.All(zeros, zero => Assert.True(Ball.Apply(Op.Less, zero, Ball.From(1e-50)).IsTrue));
    }

    public sealed class Operands(Choices draw) : Drawn(draw)
    {
        public double A { get; } = draw.Number(0.1, 9);

        public double B { get; } = draw.Number(-3, 3);
    }

    /// <summary>A point and its neighbour, entry by entry in units of a function's start.</summary>
    private sealed class TwoPoints(Choices draw) : Drawn(draw)
    {
        private const int MostVariables = 8;

        public double[] Place { get; } = draw.Vector(MostVariables, -0.2, 1.2);

        public double[] Direction { get; } = draw.Vector(MostVariables);

        public double Gap { get; } = draw.Magnitude(1e-4, 1);
    }
}
