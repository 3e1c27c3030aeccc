using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Logic;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs;

/// <summary>Finds and proves the constants of sufficient descent and of convergence.</summary>
internal static class ConstantSearch
{
    private const int MostGuesses = 3;

    /// <summary>The best c found for g·dnew ≤ −c‖g‖², with its proof.</summary>
    public static Option<(string Constant, Plan Plan)> Descent(Prover prover, Theorem theorem, Seq<string> given) =>
        (
            from invariants in new Invariants(prover, theorem, given).Candidates()
            from guess in Invariants
                .Guesses(prover, theorem, invariants, "dot(g,dnew)/dot(g,g)", -1, new Rational(-1, 10), new Rational(-1, 1000))
                .Filter(Invariants.IsPositive)
                .Take(MostGuesses)
                .AsEnumerable()
            let statement = Notation.Plain.Write(
                (Instances.Value(Parser.Parse(guess), ImmutableSortedDictionary<string, double>.Empty) > 1e-9 ? "" : $"0 < {guess} and ")
                    + $"dot(g,dnew) <= -({guess})*dot(g,g)"
            )
            select prover.Attempt(theorem with { Statement = statement }, invariants).ToOption().Map(plan => (guess, plan))
        )
            .Somes()
            .HeadOrNone();

    /// <summary>Proves the hypotheses of the first pattern that it can, or says how far each got.</summary>
    public static Either<Seq<string>, Plan> Convergence(Prover prover, Theorem theorem, Seq<string> given)
    {
        if (!Logic.Convergence.Applies(Pattern.DaiYuan, theorem))
            return Seq1("Every pattern rests on Zoutendijk's sum, which needs Wolfe steps. Try --line-search wolfe or strong-wolfe.");
        if (prover.Prove(theorem with { Statement = "dot(g,dnew) < 0" }, given).Case is not Plan descends)
            return Seq1("Every pattern needs descent, dot(g,dnew) < 0, which was not proved. Try that claim alone, to see where it stops.");
        theorem = descends.Theorem;
        var sufficient = Descent(prover, theorem, given).Map(found => found.Constant);
        var patterns = toSeq(Enum.GetValues<Pattern>()).Filter(pattern => Logic.Convergence.Applies(pattern, theorem));
        var candidates = toSeq(new Invariants(prover, theorem, given).Candidates());
        var plans =
            from invariants in candidates.AsEnumerable()
            from pattern in patterns.AsEnumerable()
            where pattern == Pattern.DaiYuan || sufficient.IsSome
            from guess in Invariants
                .Guesses(prover, theorem, invariants, Quantity(pattern), 1, 1, 2, 4, 10, 100)
                .Filter(Invariants.IsPositive)
                .Take(MostGuesses)
                .AsEnumerable()
            let convergence = new Convergence(pattern, guess, pattern == Pattern.DaiYuan ? null : sufficient.IfNone(""))
            select prover.Attempt(theorem with { Statement = convergence.Statement, Convergence = convergence }, invariants).ToOption();
        return plans
            .Somes()
            .HeadOrNone()
            .ToEither(() =>
                sufficient
                    .Match(
                        c => $"Sufficient descent was proved, with the constant {c}.",
                        "Descent was proved, but not sufficient descent, which all patterns but the first need."
                    )
                    .Cons(patterns.Map(pattern => $"{ProofText.Title(pattern)}: no bound on {Quantity(pattern)} was proved."))
                    .Add("Try a stricter search, a narrower range (--assume), an --invariant, or --functions convex.")
            );
    }

    /// <summary>What a pattern's C must bound.</summary>
    private static string Quantity(Pattern pattern) =>
        pattern switch
        {
            Pattern.DaiYuan => "dot(g,g)*(dot(dnew,dnew)/dot(g,dnew)^2 - dot(d,d)/dot(g0,d)^2)",
            Pattern.AlBaali => "dot(g,g)*(dot(dnew,dnew)/dot(g,g)^2 - dot(d,d)/dot(g0,g0)^2)",
            Pattern.BoundedDirection => "dot(dnew,dnew)/dot(g,g)",
            _ => "beta*dot(g0,g0)/(norm(g)*norm(y))",
        };
}
