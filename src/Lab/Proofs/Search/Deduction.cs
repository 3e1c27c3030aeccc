using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Pure.Ground;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>Where a proof would not close: in which cases, and on what.</summary>
internal sealed record Impasse(Seq<Syntax> Cases, Obstacle Obstacle)
{
    /// <summary>No sample breaks the goal, so it may be the search that fell short.</summary>
    public bool IsPlausible => Obstacle is Unproved { Against.IsNone: true } or TooHard;
}

/// <summary>Proves one obligation, splitting into cases wherever an abs, a min, a max, an if or a sign is open.</summary>
internal sealed class Deduction
{
    public const int MostCases = 64;

    /// <summary>The work allowed for the goal of one case.</summary>
    private const long GoalWork = 400_000;

    private readonly Reading reading;
    private int cases;

    public Deduction(Theorem theorem, Obligation obligation, Coordinates coordinates, Effort effort)
    {
        reading = new Reading(theorem);
        Root = new Case(reading, new Unknowns(coordinates), effort);
        Goal = reading.Claim(obligation.Goal);

        // In each coordinates one length is a root, which is left out unless the obligation has it already.
        var root = coordinates == Coordinates.Y ? "g0" : "y";
        foreach (
            var premise in obligation.Premises.Where(premise => premise.Name is Obligation.Assumed or Obligation.Before or Obligation.Shown)
        )
        {
            reading.Claim(premise.Fact);
        }

        bool IsWanted(Premise premise) =>
            reading.Lengths.Contains(root)
            || !premise.Fact.SelfAndDescendants().Any(node => node.IsCall("norm") && node.Children[0].IsName(root));

        // Equations come first, since they change how all else reads, and then the signs that other premises divide by.
        var ordered = obligation
            .Premises.Where(IsWanted)
            .OrderBy(premise => premise.Fact is not BinarySyntax { Op: Op.Equal })
            .ThenBy(premise => premise.Name != Premises.Running)
            .ThenBy(premise => premise.Name == Premises.Running && !premise.IsImplied);
        var all = toSeq(ordered.Select(premise => new Pending(premise, reading.Claim(premise.Fact), Empty))).Strict();
        Root.Waiting = all.Filter(pending => !IsLastResort(pending));
        Root.Values.SideMoves = 0;
        Admit(Root);
        Root.Values.SideMoves = int.MaxValue;
        Root.DrawConsequences();
        Admit(Root);
        Root.Waiting += all.Filter(IsLastResort);
    }

    public Case Root { get; }

    private Proposition Goal { get; }

    public Either<Impasse, Derivation> Prove() => Show(Root, Seq1(Goal));

    /// <summary>The term's value in each of the cases that it needs. None if it is not defined in one of them.</summary>
    public Option<Seq<(Case Case, Quotient Value)>> ValuesOf(Syntax term, Case? here = null) =>
        (here ??= Root).Contradiction.IsSome
            ? Seq<(Case, Quotient)>()
            : here
                .Values.Of(reading.Number(term))
                .Match(
                    Right: value => Some(Seq1((here, value.Value))),
                    Left: obstacle =>
                        obstacle is Undecided { Test: var test } && ++cases <= MostCases ? ValuesOnBothSides(term, here, test)
                        : Admit(here) ? ValuesOf(term, here)
                        : None
                );

    private Option<Seq<(Case Case, Quotient Value)>> ValuesOnBothSides(Syntax term, Case here, Comparison test) =>
        from yes in ValuesOf(term, here.Assuming(test).Inner)
        from no in ValuesOf(term, here.Assuming(reading.Opposite(test)).Inner)
        select yes + no;

    /// <summary>What this step's own invariants say is long, and seldom needed.</summary>
    private static bool IsLastResort(Pending pending) => pending.Premise.Name == Obligation.Shown;

    /// <summary>Takes in the waiting premises that can now be read, and says whether there were any.</summary>
    private static bool Admit(Case here)
    {
        var open = here.Waiting;
        var any = false;
        here.Waiting = Empty;
        foreach (var (premise, claim, needs) in open)
        {
            Option<Seq<(Proposition, Seq<Fact>)>> Other(Proposition a, Proposition b) =>
                here.Values.Decide(a).ToOption().Filter(known => !known.Value).Map(known => Seq1((b, needs + known.Needs)));
            var parts = claim switch
            {
                Conjunction both => Seq((both.Left, needs), (both.Right, needs)),
                Disjunction either => Other(either.Left, either.Right) || Other(either.Right, either.Left),
                Comparison test => here
                    .Values.Of(test.Gap)
                    .ToOption()
                    .Do(_ => here.Values.Assume(test, premise, needs))
                    .Map(_ => Seq<(Proposition, Seq<Fact>)>()),
                _ => None,
            };
            here.Waiting += parts.IfNone(Seq1((claim, needs))).Map(part => new Pending(premise, part.Item1, part.Item2));
            any |= parts.IsSome;
        }

        if (any)
            Admit(here);
        return any;
    }

    private Either<Impasse, Derivation> Show(Case here, Seq<Proposition> goals)
    {
        Either<Impasse, Derivation> Then(Seq<Fact> facts, Seq<Proposition> rest) =>
            Show(here, rest).Map(next => next with { Facts = facts + next.Facts });
        if (here.Contradiction.Case is Fact absurd)
            return new Derivation(Seq1(absurd));
        return goals.HeadOrNone().Case switch
        {
            Conjunction both => Show(here, Seq(both.Left, both.Right) + goals.Tail),
            Disjunction either => here
                .Values.Decide(either)
                .ToOption()
                .Filter(known => known.Value)
                .Match(
                    known => Then(known.Needs, goals.Tail),
                    () =>
                        here
                            .Values.Decide(either.Left)
                            .Match(
                                Right: known => Then(known.Needs, either.Right.Cons(goals.Tail)),
                                Left: obstacle => Overcome(here, goals, obstacle)
                            )
                ),
            Comparison goal => here
                .Values.Establish(goal, GoalWork)
                .Match(Right: fact => Then(Seq1(fact), goals.Tail), Left: obstacle => Overcome(here, goals, obstacle)),
            _ => new Derivation(Empty),
        };
    }

    /// <summary>
    /// Splits where the goal asks for it; failing that, brings in the premises that are waiting, or splits for their sake.
    /// </summary>
    private Either<Impasse, Derivation> Overcome(Case here, Seq<Proposition> goals, Obstacle obstacle)
    {
        if (obstacle is Undecided open)
            return Branch(here, goals, open.Test);
        if (Admit(here))
            return Show(here, goals);
        Option<Comparison> Wanted(Proposition premise) =>
            (premise is Comparison test ? here.Values.Of(test.Gap).Map(_ => unit) : here.Values.Decide(premise).Map(_ => unit))
                .LeftToSeq()
                .Choose(cause => cause is Undecided wanted ? Some(wanted.Test) : None)
                .HeadOrNone();
        var sign = obstacle is Unproved { Against.IsNone: true } unproved
            ? here.Values.Of(unproved.Goal.Gap).ToOption().Bind(gap => here.Values.OpenSign(gap.Value))
            : None;
        return (
            here.Waiting.Filter(premise => !premise.Premise.IsImplied).Choose(premise => Wanted(premise.Claim)).HeadOrNone() || sign
        ).Match(test => Branch(here, goals, test), () => new Impasse(Empty, obstacle));
    }

    private Either<Impasse, Derivation> Branch(Case here, Seq<Proposition> goals, Comparison test)
    {
        Either<Impasse, (Fact Assumed, Derivation Proof)> Within(Comparison condition)
        {
            var (inner, assumed) = here.Assuming(condition);
            return Show(inner, goals)
                .BiMap(proof => (assumed, proof), impasse => impasse with { Cases = ((Syntax)condition.Written).Cons(impasse.Cases) });
        }

        if (++cases > MostCases)
            throw new LimitException($"the proof needs more than the limit of {MostCases} cases");
        var byCases =
            from yes in Within(test)
            from no in Within(reading.Opposite(test))
            select new Derivation(yes.Assumed.Needs, new Split(yes.Assumed, yes.Proof, no.Assumed, no.Proof));
        return byCases;
    }
}
