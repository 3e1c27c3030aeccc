using System.Collections.Immutable;
using CgFunctional.Pure.Ground;

namespace CgFunctional;

public static partial class PortableMath
{
    internal const double TwoOverRootPi = 1.1283791670955126;

    /// <summary>From here the asymptotic series of ln Γ and of its derivative reach full precision.</summary>
    private const double StirlingFrom = 12;

    /// <summary>e^(−k²/4), the weights of the trapezoid rule in <see cref="Erfc"/>.</summary>
    private static readonly ImmutableArray<double> Gaussian = [.. Enumerable.Range(0, 14).Select(k => Exp(-k * k / 4.0))];

    /// <summary>The Bernoulli numbers B₂, B₄, ...</summary>
    private static ReadOnlySpan<double> Bernoulli =>
        [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510];

    /// <summary>The error function, within 4 ulp.</summary>
    public static double Erf(double x)
    {
        if (!(Math.Abs(x) < 0.5))
            return Math.CopySign(1 - Erfc(Math.Abs(x)), x);

        // Σ (−x²)ᵏ/(k!·(2k + 1)), nested.
        var rest = 0.0;
        for (var k = 13; k > 0; k--)
            rest = -x * x / k * (1.0 / (2 * k + 1) + rest);
        return TwoOverRootPi * (x + x * rest);
    }

    /// <summary>1 − erf(x), within 8 ulp however small it is.</summary>
    public static double Erfc(double x)
    {
        if (!(x is >= 0.5 and < 28))
        {
            return x >= 28 ? 0
                : x <= -0.5 ? 2 - Erfc(-x)
                : double.IsNaN(x) ? x
                : 1 - Erf(x);
        }

        // The trapezoid rule, with step ½, on x·e^(−x²)/π·∫ e^(−t²)/(t² + x²) dt, and the term of its pole. See Matta and Reichel,
        // "Uniform computation of the error function and other related functions".
        var sum = 0.0;
        for (var k = Gaussian.Length - 1; k > 0; k--)
            sum += Gaussian[k] / (k * k / 4.0 + x * x);
        var factor = (x * (DoubleDouble)sum + 0.5 / (DoubleDouble)x) / (2 * Extended.RightAngle);
        return Extended.Exp(-x * (DoubleDouble)x, factor) - (x < Math.Tau ? 2 / (Exp(2 * Math.Tau * x) - 1) : 0);
    }

    /// <summary>ln |Γ(x)|, within 2 ulp, or near its zeros within 1e-17 for a positive x and 1e-15 for a negative one.</summary>
    public static double LogGamma(double x) =>
        x is 1 or 2 ? 0
        : double.IsInfinity(x) || (x <= 0 && double.IsInteger(x)) ? double.PositiveInfinity
        : !(x < 1e300) ? x * (Log(x) - 1)
        : ExtendedLogGamma(x).High;

    /// <summary>Γ(x), within 2 ulp for a positive x and 8 for a negative one.</summary>
    public static double Gamma(double x) =>
        x == 0 ? 1 / x
        : x > 172 ? double.PositiveInfinity
        : !double.IsFinite(x) || (x < 0 && double.IsInteger(x)) ? double.NaN
        : Extended.Exp(ExtendedLogGamma(x), x < 0 && double.IsOddInteger(Math.Floor(x)) ? -1 : 1);

    /// <summary>The derivative of <see cref="LogGamma"/>.</summary>
    internal static double Digamma(double x)
    {
        if (x <= 0)
            return Digamma(1 - x) - Math.PI / Tan(Math.PI * (x - Math.Round(x)));
        double below = 0;
        double series = 0;
        for (; x < StirlingFrom; x++)
            below += 1 / x;
        for (var k = Bernoulli.Length; k > 0; k--)
            series = (series + Bernoulli[k - 1] / (2 * k)) / (x * x);
        return Log(x) - 0.5 / x - series - below;
    }

    /// <summary>Stirling's series, after Γ(x + 1) = x·Γ(x) has raised x; for a negative x, after Γ(x)·Γ(1 − x) = π/sin πx.</summary>
    private static DoubleDouble ExtendedLogGamma(DoubleDouble x)
    {
        if (Math.Abs(x.High) < 1e-30)
            return -Extended.Log(Math.Abs(x.High));
        var pi = 2 * Extended.RightAngle;
        if (x.High < 0)
            return Extended.Log(pi / Sin(Math.PI * Math.Abs(x.High - Math.Round(x.High)))) - ExtendedLogGamma(1 - x);
        DoubleDouble product = 1;
        for (; x.High < StirlingFrom; x += 1)
            product *= x;
        var series = 0.0;
        for (var k = Bernoulli.Length; k > 0; k--)
            series = series / (x.High * x.High) + Bernoulli[k - 1] / (2 * k * (2 * k - 1));
        var halfLogTau = new DoubleDouble(0.9189385332046728, -3.8782941580672414e-17);
        return (x - 0.5) * Extended.Log(x) - x + halfLogTau + series / x - Extended.Log(product);
    }
}
