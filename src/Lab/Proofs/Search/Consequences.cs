using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Algebra;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>What follows at once from a case's facts, and would not be found by working back from a goal.</summary>
internal static class Consequences
{
    public static void DrawConsequences(this Case here)
    {
        var unknowns = Monomial.Each(here.Bounds.Aggregate(0u, (all, bound) => all | bound.Value.Unknowns)).ToList();
        unknowns.ForEach(x => AddSign(here, Polynomial.Unknown(x)));
        unknowns.ForEach(x => AddResolvents(here, x));
        foreach (var alpha in unknowns.Where(x => here.Unknowns[x].IsName("alpha")))
            here.Bounds.ForEach(bound => AddDiscriminant(here, bound, alpha));
    }

    /// <summary>From l·x + m ≥ 0 with x &gt; 0 and m &lt; 0 follows l &gt; 0, without which the bound could not be used on x.</summary>
    public static void AddLeads(this Case here, Bound bound)
    {
        var leads =
            from x in toSeq(Monomial.Each(bound.Value.Unknowns))
            from parts in Seq1(bound.Value.Coefficients(x)).Filter(parts => parts is [_, { Count: > 1 }])
            from positive in here.Search.StrictSign(Polynomial.Unknown(x), mostMoves: 0).Filter(known => known.Sign > 0).ToSeq()
            from rest in here.Search.Prove(-parts[0], strict: true, new Reach(0)).ToSeq()
            select (Value: parts[1], Proof: (bound.Proof + rest) * Combination.Of(positive.Proof.Inverse()));
        leads.Strict().Iter(lead => Conclude(here, lead.Value, lead.Proof));
    }

    private static void Conclude(Case here, Polynomial p, Combination proof) =>
        here.Add(p, Combination.Of(here.Search.Single(p, proof)), isNews: false);

    private static void AddSign(Case here, Polynomial x) =>
        here
            .Effort.Within(3000, () => here.Search.StrictSign(x, mostMoves: 2))
            .Iter(known => Conclude(here, x * known.Sign, Combination.Of(known.Proof)));

    /// <summary>A lower bound on x is below an upper one, which is kept where that gives a single term its sign.</summary>
    private static void AddResolvents(Case here, int x)
    {
        var sides = toSeq(here.Sides(x)).Filter(side => side.Bound.Value.Count <= 4 && side.Bound.Value.Degree(x) == 1);
        var resolvents =
            from lower in sides.Filter(side => side.Sign > 0).Map(side => side.Bound)
            from upper in sides.Filter(side => side.Sign < 0).Map(side => side.Bound)
            let a = lower.Value.Coefficients(x)[1]
            let b = -upper.Value.Coefficients(x)[1]
            let width = b * lower.Value + a * upper.Value
            where width.Count == 1 && !width.IsConstant && here.Search.Prove(width, strict: false, new Reach(0)).IsNone
            from onUpper in here.Search.Prove(a, strict: true, new Reach(0)).ToSeq()
            from onLower in here.Search.Prove(b, strict: true, new Reach(0)).ToSeq()
            select (Value: width, Proof: onLower * lower.Proof + onUpper * upper.Proof);
        resolvents.Strict().Iter(resolvent => Conclude(here, resolvent.Value, resolvent.Proof));
    }

    /// <summary>
    /// A concave quadratic that is somewhere not negative has real roots. This removes the step length, which few goals have.
    /// </summary>
    private static void AddDiscriminant(Case here, Bound bound, int x)
    {
        if (
            bound.Value.Count > 12
            || bound.Value.Coefficients(x) is not [var c, { IsZero: false } b, var a]
            || here.Samples.Allow(-(a * c))
        )
        {
            return;
        }

        foreach (var concave in here.Search.Prove(a * -4, strict: false, new Reach(0)))
            Conclude(here, here.Normal(b * b - a * c * 4), Combination.SquareOf(a * Polynomial.Unknown(x) * 2 + b) + concave * bound.Proof);
    }
}
