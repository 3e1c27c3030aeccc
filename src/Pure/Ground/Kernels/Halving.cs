using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Ground;

/// <summary>Reduces a register to one number by combining its halves, so that a wide register ends as a narrow one would.</summary>
internal static class Halving
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector512<double> values) => Sum(values.GetLower() + values.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> values) => Sum(values.GetLower() + values.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector128<double> values) => values[0] + values[1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Vector512<long> bits) => Largest(Vector256.Max(bits.GetLower(), bits.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Vector256<long> bits) => Largest(Vector128.Max(bits.GetLower(), bits.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Vector128<long> bits) =>
        Vector128.Max(bits, Vector128.Shuffle(bits, Vector128.Create(1L, 1L))).AsDouble().ToScalar();
}
