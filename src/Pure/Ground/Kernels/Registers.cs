using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// A SIMD register of 2, 4 or 8 doubles. Every operation acts on each entry alone, so a kernel written over it has the same bits at any
/// width.
/// </summary>
internal interface IRegister<T>
    where T : struct, IRegister<T>
{
    static abstract int Width { get; }

    static abstract T Of(double value);

    /// <summary>Unchecked: callers slice their spans to one length and keep i + <see cref="Width"/> within it.</summary>
    static abstract T Load(ReadOnlySpan<double> values, int i);

    /// <summary>Unchecked, like <see cref="Load"/>.</summary>
    static abstract T Widen(ReadOnlySpan<float> values, int i);

    /// <summary>a·b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>
    /// The larger magnitudes. They order like their bits, with NaN above infinity, so an integer maximum cannot lose a NaN.
    /// </summary>
    static abstract T Larger(T largest, T values);

    /// <summary>The entries added in a fixed tree: each half to the other, until one is left.</summary>
    static abstract double Sum(T values);

    /// <summary>The largest of entries that are magnitudes, as <see cref="Larger"/> orders them.</summary>
    static abstract double Largest(T magnitudes);

    /// <summary>a·b, but 0 if either is, even if the other is not finite.</summary>
    static abstract T Chain(T a, T b);

    /// <summary>Whether every entry lies within the limits. NaN does not.</summary>
    static abstract bool AllWithin(T values, double least, double most);

    /// <summary>This and the bitwise operators treat an entry as a 64-bit integer.</summary>
    static abstract T SubtractBits(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int count);

    static abstract T operator >>>(T a, int count);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>Unchecked, like <see cref="Load"/>. Returns this register.</summary>
    T Store(Span<double> into, int i);
}

/// <summary>AVX-512.</summary>
internal readonly record struct Wide(Vector512<double> Values) : IRegister<Wide>
{
    public static int Width => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Of(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Load(ReadOnlySpan<double> values, int i) =>
        new(Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)i));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Widen(ReadOnlySpan<float> values, int i) =>
        new(Vector512.WidenLower(Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)i).ToVector512Unsafe()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Fma(Wide a, Wide b, Wide c) => new(Vector512.FusedMultiplyAdd(a.Values, b.Values, c.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Larger(Wide largest, Wide values) =>
        new(Vector512.Max(largest.Values.AsInt64(), Vector512.Abs(values.Values).AsInt64()).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Wide values) => Halving.Sum(values.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Wide magnitudes) => Halving.Largest(magnitudes.Values.AsInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Chain(Wide a, Wide b) =>
        new(Vector512.AndNot(a.Values * b.Values, Vector512.IsZero(a.Values) | Vector512.IsZero(b.Values)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllWithin(Wide values, double least, double most) =>
        Vector512.GreaterThanOrEqualAll(values.Values, Vector512.Create(least))
        && Vector512.LessThanOrEqualAll(values.Values, Vector512.Create(most));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide SubtractBits(Wide a, Wide b) => new((a.Values.As<double, long>() - b.Values.As<double, long>()).As<long, double>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator &(Wide a, Wide b) => new(a.Values & b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator ^(Wide a, Wide b) => new(a.Values ^ b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator <<(Wide a, int count) => new((a.Values.As<double, long>() << count).As<long, double>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator >>>(Wide a, int count) => new((a.Values.As<double, long>() >>> count).As<long, double>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator +(Wide a, Wide b) => new(a.Values + b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator -(Wide a, Wide b) => new(a.Values - b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(Wide a, Wide b) => new(a.Values * b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator /(Wide a, Wide b) => new(a.Values / b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide Store(Span<double> into, int i)
    {
        Values.StoreUnsafe(ref MemoryMarshal.GetReference(into), (nuint)i);
        return this;
    }
}

/// <summary>The processor's usual width: AVX2, SSE or NEON, or software where there is none.</summary>
internal readonly record struct Native(Vector<double> Values) : IRegister<Native>
{
    public static int Width => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native Of(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native Load(ReadOnlySpan<double> values, int i) =>
        new(Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)i));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native Widen(ReadOnlySpan<float> values, int i)
    {
        ref var first = ref Unsafe.Add(ref MemoryMarshal.GetReference(values), i);
        var floats =
            Width == 2 ? Vector128.CreateScalar(Unsafe.ReadUnaligned<double>(ref Unsafe.As<float, byte>(ref first))).AsSingle().AsVector()
            : Width == 4 ? Vector128.LoadUnsafe(ref first).AsVector()
            : Vector256.LoadUnsafe(ref first).AsVector();
        return new(Vector.WidenLower(floats));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native Fma(Native a, Native b, Native c) => new(Vector.FusedMultiplyAdd(a.Values, b.Values, c.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native Larger(Native largest, Native values) =>
        new(Vector.AsVectorDouble(Vector.Max(Vector.AsVectorInt64(largest.Values), Vector.AsVectorInt64(Vector.Abs(values.Values)))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Native values) =>
        Width == 2 ? Halving.Sum(values.Values.AsVector128())
        : Width == 4 ? Halving.Sum(values.Values.AsVector256())
        : Halving.Sum(values.Values.AsVector512());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Native magnitudes) =>
        Width == 2 ? Halving.Largest(magnitudes.Values.AsVector128().AsInt64())
        : Width == 4 ? Halving.Largest(magnitudes.Values.AsVector256().AsInt64())
        : Halving.Largest(magnitudes.Values.AsVector512().AsInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native Chain(Native a, Native b) =>
        new(Vector.AndNot(a.Values * b.Values, Vector.IsZero(a.Values) | Vector.IsZero(b.Values)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllWithin(Native values, double least, double most) =>
        Vector.GreaterThanOrEqualAll(values.Values, Vector.Create(least)) && Vector.LessThanOrEqualAll(values.Values, Vector.Create(most));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native SubtractBits(Native a, Native b) =>
        new((a.Values.As<double, long>() - b.Values.As<double, long>()).As<long, double>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native operator &(Native a, Native b) => new(a.Values & b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native operator ^(Native a, Native b) => new(a.Values ^ b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native operator <<(Native a, int count) => new((a.Values.As<double, long>() << count).As<long, double>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native operator >>>(Native a, int count) => new((a.Values.As<double, long>() >>> count).As<long, double>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native operator +(Native a, Native b) => new(a.Values + b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native operator -(Native a, Native b) => new(a.Values - b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native operator *(Native a, Native b) => new(a.Values * b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Native operator /(Native a, Native b) => new(a.Values / b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Native Store(Span<double> into, int i)
    {
        Values.StoreUnsafe(ref MemoryMarshal.GetReference(into), (nuint)i);
        return this;
    }
}
