using CgFunctional.Pure.Ground;
using static CgFunctional.Pure.Ground.LaneFunctions;

namespace CgFunctional;

/// <summary>
/// Functions with the same bits on every operating system and processor, which those of <see cref="Math"/> do not have. Each is within
/// 1 ulp unless it says otherwise, and treats infinities and NaN as <see cref="Math"/> does.
/// </summary>
public static partial class PortableMath
{
    /// <summary>Below this, an odd function with slope 1 at 0 rounds to its argument.</summary>
    private const double Tiny = 1e-17;

    /// <summary>Beyond this, e⁻ˣ is lost beside eˣ, and beside 1.</summary>
    private const double Saturated = 45;

    /// <summary>eˣ.</summary>
    public static double Exp(double x) => Math.Abs(x) <= ExpLimit ? LaneFunctions.Exp(new Scalar(x)).Value : Extended.Exp(x, 1);

    /// <summary>eˣ − 1, accurate near 0.</summary>
    public static double ExpM1(double x) =>
        Math.Abs(x) < Tiny ? x
        : Math.Abs(x) < Saturated ? Extended.ExpM1(x).High
        : Exp(x) - 1;

    /// <summary>The natural logarithm.</summary>
    public static double Log(double x) => x is >= LeastNormal and <= LogLimit ? LaneFunctions.Log(new Scalar(x)).Value : Logarithm(x, 1);

    /// <summary>ln(1 + x), accurate near 0.</summary>
    public static double LogP1(double x) =>
        x == 0 ? x
        : x is > -1 and <= LogLimit ? LaneFunctions.LogP1(new Scalar(x)).Value
        : Log(1 + x);

    /// <summary>The logarithm to base 2.</summary>
    public static double Log2(double x) => Logarithm(x, new(1.4426950408889634, 2.0355273740931033e-17));

    /// <summary>The logarithm to base 10.</summary>
    public static double Log10(double x) => Logarithm(x, new(0.4342944819032518, 1.098319650216765e-17));

    /// <summary>x to the power y.</summary>
    public static double Pow(double x, double y) =>
        y switch
        {
            0 => 1,
            1 => x,
            2 => x * x,
            -1 => 1 / x,
            _ => GeneralPower(x, y),
        };

    /// <summary>The cube root.</summary>
    public static double Cbrt(double x) =>
        x == 0 || !double.IsFinite(x) ? x : Math.CopySign(Extended.Exp(Extended.Log(Math.Abs(x)) / 3, 1), x);

    /// <summary>√(x² + y²), without overflow on the way.</summary>
    public static double Hypot(double x, double y)
    {
        if (x == 0 || y == 0 || !double.IsFinite(x) || !double.IsFinite(y))
            return double.IsInfinity(x) || double.IsInfinity(y) ? double.PositiveInfinity : Math.Abs(x) + Math.Abs(y);
        var exponent = Math.ILogB(Math.MaxMagnitude(x, y));
        DoubleDouble a = Math.ScaleB(x, -exponent);
        DoubleDouble b = Math.ScaleB(y, -exponent);
        return Math.ScaleB((a * a + b * b).Sqrt().High, exponent);
    }

    /// <summary>The sine of any angle, in radians.</summary>
    public static double Sin(double x) => x == 0 ? x : Turned(x, 0);

    /// <summary>The cosine.</summary>
    public static double Cos(double x) => Turned(x, 1);

    /// <summary>The tangent.</summary>
    public static double Tan(double x)
    {
        if (!double.IsFinite(x) || Math.Abs(x) < Tiny)
            return double.IsFinite(x) ? x : double.NaN;
        var (quadrant, rest) = Extended.ReduceAngle(x);
        var (sin, cos) = Extended.SinCos(rest);
        return (double.IsEvenInteger(quadrant) ? sin / cos : -cos / sin).High;
    }

    /// <summary>The angle with this sine.</summary>
    public static double Asin(double x) =>
        Math.Abs(x) < Tiny ? x
        : Math.Abs(x) <= 1 ? Math.CopySign(Extended.Angle(Math.Abs(x), Complement(x)).High, x)
        : double.NaN;

    /// <summary>The angle with this cosine.</summary>
    public static double Acos(double x) => Math.Abs(x) <= 1 ? Mirrored(Extended.Angle(Complement(x), Math.Abs(x)), x < 0) : double.NaN;

    /// <summary>The angle with this tangent.</summary>
    public static double Atan(double x) => Atan2(x, 1);

    /// <summary>The angle of the point (x, y), from −π to π.</summary>
    public static double Atan2(double y, double x)
    {
        if (double.IsNaN(x) || double.IsNaN(y))
            return double.NaN;
        var up = Math.Abs(y);
        var across = Math.Abs(x);
        if (double.IsInfinity(up) || double.IsInfinity(across))
        {
            up = double.IsInfinity(up) ? 1 : 0;
            across = double.IsInfinity(across) ? 1 : 0;
        }
        var exponent = up == 0 ? 0 : Math.ILogB(Math.Max(up, across));
        var angle =
            up == 0 ? 0
            : up / across < Tiny ? up / across
            : Extended.Angle(Math.ScaleB(up, -exponent), Math.ScaleB(across, -exponent));
        return Math.CopySign(Mirrored(angle, double.IsNegative(x)), y);
    }

    /// <summary>The hyperbolic sine.</summary>
    public static double Sinh(double x)
    {
        if (Math.Abs(x) < Tiny)
            return x;
        if (!(Math.Abs(x) < Saturated))
            return Math.CopySign(Extended.Exp(Math.Abs(x), 0.5), x);
        var e = Extended.ExpM1(Math.Abs(x));
        return Math.CopySign((e + e / (e + 1)).High / 2, x);
    }

    /// <summary>The hyperbolic cosine.</summary>
    public static double Cosh(double x)
    {
        if (!(Math.Abs(x) < Saturated))
            return Extended.Exp(Math.Abs(x), 0.5);
        var e = Extended.ExpM1(Math.Abs(x)) + 1;
        return (e + 1 / e).High / 2;
    }

    /// <summary>The hyperbolic tangent.</summary>
    public static double Tanh(double x)
    {
        if (!(Math.Abs(x) >= Tiny))
            return x;
        if (Math.Abs(x) >= Saturated)
            return Math.CopySign(1, x);
        var e = Extended.ExpM1(2 * Math.Abs(x));
        return Math.CopySign((e / (e + 2)).High, x);
    }

    /// <summary>The inverse of <see cref="Sinh"/>.</summary>
    public static double Asinh(double x) => Math.Abs(x) < 1e-9 || !double.IsFinite(x) ? x : Math.CopySign(Area(Math.Abs(x), 1), x);

    /// <summary>The inverse of <see cref="Cosh"/>.</summary>
    public static double Acosh(double x) =>
        !(x >= 1) ? double.NaN
        : double.IsFinite(x) ? Area(x, -1)
        : x;

    /// <summary>The inverse of <see cref="Tanh"/>.</summary>
    public static double Atanh(double x) =>
        Math.Abs(x) < 1e-9 ? x
        : Math.Abs(x) < 1 ? Extended.Log((1 + (DoubleDouble)x) / (1 - (DoubleDouble)x)).High / 2
        : Math.Abs(x) == 1 ? x * double.PositiveInfinity
        : double.NaN;

    private static double Logarithm(double x, DoubleDouble factor) =>
        x == 0 ? double.NegativeInfinity
        : !(x > 0) ? double.NaN
        : double.IsFinite(x) ? (Extended.Log(x) * factor).High
        : x;

    private static double GeneralPower(double x, double y)
    {
        if (x == 1 || (x == -1 && double.IsInfinity(y)))
            return 1;
        var isComplex = x < 0 && double.IsFinite(x) && y != Math.Floor(y);
        if (double.IsNaN(x) || double.IsNaN(y) || isComplex)
            return double.NaN;
        var sign = double.IsNegative(x) && double.IsOddInteger(y) ? -1.0 : 1;
        return sign * PowerOfSize(Math.Abs(x), y);
    }

    private static double PowerOfSize(double size, double y)
    {
        if (size is not (0 or double.PositiveInfinity) && Math.Abs(y) <= 1e300)
            return Extended.Exp(y * Extended.Log(size), 1);
        if (size == 1)
            return 1;
        var grows = size > 1 ? y > 0 : y < 0;
        return grows ? double.PositiveInfinity : 0;
    }

    private static double Turned(double x, double turns)
    {
        if (Math.Abs(x) <= AngleLimit)
            return LaneFunctions.Sin(new Scalar(x), turns).Value;
        if (!double.IsFinite(x))
            return double.NaN;
        var (quadrant, rest) = Extended.ReduceAngle(x);
        return SinOfParts(new Scalar(quadrant + turns), new Scalar(rest.High), new Scalar(rest.Low)).Value;
    }

    private static DoubleDouble Complement(DoubleDouble x) => ((1 - x) * (1 + x)).Sqrt();

    private static double Mirrored(DoubleDouble angle, bool isLeft) => (isLeft ? 2 * Extended.RightAngle - angle : angle).High;

    /// <summary>ln(x + √(x² + sign)).</summary>
    private static double Area(DoubleDouble x, double sign) =>
        (x.High > 1e17 ? Extended.Log(x) + Extended.Log(2) : Extended.Log(x + (x * x + sign).Sqrt())).High;
}
