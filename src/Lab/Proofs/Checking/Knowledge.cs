using System.Collections.Immutable;
using System.Numerics;
using CgFunctional.Lab.Proofs.Logic;
using PeterO.Numbers;

namespace CgFunctional.Lab.Proofs.Checking;

/// <summary>
/// What is known in one case of a proof: the signs of some quotients of polynomials. A term has a value only once it is known to be
/// defined, and which branch each of its choices takes.
/// </summary>
internal sealed class Knowledge(Action spend)
{
    private const int MostRewrites = 200;

    private Dictionary<string, BigInteger> primes = [];
    private Dictionary<Term, Fraction> values = new(ReferenceEqualityComparer.Instance);
    private ImmutableList<(Fraction Value, Signs Signs)> facts = [(Fraction.Of(ERational.One), Signs.Positive)];
    private ImmutableList<(Fraction Radicand, Fraction Value)> roots = [];
    private ImmutableList<(BigInteger Pattern, Expansion Value)> equations = [];

    /// <summary>What is known, but cannot be used until more is.</summary>
    private ImmutableList<Proposition> waiting = [];

    public bool IsContradictory { get; private set; }

    public Knowledge With(params IEnumerable<Proposition> more)
    {
        var next = (Knowledge)MemberwiseClone();
        next.primes = new(primes);
        next.values = new(values, ReferenceEqualityComparer.Instance);
        next.waiting = waiting.AddRange(more);
        var learnt = true;
        while (learnt)
        {
            var open = next.waiting;
            next.waiting = [];
            learnt = open.Aggregate(false, (any, proposition) => next.Learn(proposition) | any);
        }

        return next;
    }

    /// <summary>True or false where that is known, and otherwise null.</summary>
    public bool? Decide(Proposition proposition) =>
        proposition switch
        {
            Conjunction both => Decide(both.Left) & Decide(both.Right),
            Disjunction either => Decide(either.Left) | Decide(either.Right),
            Comparison test => Decide(SignsOf(Value(test.Gap)), test.Signs),
            _ => null,
        };

    public bool IsZero(Fraction value) => Reduce(value.Above).Terms.Count == 0;

    public Fraction? Value(Term term)
    {
        spend();
        if (!values.TryGetValue(term, out var value) && (value = Evaluate(term)) is not null)
            values[term] = value;
        return value;
    }

    private Fraction? Evaluate(Term term) =>
        term switch
        {
            Constant constant => Fraction.Of(constant.Value),
            Unknown unknown => new Fraction(Expansion.Of(Prime(unknown.Name), ERational.One), []),
            Sum sum => Value(sum.Left) is { } a && Value(sum.Right) is { } b ? a + b : null,
            Product product => Value(product.Left) is { } a && Value(product.Right) is { } b ? a * b : null,
            Reciprocal reciprocal => Invert(reciprocal.Operand),
            Root root => Value(root.Radicand) is { } x && (root.IsLength || !SignsOf(x).HasFlag(Signs.Negative)) ? RootOf(x) : null,
            Conditional { AgreesAtTie: true, Test: Comparison test } choice => BranchUpToTie(choice, test),
            Conditional choice => Decide(choice.Test) is { } holds ? Value(holds ? choice.Then : choice.Else) : null,
            _ => null,
        };

    private static bool? Decide(Signs possible, Signs claimed)
    {
        if (possible == Signs.Any)
            return null;
        if ((possible & ~claimed) == 0)
            return true;
        return (possible & claimed) == 0 ? false : null;
    }

    /// <summary>The branches agree where the test's gap is 0, so it is enough to know that the gap is not on one side of 0.</summary>
    private Fraction? BranchUpToTie(Conditional choice, Comparison test)
    {
        var signs = SignsOf(Value(test.Gap));
        if (!signs.HasFlag(Signs.Negative))
            return Value(choice.Then);
        return signs.HasFlag(Signs.Positive) ? null : Value(choice.Else);
    }

    private Fraction? Invert(Term term) =>
        term switch
        {
            Product product => Invert(product.Left) is { } a && Invert(product.Right) is { } b ? a * b : null,
            Reciprocal inverse => Value(term) is null ? null : Value(inverse.Operand),
            Constant { Value.IsZero: false } constant => Fraction.Of(ERational.One / constant.Value),
            _ => Value(term) is { } x && !SignsOf(x).HasFlag(Signs.Zero)
                ? new Fraction(x.Below.Aggregate(Expansion.One, (p, q) => p * q), [x.Above])
                : null,
        };

    /// <summary>√(N/D) is r/D for a new unknown r with r² = N·D.</summary>
    private Fraction RootOf(Fraction radicand)
    {
        if (roots.Find(root => IsZero(root.Radicand + Fraction.Of(-ERational.One) * radicand)) is { Value: { } known })
            return known;
        var r = Prime($"root {roots.Count}");
        var value = new Fraction(Expansion.Of(r, ERational.One), radicand.Below);
        equations = equations.Add((r * r, radicand.Below.Aggregate(radicand.Above, (p, q) => p * q)));
        roots = roots.Add((radicand, value));
        facts = facts.Add((value, Signs.NotNegative));
        return value;
    }

    /// <summary>The signs left by the facts about constant multiples of a value.</summary>
    private Signs SignsOf(Fraction? value)
    {
        if (value is null)
            return Signs.Any;
        return IsZero(value) ? Signs.Zero : facts.Aggregate(Signs.Any, (signs, fact) => signs & SignsBy(value, fact.Value, fact.Signs));
    }

    /// <summary>What the signs of a known value allow another, if that is a constant multiple of it.</summary>
    private Signs SignsBy(Fraction value, Fraction known, Signs signs)
    {
        var (own, other, _) = value.Beside(known);
        if (Reduce(own).Over(Reduce(other)) is not { } ratio)
            return Signs.Any;
        return ratio.Sign > 0 ? signs : Opposite(signs);
    }

    private static Signs Opposite(Signs signs) =>
        (signs & Signs.Zero)
        | (signs.HasFlag(Signs.Positive) ? Signs.Negative : Signs.None)
        | (signs.HasFlag(Signs.Negative) ? Signs.Positive : Signs.None);

    private bool Learn(Proposition proposition)
    {
        Proposition[]? parts = proposition switch
        {
            Conjunction both => [both.Left, both.Right],
            Disjunction either when Decide(either.Left) == false => [either.Right],
            Disjunction either when Decide(either.Right) == false => [either.Left],
            Comparison test when Value(test.Gap) is { } gap => Record(gap, test.Signs),
            _ => null,
        };
        waiting = waiting.AddRange(parts ?? [proposition]);
        return parts is not null;
    }

    /// <summary>A gap that is now known to be zero is solved for an unknown, if one stands alone in it.</summary>
    private Proposition[] Record(Fraction gap, Signs signs)
    {
        signs &= SignsOf(gap);
        facts = facts.Add((gap, signs));
        IsContradictory = IsContradictory || signs == Signs.None;
        var zero = Reduce(gap.Above);
        bool StandsAlone(BigInteger x) => zero.Terms.Keys.Where(monomial => monomial % x == 0).SequenceEqual([x]);
        if (
            signs == Signs.Zero
            && primes.Where(p => !p.Key.StartsWith("root ", StringComparison.Ordinal)).Select(p => p.Value).Where(StandsAlone).ToList()
                is [.., var x]
        )
        {
            equations = equations.Add((x, Expansion.Of(x, ERational.One) + zero * Expansion.Of(1, -ERational.One / zero.Terms[x])));
        }

        return [];
    }

    /// <summary>Each rewrite puts equals for equals, so the value stays the same.</summary>
    private Expansion Reduce(Expansion p)
    {
        for (
            var count = 0;
            equations.Find(e => p.Terms.Keys.Any(monomial => monomial % e.Pattern == 0)) is (var pattern, { } value);
            count++
        )
        {
            p = count < MostRewrites ? p.Replace(pattern, value) : throw Expansion.TooLarge();
        }

        spend();
        return p;
    }

    private BigInteger Prime(string name)
    {
        for (BigInteger candidate = 2; !primes.ContainsKey(name); candidate++)
        {
            if (primes.Values.All(prime => candidate % prime != 0))
                primes[name] = candidate;
        }

        return primes[name];
    }
}
