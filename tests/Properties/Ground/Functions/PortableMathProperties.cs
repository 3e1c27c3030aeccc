using CgFunctional.Lab.Precision;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Ground.Functions;

public class PortableMathProperties
{
    private static readonly (Op Op, Func<double, double> Platform, double Least, double Most, double Ulps)[] Functions =
    [
        (Op.Exp, Math.Exp, -300, 300, 1),
        (Op.Log, Math.Log, 0, 1e9, 1),
        (Op.Sin, Math.Sin, -1e11, 1e11, 1),
        (Op.Cos, Math.Cos, -1e11, 1e11, 1),
        (Op.Tan, Math.Tan, -1e11, 1e11, 1),
        (Op.Atan, Math.Atan, -99, 99, 1),
        (Op.Asin, Math.Asin, -1, 1, 1),
        (Op.Acos, Math.Acos, -1, 1, 1),
        (Op.Sinh, Math.Sinh, -99, 99, 1),
        (Op.Cosh, Math.Cosh, -99, 99, 1),
        (Op.Tanh, Math.Tanh, -30, 30, 1),
        (Op.Asinh, Math.Asinh, -99, 99, 1),
        (Op.Acosh, Math.Acosh, 1, 99, 1),
        (Op.Atanh, Math.Atanh, -1, 1, 1),
        (Op.Log2, Math.Log2, 0, 99, 1),
        (Op.Log10, Math.Log10, 0, 99, 1),
        (Op.Cbrt, Math.Cbrt, 0, 99, 1),
        (Op.ExpM1, PortableMath.ExpM1, -60, 60, 1),
        (Op.LogP1, PortableMath.LogP1, -1, 99, 1),
        (Op.Erf, PortableMath.Erf, -6, 6, 4),
        (Op.Erfc, PortableMath.Erfc, -6, 6, 8),
    ];

    private static readonly double[] Edges =
    [
        .. from size in new[]
        {
            0,
            double.Epsilon,
            1e-310,
            1e-20,
            0.5,
            1,
            2,
            3,
            709.7,
            710.4,
            745,
            746,
            1e22,
            1e300,
            double.MaxValue,
            double.PositiveInfinity,
            double.NaN,
        }
        from sign in new[] { 1, -1 }
        select sign * size,
    ];

    /// <summary>25 arguments for each function, on average.</summary>
    [Property(MaxTest = 525)]
    public void Each_function_is_within_its_bound(Evaluation call) =>
        AssertNear(Exactly.Apply(call.Op, Exactly.Of(call.X)), call.Op.Apply(call.X, 0, 0), call.Ulps);

    [Property(MaxTest = 25)]
    public void A_power_is_within_its_bound(Power power) =>
        AssertNear(Exactly.Apply(Op.Power, Exactly.Of(power.A), Exactly.Of(power.B)), PortableMath.Pow(power.A, power.B), 1);

    [Property(MaxTest = 25)]
    public void Log_gamma_is_that_of_the_factorials_and_half_factorials(HalfInteger argument)
    {
        var x = argument.X;
        var product = double.IsInteger(x) ? Ball.From(1) : Ball.Apply(Op.Sqrt, Ball.Apply(Op.Pi, default));
        for (var factor = x - 1; factor > 0; factor--)
            product *= Ball.From(factor);
        AssertNear(Ball.Apply(Op.Log, product), PortableMath.LogGamma(x), 2);
        AssertNear(product, PortableMath.Gamma(x), 2);
    }

    [Fact]
    public void Zeros_subnormals_huge_angles_and_infinities_go_as_in_the_platform()
    {
        static void AssertSame(double expected, double actual, string call) =>
            Assert.True(
                double.IsNaN(expected)
                    ? double.IsNaN(actual)
                    : Int128.Abs((Int128)BitConverter.DoubleToInt64Bits(expected) - BitConverter.DoubleToInt64Bits(actual)) <= 3,
                $"{call} is {actual}, not {expected}"
            );
        foreach (var x in Edges)
        {
            foreach (var (op, platform, _, _, _) in Functions[..^4])
                AssertSame(platform(x), op.Apply(x, 0, 0), $"{op}({x})");
            foreach (var y in Edges)
            {
                AssertSame(Math.Pow(x, y), PortableMath.Pow(x, y), $"Pow({x}, {y})");
                AssertSame(Math.Atan2(x, y), PortableMath.Atan2(x, y), $"Atan2({x}, {y})");
            }
        }
    }

    [Property(MaxTest = 30)]
    public void A_lane_has_the_bits_of_a_single_number(Lanes lanes)
    {
        var x = lanes.X;
        var machine = new LaneMachine(128);
        machine.Reserve(2);
        foreach (var (op, _, _, _, _) in Functions)
        {
            x.CopyTo(machine.Values(0, x.Length));
            machine.Forward([default, new Node(op, 0, -1, -1, 0, 0, true)], 1, x.Length);
            Assert.Equal(x.Select(value => op.Apply(value, 0, 0)), machine.Values(1, x.Length).ToArray());
        }
    }

    private static void AssertNear(Ball exact, double value, double ulps) =>
        Assert.InRange(Math.Abs((Exactly.Of(value) - exact).Approximation), 0, ulps * Math.ScaleB(1, Math.ILogB(exact.Approximation) - 52));

    /// <summary>An argument anywhere in a function's range, or very near where the range meets 0.</summary>
    public sealed class Evaluation : Drawn
    {
        public Evaluation(Choices draw)
            : base(draw)
        {
            (Op, _, var least, var most, Ulps) = draw.Pick(Functions);
            var anchor = Math.Max(least, 0);
            X = anchor + (draw.Number(least, most) - anchor) * Math.Pow(10, -draw.Pick([0, 0, 1, 2, 6, 11]));
        }

        public string Function => $"{Op}";

        public double X { get; }

        public double Ulps { get; }

        internal Op Op { get; }
    }

    public sealed class Power(Choices draw) : Drawn(draw)
    {
        public double A { get; } = draw.Magnitude(0.125, 8);

        public double B { get; } = draw.Number(-200, 200);
    }

    public sealed class HalfInteger(Choices draw) : Drawn(draw)
    {
        public double X { get; } = draw.Whole(5, 299) / 2.0;
    }

    public sealed class Lanes(Choices draw) : Drawn(draw)
    {
        public double[] X { get; } = draw.List(1, 128, lane => lane.OneIn(30) ? lane.Pick(Edges) : lane.Number(-0.1, 4.9));
    }
}
