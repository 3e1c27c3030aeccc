using System.Collections.Immutable;
using System.Numerics;
using PeterO.Numbers;

namespace CgFunctional.Lab.Proofs.Checking;

/// <summary>A polynomial in exact rationals. Each unknown is a prime, so a monomial is a whole number and 1 is the constant term.</summary>
internal sealed class Expansion
{
    private const int MostProducts = 250_000;
    private const int MostBits = 20_000;

    public Expansion(IEnumerable<(BigInteger Monomial, ERational Coefficient)> terms)
    {
        foreach (var (monomial, coefficient) in terms)
            Terms[monomial] = (Terms.TryGetValue(monomial, out var sum) ? sum + coefficient : coefficient).ToLowestTerms();
        Terms = Terms.Where(term => !term.Value.IsZero).ToDictionary();
        if (
            Terms.Any(t =>
                t.Key.GetBitLength() + t.Value.Numerator.GetSignedBitLengthAsInt64() + t.Value.Denominator.GetSignedBitLengthAsInt64()
                > MostBits
            )
        )
        {
            throw TooLarge();
        }
    }

    public static Expansion One { get; } = Of(1, ERational.One);

    public Dictionary<BigInteger, ERational> Terms { get; } = [];

    public static Expansion Of(BigInteger monomial, ERational coefficient) => new([(monomial, coefficient)]);

    public static InputException TooLarge() => new($"An identity is too large to check.");

    public static Expansion operator +(Expansion a, Expansion b) => new(a.Terms.Concat(b.Terms).Select(term => (term.Key, term.Value)));

    public static Expansion operator *(Expansion a, Expansion b) =>
        (long)a.Terms.Count * b.Terms.Count > MostProducts
            ? throw TooLarge()
            : new(a.Terms.SelectMany(p => b.Terms.Select(q => (p.Key * q.Key, p.Value * q.Value))));

    /// <summary>The c with this = c × other, if there is one and the other is not zero.</summary>
    public ERational? Over(Expansion other) =>
        Terms.Count == other.Terms.Count
        && Terms.Keys.All(other.Terms.ContainsKey)
        && Terms.Select(term => term.Value / other.Terms[term.Key]).ToList() is [var ratio, ..] ratios
        && ratios.TrueForAll(each => each.CompareToValue(ratio) == 0)
            ? ratio
            : null;

    /// <summary>With <paramref name="value"/> for one factor <paramref name="pattern"/> of each monomial that has it.</summary>
    public Expansion Replace(BigInteger pattern, Expansion value) =>
        new Expansion(Terms.Where(term => term.Key % pattern != 0).Select(term => (term.Key, term.Value)))
        + new Expansion(Terms.Where(term => term.Key % pattern == 0).Select(term => (term.Key / pattern, term.Value))) * value;
}

/// <summary>A polynomial over a product of polynomials, each of which is known not to be zero.</summary>
internal sealed record Fraction(Expansion Above, ImmutableList<Expansion> Below)
{
    public static Fraction Of(ERational value) => new(Expansion.Of(1, value), []);

    public static Fraction operator *(Fraction a, Fraction b) => new(a.Above * b.Above, a.Below.AddRange(b.Below));

    public static Fraction operator +(Fraction a, Fraction b)
    {
        var (p, q, below) = a.Beside(b);
        return new Fraction(p + q, below);
    }

    /// <summary>The two numerators over a common denominator.</summary>
    public (Expansion Own, Expansion Other, ImmutableList<Expansion> Below) Beside(Fraction other)
    {
        var own = Above;
        var onlyOwn = Below;
        var below = Below;
        foreach (var factor in other.Below)
        {
            if (onlyOwn.Find(mine => mine.Over(factor)?.CompareToValue(1) == 0) is { } shared)
            {
                onlyOwn = onlyOwn.Remove(shared);
            }
            else
            {
                own *= factor;
                below = below.Add(factor);
            }
        }

        return (own, onlyOwn.Aggregate(other.Above, (product, factor) => product * factor), below);
    }
}
