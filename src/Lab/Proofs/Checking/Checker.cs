using System.Collections.Immutable;
using System.Diagnostics;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Logic;
using PeterO.Numbers;

namespace CgFunctional.Lab.Proofs.Checking;

/// <summary>
/// Verifies a certificate from its theorem's text alone, in exact rationals. It searches for nothing, and uses no code of the prover's.
/// </summary>
internal sealed class Checker(Theorem theorem, CancellationToken cancellation)
{
    public static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(30);

    private readonly Reading reading = new(theorem);
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public TimeSpan Limit { get; init; } = TimeLimit;

    /// <summary>Null for a valid certificate; otherwise the first thing wrong with it.</summary>
    public static string? Fault(Certificate certificate, CancellationToken cancellation = default)
    {
        try
        {
            var obligations = Obligation.Of(certificate.Theorem, certificate.Invariants);
            Require(
                obligations.Length == certificate.Proofs.Length,
                $"It has {certificate.Proofs.Length} proofs for {obligations.Length} obligations."
            );
            var checker = new Checker(certificate.Theorem, cancellation);
            foreach (var (index, obligation) in obligations.Index())
                checker.Check(obligation, certificate.Proofs[index]);
            checker.Check(certificate.Invariants, certificate.Estimates ?? []);
            Require(Witness.EndsRuns(certificate.Theorem) is null, $"A theorem of convergence may not assume what could end every run.");
            Require(
                Witness.Meets(certificate.Theorem, certificate.Example, certificate.StepsOfVersion1),
                $"Its example is not shown to meet the hypotheses for long enough, so they may contradict each other."
            );
            return null;
        }
        catch (Exception e) when (e is InputException or ArgumentException or FormatException)
        {
            return e.Message;
        }
    }

    /// <summary>The bounds that the estimates give, for each goal of the theorem's pattern.</summary>
    public List<(Goal Goal, List<TermBound> Bounds)> Check(IReadOnlyList<string> invariants, IReadOnlyList<Estimate> estimates)
    {
        ImmutableArray<Goal> goals = theorem.Convergence?.Goals(theorem, new NormalForm(theorem, Spend)) ?? [];
        Require(goals.Length == estimates.Count, $"It has {estimates.Count} estimates for {goals.Length} goals.");
        return
        [
            .. from pattern in new[] { theorem.Convergence }.OfType<Convergence>()
            from each in goals.Zip(estimates)
            let checker = EstimateChecker.For(theorem, pattern, [.. invariants, theorem.Statement], each.Item1, Spend)
            select (
                each.Item1,
                checker.Check(each.Item2, checker.Term)
                    ?? throw new InputException($"The estimate of '{Names.Shorten(Magnitude.Key(each.Item1.Term))}' does not hold.")
            ),
        ];
    }

    public void Check(Obligation obligation, Argument argument) =>
        Show(
            new Knowledge(Spend).With(obligation.Premises.Select(premise => reading.Claim(premise.Fact))),
            reading.Claim(obligation.Goal),
            argument
        );

    private static void Require(bool holds, FormattableString complaint)
    {
        if (!holds)
            throw new InputException(complaint);
    }

    private void Spend()
    {
        cancellation.ThrowIfCancellationRequested();
        if (clock.Elapsed > Limit)
            throw new InputException($"It takes more than the limit of {Limit.TotalSeconds} s to check.");
    }

    private Comparison Read(string text) => reading.Compare(Parser.Parse(text));

    private void Show(Knowledge known, Proposition goal, Argument argument)
    {
        foreach (var lemma in argument.Lemmas.TakeWhile(_ => !known.IsContradictory))
        {
            var claim = Read(lemma.Claim);
            if (lemma.Proof is { } proof)
                Show(known, claim, proof);
            else
                CheckIdentity(known, claim, lemma);
            known = known.With(claim);
        }

        if (known.IsContradictory)
            return;
        if (argument.Cases is not { } cases)
        {
            Require(known.Decide(goal) == true, $"A case ends before its goal is shown.");
            return;
        }

        var test = Read(cases.If);
        Require(known.Value(test.Gap) is not null, $"The case '{Names.Shorten(cases.If, 100)}' is not shown to be defined.");
        Show(known.With(test), goal, cases.Then);
        Show(known.With(reading.Opposite(test)), goal, cases.Else);
    }

    /// <summary>
    /// A positive multiple of the claim's gap is a sum of terms that are not negative, one of them positive if it must be.
    /// </summary>
    private void CheckIdentity(Knowledge known, Comparison claim, Lemma lemma)
    {
        var name = Names.Shorten(lemma.Claim, 100);
        Fraction Value(Term term) => known.Value(term) ?? throw new InputException($"In '{name}', a term is not shown to be defined.");
        Fraction Gap(Comparison c) => c.Signs == Signs.NotZero ? Value(c.Gap) * Value(c.Gap) : Value(c.Gap);
        (Fraction Value, bool IsPositive) Multiply(IEnumerable<string> facts) =>
            facts
                .Select(Read)
                .Aggregate((Value: Fraction.Of(ERational.One), IsPositive: true), (product, fact) =>
                    known.Decide(fact) == true
                        ? (product.Value * Gap(fact), product.IsPositive && !fact.Signs.HasFlag(Signs.Zero))
                        : throw new InputException($"'{name}' rests on a fact that is not known there.")
                );

        var multiplier = Multiply(lemma.Times ?? []);
        var rest = Fraction.Of(-ERational.One) * multiplier.Value * Gap(claim);
        var isPositive = false;
        foreach (var term in lemma.Terms ?? [])
        {
            var weight = Value(reading.Number(Parser.Parse(term.Weight)));
            Require(weight.Below.IsEmpty && weight.Above.Over(Expansion.One)?.Sign > 0, $"In '{name}', a weight is not a positive number.");
            var product = Multiply(term.Facts);
            var root = Value(reading.Number(Parser.Parse(term.Square ?? "1")));
            rest += weight * product.Value * root * root;
            isPositive = isPositive || (product.IsPositive && term.Square is null);
        }

        Require(known.IsZero(rest), $"The identity for '{name}' does not hold.");
        Require(
            multiplier.IsPositive
                && (claim.Signs == Signs.Zero ? lemma.Terms is null or [] : isPositive || claim.Signs == Signs.NotNegative),
            $"The identity for '{name}' does not give it the sign that it claims."
        );
    }
}
