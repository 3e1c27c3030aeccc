using System.Numerics;
using System.Runtime.Intrinsics;

namespace CgFunctional.Lab.Proofs.Algebra;

/// <summary>A proof would need more than a stated limit allows.</summary>
internal sealed class LimitException(string message) : Exception(message);

/// <summary>A product of powers of up to 32 unknowns, in lexicographic order.</summary>
internal readonly record struct Monomial(Vector256<byte> Powers) : IComparable<Monomial>
{
    public const int MostUnknowns = 32;
    public const int MostDegree = 60;

    /// <summary>A bit for each unknown in it.</summary>
    public uint Unknowns => ~Vector256.Equals(Powers, Vector256<byte>.Zero).ExtractMostSignificantBits();

    public int this[int unknown] => Powers[unknown];

    public static Monomial Of(int unknown, int power = 1) => new(Vector256<byte>.Zero.WithElement(unknown, (byte)power));

    public static Monomial operator *(Monomial a, Monomial b) =>
        Vector256.GreaterThanAny(a.Powers + b.Powers, Vector256.Create((byte)MostDegree))
            ? throw new LimitException($"a degree passed the limit of {MostDegree}")
            : new(a.Powers + b.Powers);

    public static Monomial operator /(Monomial a, Monomial b) => new(a.Powers - b.Powers);

    public static Monomial Common(Monomial a, Monomial b) => new(Vector256.Min(a.Powers, b.Powers));

    public static IEnumerable<int> Each(uint unknowns)
    {
        for (; unknowns != 0; unknowns &= unknowns - 1)
            yield return BitOperations.TrailingZeroCount(unknowns);
    }

    /// <summary>The largest monomial whose square divides it.</summary>
    public Monomial Half() => new(Powers >>> 1);

    public bool Divides(Monomial other) => Vector256.LessThanOrEqualAll(Powers, other.Powers);

    public int CompareTo(Monomial other)
    {
        var first = BitOperations.TrailingZeroCount(~Vector256.Equals(Powers, other.Powers).ExtractMostSignificantBits());
        return first < MostUnknowns ? this[first] - other[first] : 0;
    }

    public override int GetHashCode() =>
        HashCode.Combine(Powers.AsUInt64()[0], Powers.AsUInt64()[1], Powers.AsUInt64()[2], Powers.AsUInt64()[3]);
}
