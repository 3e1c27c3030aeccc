using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Precision;

/// <summary>
/// The functions of the formula language that the decimal library lacks, built from operations that carry their own error bounds.
/// </summary>
internal static class Elementary
{
    private const double Remainder = 1e-80;

    private static Ball One => Ball.From(1);

    private static Ball Two => Ball.From(2);

    public static Ball Apply(Op op, Ball a, Ball b) =>
        op switch
        {
            Op.Power => Power(a, b),
            Op.Sin => Sin(a),
            Op.Cos => Sin(a + Ball.Apply(Op.Pi, default) / Two),
            Op.Tan => Sin(a) / Apply(Op.Cos, a, b),
            Op.Atan => Atan(a),
            Op.Tanh => a.Approximation > 0
                ? Two / (One + Ball.Apply(Op.Exp, Ball.From(-2) * a)) - One
                : One - Two / (One + Ball.Apply(Op.Exp, Two * a)),
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };

    private static Ball Power(Ball a, Ball b)
    {
        if (!b.IsExactInteger || Math.Abs(b.Approximation) > 1000)
            return a is { IsFalse: true, Radius: 0 } && b.Approximation > 2 * b.Radius ? a : Ball.Apply(Op.Exp, b * Ball.Apply(Op.Log, a));
        var result = Enumerable.Repeat(a, (int)Math.Abs(b.Approximation)).Aggregate(One, (product, factor) => product * factor);
        return b.Approximation < 0 ? One / result : result;
    }

    /// <summary>Taylor's series on [−π, π], where 50 terms leave less than 1e-100.</summary>
    private static Ball Sin(Ball a)
    {
        if (!(Math.Abs(a.Approximation) < 1e12))
            return Ball.Undefined;
        var x = a - Ball.From(2 * Math.Round(a.Approximation / Math.Tau)) * Ball.Apply(Op.Pi, default);
        var sum = x;
        var term = x;
        for (var k = 1; k < 50; k++)
        {
            term = term * x * x / Ball.From(-2 * k * (2 * k + 1));
            sum += term;
        }

        return sum.Widen(Remainder);
    }

    /// <summary>Halves the angle four times, to below 0.1, and sums Gregory's series.</summary>
    private static Ball Atan(Ball x)
    {
        for (var i = 0; i < 4; i++)
            x /= One + Ball.Apply(Op.Sqrt, One + x * x);
        var sum = x;
        var power = x;
        for (var k = 1; k < 45; k++)
        {
            power = Ball.From(-1) * power * x * x;
            sum += power / Ball.From(2 * k + 1);
        }

        return Ball.From(16) * sum.Widen(Remainder);
    }
}
