using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Pure.Ground;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>A premise, or a part of one, with what was shown to reach that part.</summary>
internal sealed record Pending(Premise Premise, Proposition Claim, Seq<Fact> Needs);

/// <summary>One case of a proof: the polynomials known not to be negative there, and the equations that have been solved.</summary>
internal sealed class Case
{
    private readonly Dictionary<Polynomial, Seq<(Polynomial Factor, int Power)>> factorings;
    private readonly Dictionary<int, List<(Bound Bound, int Sign)>> sides = [];
    private Dictionary<Polynomial, Bound> bounds = [];
    private Seq<(int Unknown, Polynomial Value)> solved = Empty;
    private Samples? samples;
    private bool samplesAreStale = true;

    public Case(Reading reading, Unknowns unknowns, Effort effort)
    {
        Reading = reading;
        Unknowns = unknowns;
        Effort = effort;
        factorings = [];
        Search = new SignSearch(this);
        Values = new Evaluation(this, null);
    }

    private Case(Case outer)
    {
        Reading = outer.Reading;
        Unknowns = outer.Unknowns;
        Effort = outer.Effort;
        factorings = outer.factorings;
        bounds = new(outer.bounds);
        solved = outer.solved;
        samples = outer.Samples;
        Standing = outer.Standing;
        Waiting = outer.Waiting;
        Level = outer.Level + 1;
        Search = new SignSearch(this);
        Values = new Evaluation(this, outer.Values);
    }

    public Reading Reading { get; }

    public Unknowns Unknowns { get; }

    public Effort Effort { get; }

    public SignSearch Search { get; }

    public Evaluation Values { get; }

    public int Level { get; }

    /// <summary>The equations, and whatever makes the roots real. Any lemma may rest on them.</summary>
    public Seq<Fact> Standing { get; set; } = Empty;

    /// <summary>Premises that cannot be read yet.</summary>
    public Seq<Pending> Waiting { get; set; } = Empty;

    public List<Bound> Bounds => [.. bounds.Values];

    public Option<Fact> Contradiction { get; private set; }

    public Samples Samples
    {
        get
        {
            if (samplesAreStale || samples is null)
            {
                Effort.Spend(2000);
                samples = new Samples(bounds.Values.Where(IsAssumed).Select(b => b.Value), solved, Unknowns, samples);
                samplesAreStale = false;
            }

            return samples;
        }
    }

    public Polynomial Normal(Polynomial p) =>
        solved.Fold(Unknowns.Reduce(p), (rest, equation) => rest.Substitute(equation.Unknown, equation.Value));

    public Seq<(Polynomial Factor, int Power)> Factors(Polynomial p)
    {
        if (!factorings.TryGetValue(p, out var factors))
        {
            Effort.Spend(4 * p.Count);
            factorings[p] = factors = p.Factor().Factors;
        }

        return factors;
    }

    public Option<Bound> BoundOn(Polynomial p, bool strict) =>
        Optional(bounds.GetValueOrDefault(p)).Filter(bound => bound.IsStrict || !strict);

    public static Bound SquareOf(int x) => new(Polynomial.Unknown(x, 2), Combination.SquareOf(Polynomial.Unknown(x)));

    /// <summary>The bounds that limit an unknown from below (+1) or from above (−1): those whose lead in it has a known sign.</summary>
    public List<(Bound Bound, int Sign)> Sides(int x)
    {
        if (sides.TryGetValue(x, out var known))
            return known;
        var found =
            from bound in bounds.Values.ToList()
            where bound.Value.Has(x)
            let lead = bound.Value.Coefficients(x)[^1]
            from sign in Seq(1, -1).Filter(sign => Search.Prove(lead * sign, strict: true, new Reach(0)).IsSome).Take(1).AsEnumerable()
            select (bound, sign);
        return sides[x] = [.. found];
    }

    public BinarySyntax Sign(Polynomial p, bool strict) =>
        Trees.Zero.Join(strict ? Op.Less : Op.LessOrEqual, Unknowns.Write(p)) with
        {
            IsReversed = true,
        };

    public Fact Lemma(BinarySyntax statement, Combination identity, Seq<Fact> needs = default) =>
        new(statement, (needs + identity.Facts + Standing).Strict()) { Identity = identity };

    /// <summary>Takes in that p, which equals the combination, is not negative. Factors of known sign are taken out of it first.</summary>
    public void Add(Polynomial p, Combination proof, bool isNews = true)
    {
        if (p.IsConstant)
        {
            if (p.Lead.Sign < 0 || (p.IsZero && proof.IsStrict))
                Contradict(p.IsZero ? proof : proof + Combination.Of(-p.Lead));
            return;
        }

        var factors = Factors(p).AsEnumerable().OrderBy(f => f.Factor.Count).ToList();
        foreach (
            var (factor, power) in factors.SkipLast(factors[^1] is { Power: 1, Factor.Count: > 1 } || factors is [{ Power: 1 }] ? 1 : 0)
        )
        {
            foreach (var (sign, positive) in Search.StrictSign(factor, mostMoves: 0))
            {
                for (var i = 0; i < power; i++)
                    (p, proof) = (p.Over(factor * sign).IfNone(p), proof * Combination.Of(positive.Inverse()));
            }
        }

        if (p.IsConstant)
            Add(p, proof, isNews);
        else
            Keep(Bound.Of(p, proof), isNews);
    }

    /// <summary>Takes in that p is zero, and solves for an unknown that stands alone in it, if one does.</summary>
    public bool Solve(Polynomial p, Seq<Fact> because)
    {
        var alone = Monomial.Each(p.Unknowns & ~Unknowns.Lengths).Where(x => p.Coefficients(x) is [_, { IsConstant: true }]).ToList();
        if (alone is not [.., var unknown] || Unknowns.Roots.Any(root => p.Has(root.Unknown)))
            return false;
        var parts = p.Coefficients(unknown);
        solved = solved.Add((unknown, parts[0] * (-1 / parts[1].Lead)));
        Standing += because;
        var old = bounds;
        bounds = [];
        Search.ForgetFailures();
        Values.Forget();
        foreach (var bound in old.Values.OrderBy(bound => bound.Value.Count))
            Add(Normal(bound.Value), bound.Proof);
        return true;
    }

    /// <summary>The inner case in which a comparison holds, with the fact that says so.</summary>
    public (Case Inner, Fact Assumed) Assuming(Comparison comparison)
    {
        var inner = new Case(this);
        var assumed = inner.Values.Assume(comparison, None, Empty);
        inner.Bounds.FindAll(bound => !bounds.ContainsKey(bound.Value) && bound.Proof.Facts.Contains(assumed)).ForEach(inner.AddLeads);
        return (inner, assumed);
    }

    public Option<Fact> ByCases(Polynomial p, bool strict, Polynomial doubt, Func<Case, Option<Combination>> prove)
    {
        var statement = Sign(p, strict);
        var test = Reading.Compare(Sign(doubt, strict: false));
        Option<(Fact Assumed, Derivation Proof)> Within(Comparison condition)
        {
            var (inner, assumed) = Assuming(condition);
            return inner
                .Contradiction.BiBind(Some, () => prove(inner).Map(proof => inner.Lemma(statement, proof)))
                .Map(end => (assumed, new Derivation(Seq1(end))));
        }

        var byCases =
            from yes in Within(test)
            from no in Within(Reading.Opposite(test))
            select new Fact(statement, Standing, Level)
            {
                Proof = new Derivation(Empty, new Split(yes.Assumed, yes.Proof, no.Assumed, no.Proof)),
            };
        return byCases;
    }

    /// <summary>Shows a sign of p from a positive combination that would be zero, given the combination that −p would then be.</summary>
    public Fact ByContradiction(Polynomial p, bool strict, Func<Combination, Combination> zero)
    {
        var test = Reading.Compare(Sign(p, strict));
        Fact holds = new(test.Written, Empty, Level + 1);
        Fact fails = new(Reading.Opposite(test).Written, Empty, Level + 1);
        var absurd = new Derivation(Seq1(Lemma(Sign(Polynomial.Zero, strict: true), zero(Combination.Of(fails)))));
        return new Fact(test.Written, Standing, Level)
        {
            Proof = new Derivation(Empty, new Split(holds, new Derivation(Empty), fails, absurd)),
        };
    }

    public void Contradict(Combination zero) => Contradiction = Lemma(Sign(Polynomial.Zero, strict: true), zero);

    private static bool IsAssumed(Bound bound) => !bound.Proof.Facts.ForAll(fact => fact.IsLemma);

    private void Keep(Bound bound, bool isNews)
    {
        if (BoundOn(bound.Value, bound.IsStrict).IsSome)
            return;
        foreach (var opposite in Search.Prove(-bound.Value, strict: false, new Reach(0)).Map(proof => new Bound(-bound.Value, proof)))
        {
            if (opposite.IsStrict || bound.IsStrict)
            {
                Contradict(opposite.Proof + bound.Proof);
            }
            else if (
                Solve(bound.Value, Seq(Lemma(Sign(bound.Value, false), bound.Proof), Lemma(Sign(opposite.Value, false), opposite.Proof)))
            )
            {
                return;
            }
        }

        // What is neither negative nor zero is positive.
        foreach (var square in BoundOn(bound.Value * bound.Value, strict: true).Filter(_ => !bound.IsStrict && bound.Value.Count < 20))
        {
            var sign = Sign(bound.Value, strict: true);
            var known = Seq(Lemma(Sign(bound.Value, false), bound.Proof), Lemma(sign.Left.Join(Op.NotEqual, sign.Right), square.Proof));
            bound = new Bound(bound.Value, Combination.Of(new Fact(sign, known)));
        }

        bounds[bound.Value] = bound;
        samplesAreStale = samplesAreStale || isNews;
        sides.Clear();
        Search.Learn(bound);
    }
}
