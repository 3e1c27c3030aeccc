using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Ground;

/// <summary>A register of one double, so that a function written for lanes also serves a single number, with the same bits.</summary>
internal readonly record struct Scalar(double Value) : IRegister<Scalar>
{
    public static int Width => 1;

    private long Bits => BitConverter.DoubleToInt64Bits(Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar Load(ReadOnlySpan<double> values, int i) => new(values[i]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar Widen(ReadOnlySpan<float> values, int i) => new(values[i]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar Fma(Scalar a, Scalar b, Scalar c) => new(Math.FusedMultiplyAdd(a.Value, b.Value, c.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar Larger(Scalar largest, Scalar values)
    {
        // In a vector register, where it takes no branch.
        var magnitude = Vector128.Abs(Vector128.CreateScalarUnsafe(values.Value)).AsInt64();
        return new(Vector128.Max(Vector128.CreateScalarUnsafe(largest.Value).AsInt64(), magnitude).AsDouble().ToScalar());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Scalar values) => values.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Scalar magnitudes) => magnitudes.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar Chain(Scalar a, Scalar b) => new(a.Value == 0 || b.Value == 0 ? 0 : a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllWithin(Scalar values, double least, double most) => values.Value >= least && values.Value <= most;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar SubtractBits(Scalar a, Scalar b) => FromBits(a.Bits - b.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator &(Scalar a, Scalar b) => FromBits(a.Bits & b.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator ^(Scalar a, Scalar b) => FromBits(a.Bits ^ b.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator <<(Scalar a, int count) => FromBits(a.Bits << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator >>>(Scalar a, int count) => FromBits(a.Bits >>> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator +(Scalar a, Scalar b) => new(a.Value + b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator -(Scalar a, Scalar b) => new(a.Value - b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator *(Scalar a, Scalar b) => new(a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator /(Scalar a, Scalar b) => new(a.Value / b.Value);

    public Scalar Store(Span<double> into, int i) => new(into[i] = Value);

    private static Scalar FromBits(long bits) => new(BitConverter.Int64BitsToDouble(bits));
}
