using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Algebra;

/// <summary>
/// Finds the factors that lemmas have: those free of some unknown, squares, and the two halves of a quadratic. Any factor that it
/// misses stays inside another, which is still correct.
/// </summary>
internal static class Factoring
{
    /// <summary>A nonzero polynomial as a number times powers of distinct factors, each with content 1 and a positive lead.</summary>
    public static (Rational Unit, Seq<(Polynomial Factor, int Power)> Factors) Factor(this Polynomial p)
    {
        var common = p.Terms[0].Monomial;
        foreach (var term in p.Terms)
            common = Monomial.Common(common, term.Monomial);
        List<(Polynomial, int)> factors = [];
        foreach (var x in Monomial.Each(common.Unknowns))
            factors.Add((Polynomial.Unknown(x), common[x]));
        if (p.Count > 1)
            factors.AddRange(Split(Divide(p, Polynomial.Of(1, common))).CountBy(factor => factor).Select(each => (each.Key, each.Value)));
        return (p.Content * p.Lead.Sign, toSeq(factors).Strict());
    }

    private static Polynomial Divide(Polynomial p, Polynomial factor) => p.Over(factor).IfNone(p);

    private static Polynomial Normal(Polynomial p) => p * (1 / (p.Content * p.Lead.Sign));

    private static IEnumerable<Polynomial> Split(Polynomial p) =>
        p.IsConstant ? [] : ProperFactor(p).Match(factor => Split(factor).Concat(Split(Divide(p, factor))), () => [Normal(p)]);

    private static Option<Polynomial> ProperFactor(Polynomial p)
    {
        var unknowns = Monomial.Each(p.Unknowns).OrderBy(p.Degree).ToList();

        // A factor that is free of x divides each coefficient in x. If x has degree 1, there is no other kind.
        Option<Polynomial> FreeOf(int x) =>
            p.Coefficients(x)
                .Where(c => !c.IsZero)
                .OrderBy(c => c.Count)
                .First()
                .Factor()
                .Factors.Map(f => f.Factor)
                .Find(f => p.Over(f).IsSome);
        return p.Degree(unknowns[0]) == 1
            ? FreeOf(unknowns[0])
            : unknowns.Select(FreeOf).Concat(unknowns.Take(2).Select(x => OfQuadratic(p, x))).Somes().HeadOrNone() || SquareRoot(p);
    }

    /// <summary>4a·(ax² + bx + c) = (2ax + b − r)(2ax + b + r), where r² is the discriminant.</summary>
    private static Option<Polynomial> OfQuadratic(Polynomial p, int x)
    {
        var stride = p.Degree(x) == 2 ? 1 : p.Stride(x);
        if (p.Count > 150 || p.Coefficients(x, stride) is not [var c, var b, var a])
            return None;
        var discriminant = b * b - a * c * 4;
        var found =
            from root in discriminant.IsZero ? discriminant : SquareRoot(discriminant, exactly: true)
            from factor in (a * Polynomial.Unknown(x, stride) * 2 + b + root).Factor().Factors.Map(f => f.Factor).Find(f => f.Has(x))
            where p.Over(factor).IsSome
            select factor;
        return found;
    }

    /// <summary>
    /// The root of a square or, unless <paramref name="exactly"/>, of a multiple of one. Each term follows from what is left.
    /// </summary>
    private static Option<Polynomial> SquareRoot(Polynomial p, bool exactly = false)
    {
        p = exactly ? p : p * (1 / p.Lead);
        var half = p.Terms[0].Monomial.Half();
        if (half * half != p.Terms[0].Monomial || p.Lead.SquareRoot() is not { } lead)
            return None;
        var root = Polynomial.Of(lead, half);
        var rest = p - root * root;
        while (!rest.IsZero)
        {
            if (!half.Divides(rest.Terms[0].Monomial) || root.Count > p.Count)
                return None;
            var next = Polynomial.Of(rest.Lead / (lead * 2), rest.Terms[0].Monomial / half);
            rest -= next * (root * 2 + next);
            root += next;
        }

        return root;
    }
}
