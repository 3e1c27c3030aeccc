using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>The entries past the last whole set of <see cref="Lanes"/>. A short vector has no others, and comes straight here.</summary>
internal static class Tails
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double sum, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Dot, Norms Norms) DotAndNorms(
        double dot,
        double square,
        double max,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b
    )
    {
        for (var i = 0; i < a.Length; i++)
        {
            dot += a[i] * b[i];
            square += a[i] * a[i];
            max = Math.Max(max, Math.Abs(a[i]));
        }

        return (dot, new Norms(square, max));
    }

    /// <summary>into = x + scale·d, and the sum with into·other if <paramref name="other"/> is not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AddScaledThenDot(
        double sum,
        ReadOnlySpan<double> x,
        double scale,
        ReadOnlySpan<double> d,
        Span<double> into,
        ReadOnlySpan<double> other
    )
    {
        for (var i = 0; i < x.Length; i++)
        {
            var entry = into[i] = Math.FusedMultiplyAdd(d[i], scale, x[i]);
            sum = other.IsEmpty ? sum : sum + entry * other[i];
        }

        return sum;
    }
}
