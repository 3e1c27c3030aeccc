using System.Globalization;
using System.Numerics;

namespace CgFunctional.Lab.Proofs.Algebra;

/// <summary>A fraction in lowest terms. The search's are nearly all small whole numbers, for which this allocates nothing.</summary>
internal readonly record struct Rational
{
    /// <summary>One less than the denominator, so that the default value is 0.</summary>
    private readonly BigInteger excess;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        var common = denominator.IsOne ? BigInteger.One : BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        (Numerator, excess) = common.IsOne ? (numerator, denominator - 1) : (numerator / common, denominator / common - 1);
    }

    public BigInteger Numerator { get; private init; }

    public BigInteger Denominator => excess + 1;

    public int Sign => Numerator.Sign;

    public double Approximation
    {
        get
        {
            var shift = (int)Math.Max(0, Math.Max(Numerator.GetBitLength(), excess.GetBitLength()) - 1000);
            return (double)(Numerator >> shift) / (double)(Denominator >> shift);
        }
    }

    public static implicit operator Rational(int value) => new() { Numerator = value };

    public static Rational operator -(Rational a) => a with { Numerator = -a.Numerator };

    public static Rational operator +(Rational a, Rational b) =>
        a.excess.IsZero && b.excess.IsZero
            ? new Rational { Numerator = a.Numerator + b.Numerator }
            : new(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator *(Rational a, Rational b) =>
        a.excess.IsZero && b.excess.IsZero
            ? new Rational { Numerator = a.Numerator * b.Numerator }
            : new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) => new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static Rational Of(PeterO.Numbers.ERational value) =>
        new(new BigInteger(value.Numerator.ToBytes(littleEndian: true)), new BigInteger(value.Denominator.ToBytes(littleEndian: true)));

    /// <summary>The largest number that both are whole multiples of.</summary>
    public static Rational Measure(Rational a, Rational b) =>
        new(
            BigInteger.GreatestCommonDivisor(a.Numerator, b.Numerator),
            a.Denominator / BigInteger.GreatestCommonDivisor(a.Denominator, b.Denominator) * b.Denominator
        );

    public Rational? SquareRoot()
    {
        if (Sign < 0)
            return null;
        var root = new Rational(Floor(Numerator), Floor(Denominator));
        return root * root == this ? root : (Rational?)null;
    }

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Numerator}{(excess.IsZero ? "" : $"/{Denominator}")}");

    /// <summary>The whole part of a square root, by Newton's method from above.</summary>
    private static BigInteger Floor(BigInteger square)
    {
        var root = BigInteger.One << (int)(square.GetBitLength() / 2 + 1);
        while (root * root > square)
            root = (root + square / root) / 2;
        return root;
    }
}
