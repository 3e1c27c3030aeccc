using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>One term of an identity, as it is printed.</summary>
internal sealed record Line(Rational Weight, Seq<(Fact Fact, int Power)> Factors, Option<Syntax> Square);

/// <summary>A lemma, with its identity (Times × its gap = Σ Terms) or its own outline.</summary>
internal sealed record Entry(Fact Fact, Seq<(Fact Fact, int Power)> Times, Seq<Line> Terms, Option<Outline> Proof);

/// <summary>
/// A derivation in the order of reading: each lemma once, before its first use, and outside any case that it does not need.
/// </summary>
internal sealed record Outline(Seq<Entry> Lemmas, Option<(Fact Holds, Outline Then, Fact Fails, Outline Else)> Cases, Seq<Fact> Uses)
{
    public static Outline Of(Derivation derivation, Unknowns unknowns) => Of(derivation, unknowns, 0, []);

    /// <summary>Both as one, unless they split on different tests.</summary>
    public Option<Outline> MergedInto(Outline earlier)
    {
        var joined = new Outline(earlier.Lemmas + Lemmas, earlier.Cases || Cases, earlier.Uses + Uses);
        return (from a in earlier.Cases from b in Cases select (a, b)).Match(
            both =>
                from then in both.b.Then.MergedInto(both.a.Then)
                from otherwise in both.b.Else.MergedInto(both.a.Else)
                where Text(both.a.Holds) == Text(both.b.Holds)
                select joined with
                {
                    Cases = both.a with { Then = then, Else = otherwise },
                },
            () => Some(joined)
        );
    }

    public bool Cites(Premise premise) =>
        Uses.Choose(fact => fact.Premise)
            .Exists(used => used.Name == premise.Name && Notation.Plain.Write(used.Fact) == Notation.Plain.Write(premise.Fact));

    public Argument ToArgument()
    {
        static ImmutableArray<string> Cite(Seq<(Fact Fact, int Power)> factors) =>
            [.. factors.AsEnumerable().SelectMany(f => Enumerable.Repeat(Text(f.Fact), f.Power))];
        static Lemma Store(Entry entry) =>
            entry.Proof.Match(
                proof => new Lemma(Text(entry.Fact), Proof: proof.ToArgument()),
                () =>
                    new Lemma(
                        Text(entry.Fact),
                        entry.Times.IsEmpty ? null : Cite(entry.Times),
                        [
                            .. entry.Terms.Map(line => new Addend(
                                $"{line.Weight}",
                                Cite(line.Factors),
                                line.Square.MatchUnsafe(Notation.Plain.Write, () => null)
                            )),
                        ]
                    )
            );
        return new Argument(
            [.. Lemmas.Map(Store)],
            Cases.MatchUnsafe(c => new Cases(Text(c.Holds), c.Then.ToArgument(), c.Else.ToArgument()), () => null)
        );
    }

    public static string Text(Fact fact) => Notation.Plain.Write(fact.Statement);

    private static Outline Of(Derivation derivation, Unknowns unknowns, int level, ImmutableHashSet<string> done)
    {
        List<Fact> order = [];
        Gather(derivation, level, [], order);
        var lemmas = Seq<Entry>();
        foreach (var fact in order.Where(fact => fact.IsLemma))
        {
            if (done.Contains(Text(fact)))
                continue;
            var (times, terms) = Cleared(fact.Identity.IfNone(Combination.Zero), unknowns);
            lemmas = lemmas.Add(new Entry(fact, times, terms, fact.Proof.Map(proof => Of(proof, unknowns, level, done))));
            done = done.Add(Text(fact));
        }

        List<Fact> all = [];
        Gather(derivation, int.MaxValue, [], all);
        return new Outline(
            lemmas,
            derivation.Split.Map(s => (s.Holds, Of(s.Then, unknowns, level + 1, done), s.Fails, Of(s.Else, unknowns, level + 1, done))),
            toSeq(all)
        );
    }

    /// <summary>The facts that a derivation reaches and that hold at a level, each after those that it needs.</summary>
    private static void Gather(Derivation derivation, int level, System.Collections.Generic.HashSet<Fact> seen, List<Fact> order)
    {
        void Visit(Fact fact)
        {
            if (!seen.Add(fact))
                return;
            fact.Needs.Iter(Visit);

            // The cases inside a lemma are not those around it, though they may be as deep.
            fact.Proof.Iter(proof => Gather(proof, level == int.MaxValue ? level : Math.Min(level, fact.Level), seen, order));
            if (fact.Level <= level)
                order.Add(fact);
        }

        derivation.Facts.Iter(Visit);
        derivation.Split.Iter(split => Seq(split.Then, split.Else).Iter(branch => Gather(branch, level, seen, order)));
    }

    /// <summary>Moves negative powers to the other side.</summary>
    private static (Seq<(Fact, int)> Times, Seq<Line> Terms) Cleared(Combination identity, Unknowns unknowns)
    {
        var times = identity
            .Facts.Map(fact =>
                (fact, Power: -identity.Summands.AsEnumerable().Min(s => s.Factors.Filter(f => f.Fact == fact).Sum(f => f.Power)))
            )
            .Filter(factor => factor.Power > 0)
            .Strict();
        var terms = identity.Summands.Map(summand => summand * new Summand(1, times, Polynomial.One));
        return (times, terms.Map(s => new Line(s.Weight, s.Factors, s.Square.IsConstant ? None : Some(unknowns.Write(s.Square)))).Strict());
    }
}
