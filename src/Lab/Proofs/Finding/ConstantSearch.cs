using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Search;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Finding;

/// <summary>Finds and proves the constant of sufficient descent.</summary>
internal static class ConstantSearch
{
    public const int MostGuesses = 3;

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
                (Arithmetic.Value(Parser.Parse(guess), ImmutableSortedDictionary<string, double>.Empty) > 1e-9 ? "" : $"0 < {guess} and ")
                    + $"dot(g,dnew) <= -{(guess == "1" ? "" : $"({guess})*")}dot(g,g)"
            )
            select prover.Attempt(theorem with { Statement = statement }, invariants).ToOption().Map(plan => (guess, plan))
        )
            .Somes()
            .HeadOrNone();
}
