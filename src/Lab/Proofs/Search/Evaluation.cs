using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Pure.Ground;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>A value, with the facts that make it defined and settle its choices.</summary>
internal sealed record Settled<T>(T Value, Seq<Fact> Needs)
{
    public Settled<T> After(Seq<Fact> more) => this with { Needs = (more + Needs).Distinct().Strict() };
}

/// <summary>Why a term has no value yet, or a comparison no proof.</summary>
internal abstract record Obstacle;

internal sealed record Undecided(Comparison Test) : Obstacle;

/// <summary>A denominator may be zero or, if it is <paramref name="IsAlways"/>, is zero throughout a case.</summary>
internal sealed record MayVanish(Syntax Denominator, bool IsAlways) : Obstacle;

internal sealed record MayBeImaginary(Syntax Radicand) : Obstacle;

/// <summary><paramref name="Against"/> is a point, if one was sampled, that meets the case's facts and breaks the goal.</summary>
internal sealed record Unproved(Comparison Goal, Option<string> Against) : Obstacle;

/// <summary>The search passed a limit, or the checker did not accept what it found.</summary>
internal sealed record TooHard(string Reason) : Obstacle;

/// <summary>Turns terms into quotients of polynomials within one case, proving on the way whatever that takes.</summary>
internal sealed class Evaluation(Case here, Evaluation? outer)
{
    /// <summary>The work allowed for the sign of a denominator or of a test.</summary>
    private const long SideWork = 60_000;

    private readonly Dictionary<Term, Settled<Quotient>> values = new(outer?.values ?? [], ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, Fact> shown = new(outer?.shown ?? []);

    /// <summary>The most moves in a proof on the side. While premises are being read there are no samples to steer by.</summary>
    public int SideMoves { get; set; } = int.MaxValue;

    public void Forget() => values.Clear();

    public Either<Obstacle, Settled<Quotient>> Of(Term term)
    {
        if (values.TryGetValue(term, out var known))
            return known;
        var found = term switch
        {
            Constant constant => Plain(Polynomial.Of(Rational.Of(constant.Value))),
            Unknown unknown => Plain(here.Normal(here.Unknowns.Of(unknown))),
            Sum sum => Join(Of(sum.Left), () => Of(sum.Right), (a, b) => a + b),
            Product product => Join(Of(product.Left), () => Of(product.Right), (a, b) => a * b),
            Reciprocal reciprocal => Invert(reciprocal.Operand),
            Root root => Of(root.Radicand).Bind(radicand => RootOf(root, radicand)),
            Conditional choice => Branch(choice),
            _ => throw new ArgumentOutOfRangeException(nameof(term)),
        };
        found.IfRight(value => values[term] = value);
        return found;
    }

    public Either<Obstacle, Settled<bool>> Decide(Proposition proposition)
    {
        Either<Obstacle, Settled<bool>> Connect(Proposition a, Proposition b, bool settling) =>
            Decide(a)
                .Match(
                    Right: first => first.Value == settling ? first : Decide(b).Map(second => second.After(first.Needs)),
                    Left: obstacle =>
                        Decide(b)
                            .Match(
                                Right: second => second.Value == settling ? second : Left<Obstacle, Settled<bool>>(obstacle),
                                Left: _ => obstacle
                            )
                );
        return proposition switch
        {
            Conjunction both => Connect(both.Left, both.Right, settling: false),
            Disjunction either => Connect(either.Left, either.Right, settling: true),
            _ => Decide((Comparison)proposition, here.Reading.Opposite((Comparison)proposition)),
        };
    }

    public Either<Obstacle, Fact> Establish(Comparison goal, long work, int mostMoves = int.MaxValue) =>
        shown.TryGetValue(Key(goal), out var known) ? known : EstablishAnew(goal, work, mostMoves);

    private Either<Obstacle, Fact> EstablishAnew(Comparison goal, long work, int mostMoves) =>
        from gap in Of(goal.Gap)
        from cleared in Clear(goal.Signs == Signs.NotZero ? gap.Value * gap.Value : gap.Value)
        from fact in here.Effort.Within(work, () => Prove(goal, gap, cleared.Whole, cleared.Multiplier, mostMoves))
        select shown[Key(goal)] = fact;

    /// <summary>Takes a comparison for true. Its gap must have a value.</summary>
    public Fact Assume(Comparison comparison, Option<Premise> premise, Seq<Fact> needs)
    {
        var gap = Of(comparison.Gap).IfLeft(_ => new Settled<Quotient>(new Quotient(Polynomial.Zero), Empty));
        var fact = shown[Key(comparison)] = new Fact(comparison.Written, (needs + gap.Needs).Strict(), premise.IsSome ? 0 : here.Level)
        {
            Premise = premise,
        };
        if (comparison.Signs == Signs.Zero && here.Solve(gap.Value.Above, Seq1(fact)))
            return fact;
        foreach (var (whole, multiplier, _) in Clear(comparison.Signs == Signs.NotZero ? gap.Value * gap.Value : gap.Value).RightToSeq())
        {
            here.Add(whole, Combination.Of(fact) * multiplier);
            if (comparison.Signs == Signs.Zero)
                here.Add(-whole, Combination.Of(new Fact(AtMost(comparison).Written, Seq1(fact))) * multiplier);
        }

        return fact;
    }

    /// <summary>A factor of a denominator whose sign is open, though the quotient's sign depends on it.</summary>
    public Option<Comparison> OpenSign(Quotient value) =>
        value
            .Below.Distinct()
            .Find(factor => value.Below.Filter(factor.Equals).Count % 2 == 1 && SideSign(factor).IsNone)
            .Map(factor => here.Reading.Compare(here.Sign(factor, strict: false)));

    private static string Key(Comparison comparison) =>
        Formulas.Printing.Notation.Plain.Write(comparison.Written with { IsReversed = false });

    private static Either<Obstacle, Settled<Quotient>> Plain(Polynomial p) => new Settled<Quotient>(new Quotient(p), Empty);

    private Comparison AtMost(Comparison test) =>
        here.Reading.Compare(test.Written.Right.Join(Op.LessOrEqual, test.Written.Left) with { IsReversed = !test.Written.IsReversed });

    private Option<(int Sign, Summand Proof)> SideSign(Polynomial p) =>
        here.Effort.Within(SideWork, () => here.Search.StrictSign(p, SideMoves));

    private Either<Obstacle, Fact> OnTheSide(Comparison goal) => Establish(goal, SideWork, SideMoves);

    private Either<Obstacle, Settled<Quotient>> Join(
        Either<Obstacle, Settled<Quotient>> first,
        Func<Either<Obstacle, Settled<Quotient>>> second,
        Func<Quotient, Quotient, Quotient> combine
    ) =>
        from a in first
        from b in second()
        let raw = combine(a.Value, b.Value)
        let above = here.Normal(raw.Above)
        select new Settled<Quotient>(ReferenceEquals(above, raw.Above) ? raw : new Quotient(above, raw.Below), b.Needs).After(a.Needs);

    private Either<Obstacle, Settled<bool>> Decide(Comparison test, Comparison otherwise) =>
        Of(test.Gap)
            .Bind(gap =>
                Seq((test, true), (otherwise, false))
                    .Map(side => OnTheSide(side.Item1).ToOption().Map(fact => new Settled<bool>(side.Item2, gap.Needs.Add(fact))))
                    .Somes()
                    .HeadOrNone()
                    .ToEither<Obstacle>(() => new Undecided(OpenSign(gap.Value).IfNone(test)))
            );

    private Either<Obstacle, Settled<Quotient>> Invert(Term term) =>
        term switch
        {
            Product product => Join(Invert(product.Left), () => Invert(product.Right), (a, b) => a * b),
            Reciprocal inverse => from whole in Of(term) from value in Of(inverse.Operand) select value.After(whole.Needs),
            _ => InvertWhole(term),
        };

    private Either<Obstacle, Settled<Quotient>> InvertWhole(Term term) =>
        from value in Of(term)
        from inverse in value.Value.Inverse().ToEither<Obstacle>(new MayVanish(term.Written, IsAlways: true))
        from nonzero in term is Constant ? Right<Obstacle, Seq<Fact>>(Empty) : NotZero(term.Written)
        select new Settled<Quotient>(new Quotient(here.Normal(inverse.Above), inverse.Below), value.Needs + nonzero);

    private Either<Obstacle, Settled<Quotient>> Branch(Conditional choice) =>
        from holds in choice is { AgreesAtTie: true, Test: Comparison test } ? Decide(test, AtMost(test)) : Decide(choice.Test)
        from branch in Of(holds.Value ? choice.Then : choice.Else)
        select branch.After(holds.Needs);

    /// <summary>An equation, as two inequalities.</summary>
    private Either<Obstacle, Fact> EstablishBothWays(Comparison goal, int mostMoves) =>
        from above in Establish(AtMost(AtMost(goal)), SideWork, mostMoves)
        from below in Establish(AtMost(goal), SideWork, mostMoves)
        select new Fact(goal.Written, Seq(above, below));

    private Either<Obstacle, Seq<Fact>> NotZero(Syntax x) =>
        Seq(Trees.Zero.Join(Op.Less, x) with { IsReversed = true }, x.Join(Op.Less, Trees.Zero), x.Join(Op.NotEqual, Trees.Zero))
            .Map(test => OnTheSide(here.Reading.Compare(test)).ToOption().Map(Seq1))
            .Somes()
            .HeadOrNone()
            .ToEither<Obstacle>(new MayVanish(x, IsAlways: false));

    /// <summary>√v is r/M for an unknown r ≥ 0 with r² = M²·v, where M is the positive polynomial that clears v.</summary>
    private Either<Obstacle, Settled<Quotient>> RootOf(Root root, Settled<Quotient> radicand)
    {
        Settled<Quotient> Take(Seq<Fact> real, Polynomial whole, Combination multiplier, Quotient clearing)
        {
            var square = here.Normal(whole * clearing.Above);
            var unknowns = here.Unknowns;
            var r = Monomial
                .Each(unknowns.Lengths)
                .Select(x => (Unknown: x, Square: Polynomial.Unknown(x, 2)))
                .Concat(unknowns.Roots)
                .Find(known => here.Normal(known.Square).Equals(square))
                .Match(
                    known => known.Unknown,
                    () =>
                        unknowns.AddRoot(
                            clearing.Above.IsConstant ? root.Written : unknowns.Write(clearing.Above).Join(Op.Multiply, root.Written),
                            square
                        )
                );
            var needs = (radicand.Needs + real).Strict();
            here.Standing = (here.Standing + needs).Distinct().Strict();
            here.Add(
                Polynomial.Unknown(r),
                Combination.Of(new Fact(Trees.Zero.Join(Op.LessOrEqual, root.Written), needs)) * multiplier,
                isNews: false
            );
            return new Settled<Quotient>(new Quotient(Polynomial.Unknown(r)) * clearing.Inverse().IfNone(clearing), needs);
        }

        var isReal = here.Reading.Compare(Trees.Zero.Join(Op.LessOrEqual, root.Radicand.Written) with { IsReversed = true });
        var taken =
            from real in root.IsLength
                ? Right<Obstacle, Seq<Fact>>(Empty)
                : OnTheSide(isReal).BiMap(Seq1, _ => (Obstacle)new MayBeImaginary(root.Radicand.Written))
            from cleared in Clear(radicand.Value)
            select Take(real, cleared.Whole, cleared.Multiplier, new Quotient(cleared.Clearing));
        return taken;
    }

    /// <summary>The polynomial Whole = Clearing × value, where Clearing is positive because it equals the product Multiplier.</summary>
    private Either<Obstacle, (Polynomial Whole, Combination Multiplier, Polynomial Clearing)> Clear(Quotient value)
    {
        var whole = value.Above;
        var multiplier = Combination.One;
        var clearing = Polynomial.One;
        foreach (var (factor, power) in value.Below.AsEnumerable().CountBy(factor => factor))
        {
            var positive = SideSign(factor)
                .Match(
                    known => Some((Value: factor * known.Sign, Times: power, Left: Polynomial.Of(known.Sign).Power(power), known.Proof)),
                    () =>
                        here
                            .Search.Prove(here.Normal(factor * factor), strict: true, new Reach(0))
                            .Map(proof =>
                                (
                                    Value: factor * factor,
                                    Times: (power + 1) / 2,
                                    Left: factor.Power(power % 2),
                                    Proof: here.Search.Single(factor * factor, proof)
                                )
                            )
                );
            if (positive.Case is not ValueTuple<Polynomial, int, Polynomial, Summand>(var part, var times, var left, var summand))
                return new MayVanish(here.Unknowns.Write(factor), IsAlways: false);
            (whole, clearing) = (whole * left, clearing * part.Power(times));
            multiplier = Enumerable.Repeat(Combination.Of(summand), times).Aggregate(multiplier, (a, b) => a * b);
        }

        return (here.Normal(whole), multiplier, here.Normal(clearing));
    }

    private Either<Obstacle, Fact> Prove(Comparison goal, Settled<Quotient> gap, Polynomial whole, Combination multiplier, int mostMoves)
    {
        Obstacle Failure(Polynomial p) =>
            new Unproved(goal, mostMoves == 0 ? None : Optional(here.Samples.Counterexample(p)).Map(point => Describe(point, p)));
        if (goal.Signs == Signs.Zero)
        {
            return whole.IsZero
                ? here.Lemma(goal.Written, Combination.Zero, gap.Needs + multiplier.Facts)
                : EstablishBothWays(goal, mostMoves);
        }

        return here
            .Search.Deepen(whole, strict: goal.Signs != Signs.NotNegative, mostMoves)
            .ToEither(() => Failure(whole))
            .Map(proof =>
            {
                var identity = proof * Combination.Of(multiplier.Summands.Head.Inverse());

                // A constant, or a multiple of one fact, needs no lemma.
                var isPlain =
                    (
                        identity.Summands.Count == 1
                        && identity.Summands.Head is { Square.IsConstant: true, Factors: var factors }
                        && goal.Signs != Signs.NotZero
                        && (factors.IsEmpty || (factors.Count == 1 && factors.Head is { Power: 1, Fact.Statement.Op: not Op.NotEqual }))
                    ) || identity.Summands.IsEmpty;
                var fact = isPlain
                    ? new Fact(goal.Written, (gap.Needs + identity.Facts + here.Standing).Strict())
                    : here.Lemma(goal.Written, identity, gap.Needs);
                if (whole.Count <= 8 && !isPlain && !whole.IsConstant)
                    here.Add(whole, Combination.Of(fact) * multiplier, isNews: false);
                return fact;
            });
    }

    private string Describe(double[] point, Polynomial p) =>
        string.Join(
            ", ",
            Monomial
                .Each(p.Unknowns)
                .Select(x => $"{Formulas.Printing.Notation.Unicode.Write(here.Unknowns[x])} = {Files.Numbers.Write(point[x], 4)}")
        );
}
