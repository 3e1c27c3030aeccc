using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// The commonest functions on their ordinary ranges, without a branch, for any register. Every polynomial is a Taylor series, cut where
/// the rest is below 1e-17 of the result.
/// </summary>
internal static class LaneFunctions
{
    public const double ExpLimit = 708;
    public const double AngleLimit = 1e9;
    public const double LeastNormal = 2.2250738585072014e-308;
    public const double LogLimit = 1e300;

    /// <summary>ln 2 and π/2 as sums of doubles, each the nearest to what those before it leave.</summary>
    public const double Ln2 = 0.6931471805599453;
    public const double Ln2Rest = 2.3190468138462996e-17;
    public const double HalfPi = 1.5707963267948966;
    public const double HalfPiRest = 6.123233995736766e-17;
    public const double HalfPiLast = -1.4973849048591698e-33;

    /// <summary>ln 2 cut to 32 bits, so that its product with an exponent is exact; and the rest.</summary>
    private const double ShortLn2 = 0.6931471803691238;
    private const double ShortLn2Rest = 1.9082149292705877e-10;

    /// <summary>Adding 1.5·2⁵² rounds to an integer, and leaves it in the lowest bits.</summary>
    private const double Shifter = 6755399441055744;

    /// <summary>x = k·ln 2 + r, and eˣ = 2ᵏ·(1 + r + r²·Σ rʲ/(j + 2)!).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, IRegister<T>
    {
        var shifted = T.Fma(x, T.Of(1 / Ln2), T.Of(Shifter));
        var k = shifted - T.Of(Shifter);
        var high = T.Fma(k, T.Of(-Ln2), x);
        var low = k * T.Of(-Ln2Rest);
        var r = high + low;
        var square = r * r;
        var rest = T.Fma(square, T.Fma(r, ExpTail(r), T.Of(0.5)), low);
        return (T.Of(1) + (high + rest)) * ((shifted + T.Of(1023)) << 52);
    }

    /// <summary>(eʳ − 1 − r − r²/2)/r³, for |r| ≤ ln 2/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ExpTail<T>(T r)
        where T : struct, IRegister<T>
    {
        var fourth = r * r * (r * r);
        var tail = Cubic(r, 1.0 / 39_916_800, 1.0 / 479_001_600, 1.0 / 6_227_020_800, 1.0 / 87_178_291_200);
        tail = T.Fma(tail, fourth, Cubic(r, 1.0 / 5_040, 1.0 / 40_320, 1.0 / 362_880, 1.0 / 3_628_800));
        tail = T.Fma(tail, fourth, Cubic(r, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720));
        return tail;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : struct, IRegister<T>
    {
        var (exponent, scale) = Split(x);
        return LogOfParts(exponent, T.Fma(x, scale, T.Of(-1)), T.Of(0));
    }

    /// <summary>What rounding takes from 1 + x is given back to the fraction, and what that cannot hold, to first order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LogP1<T>(T x)
        where T : struct, IRegister<T>
    {
        var (sum, lost) = TwoSum(T.Of(1), x);
        var (exponent, scale) = Split(sum);
        var (fraction, rest) = TwoSum(T.Fma(sum, scale, T.Of(-1)), lost * scale);
        return LogOfParts(exponent, fraction, rest / (T.Of(1) + fraction));
    }

    /// <summary>sin(x + turns·π/2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sin<T>(T x, double turns)
        where T : struct, IRegister<T>
    {
        var (quadrant, high, low) = Reduce(x);
        return SinOfParts(quadrant + T.Of(turns), high, low);
    }

    /// <summary>x = quadrant·π/2 + high + low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Quadrant, T High, T Low) Reduce<T>(T x)
        where T : struct, IRegister<T>
    {
        var k = T.Fma(x, T.Of(1 / HalfPi), T.Of(Shifter)) - T.Of(Shifter);
        var second = k * T.Of(-HalfPiRest);
        var (high, low) = TwoSum(T.Fma(k, T.Of(-HalfPi), x), second);
        return (k, high, low + T.Fma(k, T.Of(-HalfPiLast), T.Fma(k, T.Of(-HalfPiRest), T.Of(0) - second)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SinOfParts<T>(T quadrant, T high, T low)
        where T : struct, IRegister<T>
    {
        var z = high * high;
        var half = T.Of(0.5) * z;
        var rough = T.Of(1) - half;
        var sine = high + T.Fma(high * z, T.Fma(z, SinTail(z), T.Of(-1.0 / 6)), low * rough);
        var lost = T.Fma(T.Of(0.5), T.Fma(high, high, T.Of(0) - z), high * low);
        var cosine = rough + T.Fma(z * z, CosTail(z), T.Of(1) - rough - half - lost);
        var bits = quadrant + T.Of(Shifter);
        var isOdd = T.SubtractBits(T.Of(0), (bits << 63) >>> 63);
        return sine ^ ((sine ^ cosine) & isOdd) ^ ((bits >>> 1) << 63);
    }

    /// <summary>(sin r − r + r³/6)/r⁵, for z = r² ≤ (π/4)².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SinTail<T>(T z)
        where T : struct, IRegister<T>
    {
        var tail = Cubic(z, 1.0 / 6_227_020_800, -1.0 / 1_307_674_368_000, 1.0 / 355_687_428_096_000, -1.0 / 121_645_100_408_832_000);
        tail = T.Fma(tail, z * z * (z * z), Cubic(z, 1.0 / 120, -1.0 / 5_040, 1.0 / 362_880, -1.0 / 39_916_800));
        return tail;
    }

    /// <summary>(cos r − 1 + r²/2)/r⁴, likewise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T CosTail<T>(T z)
        where T : struct, IRegister<T>
    {
        var tail = Cubic(z, 1.0 / 479_001_600, -1.0 / 87_178_291_200, 1.0 / 20_922_789_888_000, -1.0 / 6_402_373_705_728_000);
        tail = T.Fma(tail, z * z * (z * z), Cubic(z, 1.0 / 24, -1.0 / 720, 1.0 / 40_320, -1.0 / 3_628_800));
        return tail;
    }

    /// <summary>(2·atanh s − 2s − 2s³/3 − 2s⁵/5)/s⁷, for z = s² ≤ 0.03.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T AtanhTail<T>(T z)
        where T : struct, IRegister<T>
    {
        var tail = Cubic(z, 2.0 / 23, 2.0 / 25, 2.0 / 27, 2.0 / 29);
        tail = T.Fma(tail, z * z * (z * z), Cubic(z, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21));
        tail = T.Fma(tail, z * z * (z * z), Cubic(z, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13));
        return tail;
    }

    /// <summary>The e that brings x·2⁻ᵉ between √½ and √2, and 2⁻ᵉ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Exponent, T Scale) Split<T>(T x)
        where T : struct, IRegister<T>
    {
        var biased = (x * T.Of(1.4142135623730951)) >>> 52;
        var exponent = (biased ^ T.Of(Shifter)) - T.Of(Shifter + 1023);
        return (exponent, (T.Of(Shifter + 1023) - exponent) << 52);
    }

    /// <summary>With s = f/(2 + f), ln(1 + f) = 2·atanh s = f − f²/2 + s·(f²/2 + 2s²/3 + 2s⁴/5 + ...).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LogOfParts<T>(T exponent, T f, T extra)
        where T : struct, IRegister<T>
    {
        var s = f / (T.Of(2) + f);
        var z = s * s;
        var half = T.Of(0.5) * f;
        var whole = exponent * T.Of(ShortLn2);
        var series = T.Fma(z * z, T.Fma(z, AtanhTail(z), T.Of(2.0 / 5)), T.Fma(z, T.Of(2.0 / 3), half * f));
        var high = whole + f;
        var low = T.Fma(s, series, T.Fma(exponent, T.Of(ShortLn2Rest), whole - high + f + extra));
        return high + T.Fma(T.Of(0) - half, f, low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Sum, T Lost) TwoSum<T>(T a, T b)
        where T : struct, IRegister<T>
    {
        var sum = a + b;
        var taken = sum - a;
        return (sum, a - (sum - taken) + (b - taken));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Cubic<T>(T x, double c0, double c1, double c2, double c3)
        where T : struct, IRegister<T> => T.Fma(T.Fma(T.Of(c3), x, T.Of(c2)), x * x, T.Fma(T.Of(c1), x, T.Of(c0)));
}
