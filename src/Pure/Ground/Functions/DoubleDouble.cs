using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// A number of about 104 bits, as an unevaluated sum. After Dekker, "A floating-point technique for extending the available precision".
/// </summary>
internal readonly record struct DoubleDouble(double High, double Low = 0)
{
    public static implicit operator DoubleDouble(double value) => new(value);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        var sum = a.High + b.High;
        var taken = sum - a.High;
        return Normalized(sum, a.High - (sum - taken) + (b.High - taken) + (a.Low + b.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        var product = a.High * b.High;
        return Normalized(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + (a.High * b.Low + a.Low * b.High));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        var quotient = a.High / b.High;
        return Normalized(quotient, (Math.FusedMultiplyAdd(-quotient, b.High, a.High) + a.Low - quotient * b.Low) / b.High);
    }

    public DoubleDouble Sqrt()
    {
        var root = Math.Sqrt(High);
        return root == 0 ? 0 : Normalized(root, (Math.FusedMultiplyAdd(-root, root, High) + Low) / (2 * root));
    }

    public DoubleDouble Scaled(int exponent) => new(Math.ScaleB(High, exponent), Math.ScaleB(Low, exponent));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Normalized(double high, double low) => new(high + low, low - (high + low - high));
}
