using System.Collections.Immutable;
using System.Numerics;
using static CgFunctional.Pure.Ground.LaneFunctions;

namespace CgFunctional.Pure.Ground;

/// <summary>A few functions to several bits beyond a double, from which the others follow with one rounding.</summary>
internal static class Extended
{
    private static readonly DoubleDouble TwoThirds = (DoubleDouble)2 / 3;
    private static readonly DoubleDouble TwoFifths = (DoubleDouble)2 / 5;
    private static readonly DoubleDouble MinusSixth = (DoubleDouble)(-1) / 6;

    public static DoubleDouble RightAngle => new(HalfPi, HalfPiRest);

    /// <summary>eˣ = 2^Exponent·(1 + Excess), for |x| below 800.</summary>
    public static (int Exponent, DoubleDouble Excess) ExpParts(DoubleDouble x)
    {
        var k = Math.Round(x.High * (1 / Ln2));
        var r = new DoubleDouble(Math.FusedMultiplyAdd(k, -Ln2, x.High)) + (x.Low - k * Ln2Rest);
        var square = r * r;
        return ((int)k, r + (new DoubleDouble(square.High / 2, square.Low / 2) + square.High * r.High * ExpTail(new Scalar(r.High)).Value));
    }

    public static double Exp(DoubleDouble x, DoubleDouble factor)
    {
        if (!(Math.Abs(x.High) < 800))
            return factor.High * (x.High < 0 ? 0 : x.High * double.PositiveInfinity);
        var (exponent, excess) = ExpParts(x);
        return Math.ScaleB(((1 + excess) * factor).High, exponent);
    }

    /// <summary>For |x| below 700.</summary>
    public static DoubleDouble ExpM1(double x) =>
        ExpParts(x) is (var exponent and not 0, var excess) ? (1 + excess).Scaled(exponent) - 1 : ExpParts(x).Excess;

    /// <summary>For a positive finite x.</summary>
    public static DoubleDouble Log(DoubleDouble x)
    {
        var shift =
            x.High < 1e-290 ? 200
            : x.High > 1e290 ? -200
            : 0;
        x = shift == 0 ? x : x.Scaled(shift);
        var (exponent, scale) = Split(new Scalar(x.High));
        var f = new DoubleDouble(x.High * scale.Value - 1) + x.Low * scale.Value;
        var s = f / (2 + f);
        var z = s * s;
        var series = 2 + z * (TwoThirds + z * (TwoFifths + z.High * AtanhTail(new Scalar(z.High)).Value));
        return (exponent.Value - shift) * new DoubleDouble(Ln2, Ln2Rest) + s * series;
    }

    /// <summary>The sine and cosine of an angle of at most π/4.</summary>
    public static (DoubleDouble Sin, DoubleDouble Cos) SinCos(DoubleDouble r)
    {
        var z = r * r;
        var rough = new Scalar(z.High);
        return (r + r * z * (MinusSixth + z.High * SinTail(rough).Value), 1 + z * (-0.5 + z * CosTail(rough).Value));
    }

    /// <summary>
    /// The angle of a point of moderate size in the first quadrant: the nearest atan(j/8), and Gregory's series for the rest.
    /// </summary>
    public static DoubleDouble Angle(DoubleDouble y, DoubleDouble x)
    {
        if (y.High > x.High)
            return RightAngle - Angle(x, y);
        var j = (int)Math.Round(8 * y.High / x.High);
        var t = (y - j / 8.0 * x) / (x + j / 8.0 * y);
        var z = t.High * t.High;
        var series = 0.0;
        for (var k = 15; k > 1; k -= 2)
            series = z * (1.0 / k - series);
        return Angles.Eighths[j] + (t - t.High * series);
    }

    /// <summary>x = quadrant·π/2 + the rest, for any finite x. A huge one is divided by π/2 in whole numbers.</summary>
    public static (double Quadrant, DoubleDouble Angle) ReduceAngle(double x)
    {
        if (Math.Abs(x) <= AngleLimit)
        {
            var (k, high, low) = Reduce(new Scalar(x));
            return (k.Value, new DoubleDouble(high.Value) + low.Value);
        }
        var exponent = Math.ILogB(x) - 52;
        var scaled = new BigInteger(Math.ScaleB(x, -exponent)) << (Pi.Bits + exponent);
        var turns = BigInteger.Divide(2 * scaled + Math.Sign(x) * Pi.Half, 2 * Pi.Half);
        var rest = (scaled - turns * Pi.Half) >> (Pi.Bits - 256);
        var first = (double)rest;
        return ((int)(turns & 3), (new DoubleDouble(first) + (double)(rest - new BigInteger(first))).Scaled(-256));
    }

    private static class Angles
    {
        public static readonly ImmutableArray<DoubleDouble> Eighths = [.. Enumerable.Range(0, 9).Select(j => ByEuler(j / 8.0))];

        /// <summary>Euler's series, in which each term is 2k/(2k + 1)·x²/(1 + x²) of the last.</summary>
        private static DoubleDouble ByEuler(DoubleDouble x)
        {
            DoubleDouble term = x / (1 + x * x);
            DoubleDouble ratio = x * term;
            DoubleDouble sum = 0;
            for (var k = 1; k < 110; k++)
            {
                sum += term;
                term = term * ratio * (2 * k) / (2 * k + 1);
            }

            return sum;
        }
    }

    private static class Pi
    {
        public const int Bits = 1300;

        /// <summary>π/2 times 2^Bits, by Machin's formula.</summary>
        public static readonly BigInteger Half = 8 * AtanOfInverse(5) - 2 * AtanOfInverse(239);

        private static BigInteger AtanOfInverse(int n)
        {
            BigInteger sum = 0;
            BigInteger power = (BigInteger.One << Bits) / n;
            for (var k = 1; !power.IsZero; k += 2, power /= -n * n)
                sum += power / k;
            return sum;
        }
    }
}
