using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Algebra;

/// <summary>A polynomial over a product of factors, none of which divides it. Immutable.</summary>
internal sealed class Quotient
{
    public Quotient(Polynomial above, IEnumerable<Polynomial>? below = null)
    {
        Above = above;
        foreach (var factor in below ?? [])
            (Above, Below) = Above.Over(factor).Match(quotient => (quotient, Below), () => (Above, Below.Add(factor)));
    }

    public Polynomial Above { get; }

    /// <summary>With repeats.</summary>
    public Seq<Polynomial> Below { get; } = Empty;

    public Polynomial Denominator => Product(Below);

    public uint Unknowns => Below.Fold(Above.Unknowns, (all, factor) => all | factor.Unknowns);

    public int Count => Above.Count + Below.Sum(factor => factor.Count);

    public static Quotient operator *(Quotient a, Quotient b)
    {
        Quotient first = new(a.Above, b.Below);
        Quotient second = new(b.Above, a.Below);
        return new Quotient(first.Above * second.Above, first.Below + second.Below);
    }

    public static Quotient operator +(Quotient a, Quotient b)
    {
        List<Polynomial> onlyInA = [.. a.Below];
        List<Polynomial> onlyInB = [];
        onlyInB.AddRange(b.Below.AsEnumerable().Where(factor => !onlyInA.Remove(factor)));
        return new Quotient(a.Above * Product(onlyInB) + b.Above * Product(onlyInA), [.. a.Below, .. onlyInB]);
    }

    public static Quotient operator -(Quotient a) => new(-a.Above, a.Below);

    /// <summary>None for zero.</summary>
    public Option<Quotient> Inverse()
    {
        if (Above.IsZero)
            return None;
        var (scale, factors) = Above.Factor();
        return new Quotient(Denominator * (1 / scale), factors.Bind(f => toSeq(Enumerable.Repeat(f.Factor, f.Power))));
    }

    public double At(double[] point) => Below.Fold(Above.At(point).Value, (value, factor) => value / factor.At(point).Value);

    private static Polynomial Product(IEnumerable<Polynomial> factors) => factors.Aggregate(Polynomial.One, (a, b) => a * b);
}
