using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Search;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Finding;

/// <summary>Finds what each step leaves true of g·d and ‖d‖ for the next.</summary>
internal sealed class Invariants(Prover prover, Theorem theorem, Seq<string> given)
{
    private const string Trial = "trial_bound";
    private const long GuessWork = 500_000;

    /// <summary>Invariants to try, fewest first. All but the user's are proved before they are offered.</summary>
    public IEnumerable<Seq<string>> Candidates()
    {
        yield return given;
        if (!theorem.HasRule)
            yield break;
        var known = given;
        foreach (var more in OnSlope())
            yield return known = more;
        foreach (var more in OnLength(known))
            yield return more;
        foreach (var more in Round(given).Where(_ => known.Count == given.Count))
            yield return more;
    }

    public static bool IsPositive(string guess) => guess != "0" && !guess.StartsWith('-');

    /// <summary>Guesses at the least upper bound of a quantity, as formulas, best first.</summary>
    public static Seq<string> Guesses(
        Prover prover,
        Theorem theorem,
        Seq<string> invariants,
        string quantity,
        int sign,
        params Rational[] offered
    ) =>
        Guess(prover, theorem, invariants, quantity, extremes =>
            extremes.UpperBounds(offered).Map(bound => extremes.Write(sign > 0 ? bound : -bound))
        );

    private static Seq<T> Guess<T>(Prover prover, Theorem theorem, Seq<string> invariants, string quantity, Func<Extremes, Seq<T>> read)
    {
        try
        {
            var coordinates = Prover.Preferred(theorem, Parser.Parse($"{quantity} <= 0"));
            return prover.Effort.Within(GuessWork, () =>
                Extremes.Of(quantity, theorem, invariants, coordinates, prover.Effort).ToSeq().Bind(read).Strict()
            );
        }
        catch (LimitException)
        {
            return Empty;
        }
    }

    /// <summary>That −g·dnew/g·g stays below, or above, a bound.</summary>
    private static string Inequality(string bound, bool isUpper, bool isStrict = false) =>
        Notation.Plain.Write($"dot(g,dnew) {(isUpper ? ">" : "<")}{(isStrict ? "" : "=")} -{(bound == "1" ? "" : $"({bound})*")}dot(g,g)");

    /// <summary>The last of these says most.</summary>
    private IEnumerable<Seq<string>> OnSlope()
    {
        var known = theorem.Statement.Contains("ffirst", StringComparison.OrdinalIgnoreCase)
            ? Holds(given.Add("f <= ffirst")).IfNone(given)
            : given;
        if (Holds(known.Add("dot(g,dnew) == -dot(g,g)")).Case is Seq<string> exact)
        {
            yield return exact;
            yield break;
        }

        if (theorem.Steps == StepKind.Any)
            known = Holds(known.Add("dot(g,dnew) < 0")).IfNone(known);
        if (known.Count > given.Count)
            yield return known;
        var lower = Bounded(known, isUpper: false);
        foreach (var found in lower)
            yield return found;
        foreach (var upper in Bounded(known, isUpper: true))
        {
            yield return upper;
            foreach (var both in lower.Match(own => Some(upper.Add(own.Last)), () => Bounded(upper, isUpper: false)))
                yield return both;
        }
    }

    /// <summary>A round constant of descent that carries itself to the next step, as where ‖d‖ ≥ c·‖g0‖ keeps β small.</summary>
    private Option<Seq<string>> Round(Seq<string> known) =>
        Seq("1/2", "1/4").Map(bound => Holds(known.Add(Inequality(bound, isUpper: false)))).Somes().HeadOrNone();

    private Option<Seq<string>> OnLength(Seq<string> known) =>
        Guesses(prover, theorem, known, "dot(dnew,dnew)/dot(g,g)", 1, 1)
            .Take(2)
            .Map(bound => Holds(known.Add(Notation.Plain.Write($"dot(dnew,dnew) <= ({bound})*dot(g,g)"))))
            .Somes()
            .HeadOrNone();

    private Option<Seq<string>> Holds(Seq<string> invariants) =>
        prover.Meet(theorem, invariants, Obligation.OfInvariant(theorem, [.. invariants]).Reverse()).ToOption().Map(_ => invariants);

    /// <summary>
    /// A bound from one step alone or, failing that, the fixed point of the map from a bound before the step to the bound after it.
    /// The start has the ratio 1, so that is offered too.
    /// </summary>
    private Option<Seq<string>> Bounded(Seq<string> known, bool isUpper)
    {
        var (quantity, sign) = isUpper ? ("-dot(g,dnew)/dot(g,g)", 1) : ("dot(g,dnew)/dot(g,g)", -1);
        Option<Seq<string>> FirstThatHolds(Seq<string> bounds) =>
            bounds
                .Filter(IsPositive)
                .Distinct()
                .Take(3)
                .Bind(bound => Seq(Inequality(bound, isUpper, isStrict: true), Inequality(bound, isUpper)).Skip(isUpper ? 0 : 1))
                .Map(invariant => Holds(known.Add(invariant)))
                .Somes()
                .HeadOrNone();

        Seq<string> FixedPoints(Extremes extremes) =>
            from bound in extremes.UpperBounds().Take(3)
            from x in toSeq(Monomial.Each(bound.Unknowns)).Filter(x => extremes.Unknowns[x].IsName(Trial))
            from gap in Seq1((bound + new Quotient(Polynomial.Unknown(x) * -sign)).Above).Filter(gap => !gap.IsZero)
            from factor in gap.Factor().Factors.Map(f => f.Factor.Coefficients(x)).Filter(c => c.Length == 2)
            from inverse in new Quotient(factor[1]).Inverse().ToSeq()
            select extremes.Write(new Quotient(-factor[0]) * inverse);

        var symbolic = theorem with
        {
            Symbols = theorem.Symbols.Add(Trial),
            Assumptions = theorem.Assumptions.Add(isUpper ? $"{Trial} > 1" : $"0 < {Trial} < 1"),
        };
        return FirstThatHolds(Guesses(prover, theorem, known, quantity, sign, sign))
            .BiBind(Some, () => FirstThatHolds(Guess(prover, symbolic, known.Add(Inequality(Trial, isUpper)), quantity, FixedPoints)));
    }
}
