using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Pure.Ground;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>A comparison that holds in a case, and why. Compared by reference.</summary>
internal sealed class Fact(BinarySyntax statement, Seq<Fact> needs, int level = 0)
{
    public BinarySyntax Statement => statement;

    /// <summary>What must be known before it, whether to prove it or to read it.</summary>
    public Seq<Fact> Needs => needs;

    /// <summary>The number of splits above the outermost case in which it holds.</summary>
    public int Level { get; } = needs.Fold(level, (deepest, need) => Math.Max(deepest, need.Level));

    public bool IsStrict => statement.Op is Op.Less or Op.NotEqual;

    public Option<Premise> Premise { get; init; }

    /// <summary>Its gap as a combination of other facts.</summary>
    public Option<Combination> Identity { get; init; }

    public Option<Derivation> Proof { get; init; }

    public bool IsLemma => Identity.IsSome || Proof.IsSome;
}

/// <summary>Facts that settle the goals or, with a split, come before it.</summary>
internal sealed record Derivation(Seq<Fact> Facts, Option<Split> Split = default);

/// <summary>The two cases of a comparison, each with the fact that it assumes.</summary>
internal sealed record Split(Fact Holds, Derivation Then, Fact Fails, Derivation Else);

/// <summary>A positive weight × the gaps of facts × a square. Only a strict fact has a negative power.</summary>
internal sealed record Summand(Rational Weight, Seq<(Fact Fact, int Power)> Factors, Polynomial Square)
{
    public bool IsStrict => Square.IsConstant && Factors.ForAll(factor => factor.Fact.IsStrict);

    public static Summand operator *(Summand a, Summand b)
    {
        if (a.Factors.IsEmpty || b.Factors.IsEmpty)
            return new(a.Weight * b.Weight, a.Factors.IsEmpty ? b.Factors : a.Factors, a.Square * b.Square);
        var powers = (a.Factors + b.Factors).AsEnumerable().AggregateBy(factor => factor.Fact, 0, (sum, factor) => sum + factor.Power);
        return new(a.Weight * b.Weight, toSeq(powers.Where(p => p.Value != 0).Select(p => (p.Key, p.Value))).Strict(), a.Square * b.Square);
    }

    public Summand Inverse() => new(1 / Weight, Factors.Map(factor => (factor.Fact, -factor.Power)).Strict(), Polynomial.One);

    public bool IsLike(Summand other) =>
        Square.Equals(other.Square) && Factors.Count == other.Factors.Count && Factors.ForAll(f => other.Factors.Exists(g => f == g));
}

/// <summary>A sum that is plainly not negative. The empty one is zero.</summary>
internal sealed record Combination(Seq<Summand> Summands)
{
    public static Combination Zero { get; } = new(Seq<Summand>());

    public static Combination One { get; } = Of(1);

    public bool IsStrict => Summands.Exists(summand => summand.IsStrict);

    public Seq<Fact> Facts => Summands.Bind(summand => summand.Factors.Map(factor => factor.Fact)).Distinct().Strict();

    public static Combination Of(Rational weight) => new(Seq1(new Summand(weight, Empty, Polynomial.One)));

    public static Combination Of(Fact fact) => new(Seq1(new Summand(1, Seq1((fact, 1)), Polynomial.One)));

    public static Combination Of(Summand summand) => new(Seq1(summand));

    public static Combination SquareOf(Polynomial p)
    {
        var scale = p.Content * p.Lead.Sign;
        return p.IsZero ? Zero : new(Seq1(new Summand(scale * scale, Empty, p * (1 / scale))));
    }

    public static Combination operator +(Combination a, Combination b) => Collect(a.Summands + b.Summands);

    public static Combination operator *(Combination a, Combination b) => Collect(a.Summands.Bind(p => b.Summands.Map(q => p * q)));

    private static Combination Collect(Seq<Summand> summands)
    {
        List<Summand> unlike = [];
        foreach (var summand in summands)
        {
            if (unlike.FindIndex(summand.IsLike) is var at and >= 0)
                unlike[at] = summand with { Weight = summand.Weight + unlike[at].Weight };
            else
                unlike.Add(summand);
        }

        return new Combination(toSeq(unlike).Strict());
    }
}

/// <summary>A polynomial of content 1 that is known not to be negative, and the combination that it equals.</summary>
internal sealed record Bound(Polynomial Value, Combination Proof)
{
    public bool IsStrict { get; } = Proof.IsStrict;

    public static Bound Of(Polynomial value, Combination proof) =>
        new(value * (1 / value.Content), proof * Combination.Of(1 / value.Content));
}
