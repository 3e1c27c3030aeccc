using CgFunctional.Lab.Precision;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Support;

/// <summary>Doubles and functions in 80-digit ball arithmetic.</summary>
internal static class Exactly
{
    /// <summary>The binary value, where <see cref="Ball.From"/> takes the shortest decimal.</summary>
    public static Ball Of(double x) =>
        x != 0 && Math.ILogB(x) - 52 is var exponent
            ? Ball.From(Math.ScaleB(x, -exponent)) * Ball.Apply(Op.Power, Ball.From(2), Ball.From(exponent))
            : Ball.From(0);

    public static Ball Apply(Op op, Ball x, Ball y = default)
    {
        Ball one = Ball.From(1);
        Ball two = Ball.From(2);
        Ball Root(Ball square) => Ball.Apply(Op.Sqrt, square);
        return op switch
        {
            Op.ExpM1 => Apply(Op.Exp, x) - one,
            Op.LogP1 => Apply(Op.Log, one + x),
            Op.Log2 or Op.Log10 => Apply(Op.Log, x) / Apply(Op.Log, Ball.From(op == Op.Log2 ? 2 : 10)),
            Op.Sinh or Op.Cosh when Apply(Op.Exp, x) is var e => (op == Op.Sinh ? e - one / e : e + one / e) / two,
            Op.Asin => Apply(Op.Atan, x / Root(one - x * x)),
            Op.Acos => Apply(Op.Pi, x) / two - Apply(Op.Asin, x),
            Op.Asinh => Apply(Op.Log, x + Root(x * x + one)),
            Op.Acosh => Apply(Op.Log, x + Root(x * x - one)),
            Op.Atanh => Apply(Op.Log, (one + x) / (one - x)) / two,
            Op.Cbrt => Apply(Op.Power, x, one / Ball.From(3)),
            Op.Hypot => Root(x * x + y * y),
            Op.Erf => Erf(x),
            Op.Erfc => one - Erf(x),
            _ => Ball.Apply(op, x, y),
        };
    }

    /// <summary>Taylor's series, for |x| up to 6.</summary>
    private static Ball Erf(Ball x)
    {
        var sum = x;
        var term = x;
        for (var k = 1; k < 220; k++)
        {
            term = term * x * x / Ball.From(-k);
            sum += term / Ball.From(2 * k + 1);
        }

        return Ball.From(2) * sum / Apply(Op.Sqrt, Apply(Op.Pi, x));
    }
}
