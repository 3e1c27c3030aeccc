using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>A vector's product with another, and its own norms.</summary>
internal readonly record struct Measurement(double Dot, double Squared, double Max)
{
    public Norms Norms => new(Squared, Max);

    public void Deconstruct(out double dot, out Norms norms)
    {
        dot = Dot;
        norms = Norms;
    }

    /// <summary>With one more entry of each vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Measurement With(double entry, double other) =>
        new(Dot + entry * other, Squared + entry * entry, Scalar.Larger(new(Max), new(entry)).Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(ref Sums sums)
    {
        sums[0] += Dot;
        sums[1] += Squared;
        sums.Raise(Max);
    }
}
