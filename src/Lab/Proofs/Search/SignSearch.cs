using CgFunctional.Lab.Proofs.Algebra;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>
/// How far a search may go: the moves and splits left to it, and the unknowns that it has removed and may not bring back.
/// </summary>
internal readonly record struct Reach(int Moves, int Splits = 0, uint Removed = 0)
{
    public bool Covers(Reach other) => Moves >= other.Moves && Splits >= other.Splits && (Removed & ~other.Removed) == 0;
}

/// <summary>
/// Writes a polynomial as a <see cref="Combination"/> of a case's facts. It removes one unknown at a time, as a person would, and
/// follows only the moves whose remainders the samples allow.
/// </summary>
internal sealed class SignSearch(Case here)
{
    private const int MostTerms = 400;
    private const int LongestSum = 4;

    private static readonly Reach[] Deepening = [new(0), new(1), new(2), new(3), new(5), new(9), new(6, 1), new(9, 2)];

    private readonly Dictionary<(Polynomial, bool), Combination> proved = [];
    private readonly Dictionary<(Polynomial, bool), List<Reach>> failed = [];
    private readonly Dictionary<Polynomial, List<(Move Move, Option<Polynomial> Doubt)>> moves = [];

    /// <summary>A bound is the shortest proof of itself, and may mend what failed before.</summary>
    public void Learn(Bound bound)
    {
        proved[(bound.Value, false)] = proved[(bound.Value, bound.IsStrict)] = bound.Proof;
        ForgetFailures();
    }

    public void ForgetFailures()
    {
        failed.Clear();
        moves.Clear();
    }

    /// <summary>The shortest proof that it finds within so many moves.</summary>
    public Option<Combination> Deepen(Polynomial p, bool strict, int mostMoves = int.MaxValue) =>
        First(
            Deepening
                .TakeWhile(reach => reach.Moves <= mostMoves && (reach.Moves != 3 || SurvivesAClimb(p)))
                .Select(reach => Prove(p, strict, reach))
        );

    public Option<Combination> Prove(Polynomial p, bool strict, Reach reach)
    {
        if (p.IsConstant)
        {
            return p.Lead.Sign > 0 ? Combination.Of(p.Lead)
                : p.IsZero && !strict ? Combination.Zero
                : None;
        }

        var scale = p.Content;
        var key = (Goal: p * (1 / scale), strict);
        if (proved.TryGetValue(key, out var known))
            return known * Combination.Of(scale);
        if (failed.TryGetValue(key, out var tried) && tried.Exists(earlier => earlier.Covers(reach)))
            return None;
        here.Effort.Spend(p.Count);
        var found = Find(key.Goal, strict, reach);
        found.IfSome(proof => proved[key] = proof);
        if (found.IsNone && !here.Effort.IsSpent)
            failed[key] = [.. failed.GetValueOrDefault(key, []), reach];
        return found.Map(proof => proof * Combination.Of(scale));
    }

    /// <summary>A single product that is positive and equals ±p, with that sign.</summary>
    public Option<(int Sign, Summand Proof)> StrictSign(Polynomial p, int mostMoves) =>
        Seq(1, -1)
            .Map(sign => Deepen(p * sign, strict: true, mostMoves).Map(proof => (sign, Single(p * sign, proof))))
            .Somes()
            .HeadOrNone();

    /// <summary>A combination as one product, through a lemma if need be.</summary>
    public Summand Single(Polynomial p, Combination proof)
    {
        if (proof.Summands.Count == 1)
            return proof.Summands.Head;
        var named = Bound.Of(p, proof);
        var lemma = Combination.Of(here.Lemma(here.Sign(named.Value, named.IsStrict), named.Proof));
        proved[(named.Value, false)] = proved[(named.Value, named.IsStrict)] = lemma;
        return (lemma * Combination.Of(p.Content)).Summands.Head;
    }

    private static Option<Combination> First(IEnumerable<Option<Combination>> attempts) => attempts.Somes().HeadOrNone();

    /// <summary>A constant that is slightly too good fails only near one point, which is worth finding before a long search.</summary>
    private bool SurvivesAClimb(Polynomial p)
    {
        if (here.Samples.Allow(p))
            here.Samples.Climb(point => p.At(point) is var (value, size) ? -value / size : 0, climbers: 6, moves: 1200);
        return here.Samples.Allow(p);
    }

    private Option<Combination> Find(Polynomial p, bool strict, Reach reach)
    {
        if (here.BoundOn(p, strict) is { IsSome: true } direct)
            return direct.Map(bound => bound.Proof);
        if (p.Count > MostTerms || (reach.Moves > 0 && (here.Effort.IsSpent || !here.Samples.Allow(p))))
            return None;
        var factors = here.Factors(p);
        if (factors.Sum(factor => factor.Power) > 1 && ByFactors(p, factors, strict, reach) is { IsSome: true } product)
            return product;
        if (p.Count > 1 && ByTerms(p, strict) is { IsSome: true } sum)
            return sum;
        if (reach.Moves == 0 || (factors.Count > 1 && factors.Exists(factor => HasStrictSign(factor.Factor))))
            return None;
        var squaring = here.Unknowns.Roots.Where(root => p.Has(root.Unknown)).TakeLast(1).ToList();
        IEnumerable<Option<Combination>> Squared(bool isLong) =>
            squaring.Where(root => root.Square.Count > 3 == isLong).Select(root => BySquaring(p, root.Unknown, strict, reach));
        IEnumerable<(Move Move, Option<Polynomial> Doubt)> Open()
        {
            foreach (
                var option in MovesFor(p)
                    .Where(option => option.Move.Parts.ForAll(part => part.Bounds.ForAll(b => (b.Value.Unknowns & reach.Removed) == 0)))
            )
            {
                yield return option;
            }
        }

        // Facts speak of a short root itself, but of a long one only through its square.
        return First(
                Squared(isLong: true)
                    .Concat(Open().Where(option => option.Doubt.IsNone).Select(option => Follow(option.Move, strict, reach)))
                    .Concat(Squared(isLong: false))
            )
            .BiBind(Some, () =>
                First(Doubts(factors, Open().Select(option => option.Doubt), reach).Select(doubt => ByCases(p, doubt, strict, reach)))
            );
    }

    private bool HasStrictSign(Polynomial p) => here.BoundOn(p, strict: true).IsSome || here.BoundOn(-p, strict: true).IsSome;

    private Option<Combination> ByTerms(Polynomial p, bool strict) =>
        toSeq(p.Terms)
            .Fold(Some(Combination.Zero), (sum, term) =>
                from before in sum
                let part = Polynomial.Of(term.Coefficient, term.Monomial)
                from next in Prove(part, strict, new Reach(0)).BiBind(Some, () => Prove(part, false, new Reach(0)))
                select before + next
            )
            .Filter(sum => !strict || sum.IsStrict);

    /// <summary>Takes out one factor whose sign can be shown, the plainest first, and goes on with the rest.</summary>
    private Option<Combination> ByFactors(Polynomial p, Seq<(Polynomial Factor, int Power)> factors, bool strict, Reach reach)
    {
        Option<Combination> Without(Polynomial part, Option<Combination> proof) =>
            from known in proof
            from rest in p.Over(part)
            from other in Prove(rest, strict, reach)
            select Times(part, known, rest, other);
        Option<Combination> Either(Polynomial f, Reach within) => First(Seq(f, -f).Map(part => Without(part, Prove(part, strict, within))));

        var ordered = factors.AsEnumerable().OrderBy(f => !HasStrictSign(f.Factor)).ThenBy(f => f.Factor.Count).ToList();
        if (HasStrictSign(ordered[0].Factor))
        {
            return First(
                Seq(ordered[0].Factor, -ordered[0].Factor).Map(part => Without(part, here.BoundOn(part, strict: true).Map(b => b.Proof)))
            );
        }

        return First(
            ordered.Select(f =>
                f.Power == 1 ? Either(f.Factor, reach)
                : !strict ? Without(f.Factor * f.Factor, Combination.SquareOf(f.Factor))
                : Without(f.Factor * f.Factor, here.BoundOn(f.Factor * f.Factor, strict).Map(b => b.Proof))
                    .BiBind(Some, () => Either(f.Factor, reach))
            )
        );
    }

    /// <summary>A long sum is named before it is multiplied out.</summary>
    private Combination Times(Polynomial p, Combination a, Polynomial q, Combination b) =>
        a.Summands.Count > 1 && b.Summands.Count > 1 ? Combination.Of(Single(p, a) * Single(q, b)) : a * b;

    private Option<Combination> Follow(Move move, bool strict, Reach reach)
    {
        Option<Combination> Rest(Part part, bool positive) =>
            Prove(
                part.Rest,
                positive,
                reach with
                {
                    Moves = reach.Moves - 1,
                    Removed = reach.Removed | (part.Rest.Has(move.Unknown) ? 0 : 1u << move.Unknown),
                }
            );
        Combination Whole(Part part, Combination rest) =>
            part.Known * (rest.Summands.Count > LongestSum ? Combination.Of(Single(part.Rest, rest)) : rest);

        // Each part must be shown not negative and, for a strict goal, one of them positive.
        var proof =
            from multiplier in Prove(move.Multiplier, strict: true, new Reach(Math.Min(2, reach.Moves - 1)))
            from parts in move.Parts.Fold(Some(Seq<Combination>()), (done, part) =>
                from before in done
                from next in Rest(part, false)
                select before.Add(Whole(part, next))
            )
            from all in !strict || parts.Exists(part => part.IsStrict)
                ? parts
                : Range(0, parts.Count)
                    .Where(i => move.Parts[i].KeepsStrictness)
                    .Select(i => Rest(move.Parts[i], true).Map(rest => parts.Take(i) + parts.Skip(i + 1).Add(Whole(move.Parts[i], rest))))
                    .Somes()
                    .HeadOrNone()
            select all.Fold(Combination.Zero, (a, b) => a + b) * Combination.Of(Single(move.Multiplier, multiplier).Inverse());
        return proof;
    }

    /// <summary>For u + v with u ≥ 0 and u² ≥ v²: were it −n with n &gt; 0, then (u² − v²) + 2un + n² would be 0.</summary>
    private Option<Combination> BySquaring(Polynomial p, int root, bool strict, Reach reach)
    {
        var plain = p.Coefficients(root)[0];
        var deeper = reach with { Moves = reach.Moves - 1 };
        return First(
            Seq(plain, p - plain)
                .Map(u =>
                    from larger in Prove(u, strict: false, deeper)
                    from squares in Prove(here.Normal(u * u - (p - u) * (p - u)), strict, deeper)
                    select Combination.Of(here.ByContradiction(p, strict, n => squares + Combination.Of(2) * larger * n + n * n))
                )
        );
    }

    /// <summary>What is worth a split: a factor of either sign, or the one part of a move that is sometimes negative.</summary>
    private IEnumerable<Polynomial> Doubts(
        Seq<(Polynomial Factor, int Power)> factors,
        IEnumerable<Option<Polynomial>> ofMoves,
        Reach reach
    )
    {
        bool IsMixed(Polynomial p) => !here.Samples.Allow(p) && !here.Samples.Allow(-p);
        return reach.Splits == 0
            ? []
            : factors
                .Map(f => f.Factor)
                .AsEnumerable()
                .Concat(
                    ofMoves
                        .Somes()
                        .Select(doubt => here.Factors(doubt).Map(f => f.Factor).Filter(IsMixed))
                        .Where(mixed => mixed.Count == 1)
                        .Select(mixed => mixed.Head)
                        .OrderBy(f => f.Count)
                )
                .Where(IsMixed)
                .Distinct()
                .Take(3);
    }

    private Option<Combination> ByCases(Polynomial p, Polynomial doubt, bool strict, Reach reach) =>
        here.ByCases(p, strict, doubt, inner => inner.Search.Prove(inner.Normal(p), strict, reach with { Splits = reach.Splits - 1 }))
            .Map(Combination.Of);

    /// <summary>The moves with at most one part in doubt, simplest first.</summary>
    private List<(Move Move, Option<Polynomial> Doubt)> MovesFor(Polynomial p)
    {
        if (moves.TryGetValue(p, out var known))
            return known;
        var options =
            from x in Monomial.Each(p.Unknowns)
            from raw in Candidates(p, x)
            let doubts = Doubtful(raw)
            where doubts.Count <= 1 && here.Samples.Allow(raw.Multiplier) && !raw.Multiplier.IsZero
            let simple = doubts.Count == 0 ? raw.Simplified(here.Normal) : raw
            let move = here.Samples.Allow(simple.Multiplier) ? simple : simple.Negated()
            orderby move.Size
                + 2 * move.Parts.Count
                + 3 * move.Parts.Sum(part => System.Numerics.BitOperations.PopCount(part.Rest.Unknowns & ~p.Unknowns))
            select (move, doubts.Select(Some).FirstOrDefault());
        return moves[p] = [.. options];
    }

    private List<Polynomial> Doubtful(Move move)
    {
        here.Effort.Spend(10 + move.Size);
        return [.. move.Parts.AsEnumerable().Select(part => part.Rest).Where(rest => !here.Samples.Allow(rest)).Take(2)];
    }

    private IEnumerable<Move> Candidates(Polynomial p, int x)
    {
        var degree = p.Degree(x);
        var stride = p.Stride(x);
        var sides = here.Sides(x)
            .Where(side =>
                side.Bound.Value.Degree(x) <= degree
                && p.Count * PortableMath.Pow(side.Bound.Value.Count, degree / side.Bound.Value.Degree(x)) < 30 * MostTerms
            )
            .ToList();
        var dividing = sides.Select(side => Move.Dividing(p, x, side.Bound, side.Sign)).ToList();

        // An end of an interval is worth pairing only if the goal holds there.
        var ends = sides
            .Where((side, i) => side.Bound.Value.Degree(x) == 1 || side.Bound.Value.Degree(x) == stride)
            .Select(side => (side.Bound, side.Sign, Degree: side.Bound.Value.Degree(x)))
            .Where(end =>
                end.Bound.Value.Stride(x) >= end.Degree
                && here.Samples.Allow(dividing[sides.IndexOf((end.Bound, end.Sign))].Parts.Head.Rest)
            )
            .ToList();
        if (stride == 2 && here.Samples.Allow(p.Coefficients(x)[0]))
            ends.Add((Case.SquareOf(x), 1, 2));
        var between =
            from lower in ends
            from upper in ends
            where lower.Sign > 0 && upper.Sign < 0 && lower.Degree == upper.Degree && degree / lower.Degree <= 4
            select Move.Between(p, x, lower.Degree, lower.Bound, upper.Bound);
        Move[] fromZero = stride == 2 && !HasStrictSign(Polynomial.Unknown(x)) ? [Move.Dividing(p, x, Case.SquareOf(x), 1)] : [];
        return [.. dividing, .. fromZero, .. between, .. p.Count < 80 ? Move.CompletingSquare(p, x) : None];
    }
}
