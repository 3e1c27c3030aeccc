using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Search;
using CgFunctional.Lab.Proofs.Writing;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Finding;

/// <summary>Looks for a pattern of convergence whose hypotheses a rule that descends can be proved to meet.</summary>
internal sealed class ConvergenceSearch
{
    private readonly Prover prover;
    private readonly Theorem theorem;
    private readonly List<string> hoped = [];
    private readonly Dictionary<string, bool> settled = [];

    /// <summary>The lemma of descent, unless that is assumed.</summary>
    private readonly Seq<string> descent;
    private Seq<string> invariants;
    private Seq<string> shown;

    private ConvergenceSearch(Prover prover, Theorem theorem, Seq<string> invariants, Seq<string> descent)
    {
        this.prover = prover;
        this.theorem = theorem;
        this.invariants = invariants;
        this.descent = descent;
        shown = Convergence.NeedsDecrease(theorem.Steps) ? descent.Add(Convergence.Falls) : descent;
    }

    /// <summary>Proves the hypotheses of the first pattern that it can, or says where each stopped.</summary>
    public static Either<Seq<FormattableString>, Plan> Run(Prover prover, Theorem theorem, Seq<string> given)
    {
        if (Witness.EndsRuns(theorem with { Convergence = new(Pattern.Bounded) }) is { } ending)
            return Seq1<FormattableString>($"The assumption {ending} may end every run, and a theorem of convergence may not assume that.");
        if (Convergence.ShowsDescent(theorem, []))
            return new ConvergenceSearch(prover, theorem, given, Empty).Run(given);
        return prover
            .Prove(theorem with { Statement = Convergence.Descends }, given)
            .MapLeft(stuck =>
                ((FormattableString)$"Every pattern needs descent, which was not proved. It can be assumed, with --assume.").Cons(
                    ProofText.Impasse(stuck, couldAskSolver: true)
                )
            )
            .Bind(descends => new ConvergenceSearch(prover, descends.Theorem, descends.Invariants, Seq1(Convergence.Descends)).Run(given));
    }

    private Either<Seq<FormattableString>, Plan> Run(Seq<string> given)
    {
        Hope(LemmaGuesses.OfSearch(prover, theorem));
        if (Estimate(new(Pattern.DaiYuan)).IsLeft || shown.Exists(lemma => !Holds(lemma)))
        {
            return Seq<FormattableString>(
                $"Every pattern needs steps that lower f by enough, as Zoutendijk's sum says. Nothing here was proved to keep them from being tiny.",
                $"Try --line-search wolfe, strong-wolfe, goldstein, exact or backtracking."
            );
        }

        Hope(LemmaGuesses.OfRule(theorem, Form));
        var sufficient = Estimate(new(Pattern.GradientRelated), Role.Descent).IsRight
            ? None
            : ConstantSearch.Descent(prover, theorem, given);
        foreach (var (_, plan) in sufficient)
        {
            (invariants, shown) = (
                plan.Invariants,
                shown + toSeq(Parser.Parse(plan.Theorem.Statement).Conjuncts().Select(Notation.Plain.Write))
            );
            Hope([]);
        }

        // The patterns that assume least, or that give rates, come first.
        Convergence[] patterns =
        [
            new(Pattern.GradientRelated),
            new(Pattern.SlopeRatio),
            new(Pattern.SlopeRatio, "1"),
            .. Enum.GetValues<Pattern>().Where(p => p >= Pattern.Bounded).Select(p => new Convergence(p)),
        ];
        var reasons = Seq<FormattableString>();
        foreach (var pattern in patterns.Where(pattern => pattern.Applies(theorem)))
        {
            var attempt = Prove(pattern);
            if (attempt.IsRight)
                return attempt.MapLeft(Seq1);
            if (pattern.Bound is null)
                reasons += attempt.LeftToSeq();
        }

        return ByRecursion(given, sufficient.Map(found => found.Constant))
            .ToEither(() =>
                sufficient
                    .Match<FormattableString>(
                        found => $"Sufficient descent was proved, with the constant {Parser.Parse(found.Constant)}.",
                        () => $"Descent holds."
                    )
                    .Cons(reasons)
                    .Add(
                        $"Try a stricter search, a narrower range or sufficient descent (--assume), an --invariant, or --functions convex."
                    )
            );
    }

    private NormalForm Form => new(theorem, Spend);

    private void Spend() => prover.Effort.Spend(0);

    private void Hope(IEnumerable<string> lemmas)
    {
        hoped.AddRange(lemmas.Select(Notation.Plain.Write).Except(hoped).ToList());
        var plain = new Orders(theorem, Convergence.Facts(theorem, [], Role.Length), Spend);
        hoped.AddRange(LemmaGuesses.OfConstants(theorem, [.. hoped, .. shown, .. invariants], plain).Except(hoped).ToList());
    }

    /// <summary>The patterns whose hypothesis is a recursion for ‖d‖, which has to be proved exactly.</summary>
    private Option<Plan> ByRecursion(Seq<string> given, Option<string> constant)
    {
        (Pattern Pattern, string Quantity)[] bounds =
        [
            (Pattern.DaiYuan, "dot(g,g)*(dot(dnew,dnew)/dot(g,dnew)^2 - dot(d,d)/dot(g0,d)^2)"),
            (Pattern.AlBaali, "dot(g,g)*(dot(dnew,dnew)/dot(g,g)^2 - dot(d,d)/dot(g0,g0)^2)"),
            (Pattern.GradientRelated, "dot(dnew,dnew)/dot(g,g)"),
        ];
        var own = invariants;
        foreach (var helpers in new Invariants(prover, theorem, given).Candidates())
        {
            foreach (
                var (pattern, quantity) in bounds.Where(b =>
                    new Convergence(b.Pattern).Applies(theorem) && (b.Pattern == Pattern.DaiYuan || constant.IsSome)
                )
            )
            {
                invariants = helpers.Count > own.Count ? helpers : own;
                foreach (
                    var guess in Invariants
                        .Guesses(prover, theorem, helpers, quantity, 1, 1, 2, 4, 10, 100)
                        .Filter(Invariants.IsPositive)
                        .Take(ConstantSearch.MostGuesses)
                )
                {
                    Hope(pattern == Pattern.GradientRelated ? [$"{quantity} <= {guess}"] : []);
                    var convergence =
                        pattern == Pattern.GradientRelated
                            ? new(pattern)
                            : new Convergence(pattern, guess, pattern == Pattern.DaiYuan ? null : constant.IfNone(""));
                    if (Prove(convergence).Case is Plan plan)
                        return plan;
                }
            }
        }

        return None;
    }

    private Either<FormattableString, Plan> Prove(Convergence pattern)
    {
        List<string> own =
        [
            .. Parser.Parse(pattern.Statement).Conjuncts().Select(Notation.Plain.Write).Where(lemma => lemma != Convergence.Nothing),
        ];
        if (own.AsEnumerable().Reverse().FirstOrDefault(lemma => !Holds(lemma)) is { } unproved)
            return Left<FormattableString>($"{PatternText.Title(pattern.Pattern)}: {Parser.Parse(unproved)} was not proved.");
        return Estimate(pattern)
            .Bind(found =>
            {
                // Lemmas about the search come before those about the rule, and what the pattern does not use is left out.
                var needed = found
                    .Lemmas.Except(descent)
                    .Concat(shown.Filter(lemma => lemma == Convergence.Falls))
                    .Concat(descent.Filter(_ => !Convergence.ShowsDescent(theorem, found.Lemmas.Except(descent))))
                    .Concat(own)
                    .Distinct()
                    .OrderBy(lemma => Parser.Parse(lemma).Mentions("beta", "dnew"))
                    .ThenBy(lemma => lemma != Convergence.Descends)
                    .DefaultIfEmpty(Convergence.Nothing);
                var whole = theorem with
                {
                    Statement = string.Join(
                        " and ",
                        needed.Select(lemma => lemma.Contains(" or ", StringComparison.Ordinal) ? $"({lemma})" : lemma)
                    ),
                    Convergence = pattern,
                };
                return (
                    invariants.Count > found.Invariants.Count
                        ? prover.Attempt(whole, found.Invariants).BindLeft(_ => prover.Attempt(whole, invariants))
                        : prover.Attempt(whole, invariants)
                ).BiMap(
                    plan => plan with { Estimates = found.Estimates },
                    stuck => (FormattableString)$"{PatternText.Title(pattern.Pattern)}: {stuck.Obligation.Goal} was not proved."
                );
            });
    }

    /// <summary>
    /// Estimates with all the lemmas that are still hoped for, then proves those that it needed, and begins again if one fails.
    /// </summary>
    private Either<FormattableString, (Seq<Estimate> Estimates, Seq<string> Lemmas, Seq<string> Invariants)> Estimate(
        Convergence pattern,
        Role? only = null
    )
    {
        var goals = pattern.Goals(theorem, Form).Where(goal => only is null || goal.Role == only).ToList();
        while (true)
        {
            List<string> lemmas = [.. invariants, .. shown, .. hoped.Where(lemma => settled.GetValueOrDefault(lemma, true))];
            EstimateChecker Checker(Goal goal, IEnumerable<string> known) => EstimateChecker.For(theorem, pattern, known, goal, Spend);
            List<Estimate> estimates = [];
            foreach (var goal in goals)
            {
                // A bound from the rule's own terms reads better than a guessed one.
                if (
                    (
                        Find(
                            Checker(
                                goal,
                                lemmas.Where(lemma => !hoped.Contains(lemma) || !lemma.Contains("beta", StringComparison.Ordinal))
                            )
                        ) ?? Find(Checker(goal, lemmas))
                    )
                    is not { } estimate
                )
                {
                    return Left<FormattableString>($"{PatternText.Title(pattern.Pattern)}: {EstimateText.Claim(goal)} was not proved.");
                }

                estimates.Add(estimate);
            }

            foreach (var lemma in lemmas.Except(descent).Reverse().ToList())
            {
                List<string> fewer = [.. lemmas.Where(other => other != lemma)];
                if (
                    goals
                        .Zip(estimates)
                        .All(each => Checker(each.Item1, fewer) is var checker && checker.Check(each.Item2, checker.Term) is not null)
                )
                {
                    lemmas = fewer;
                }
            }

            if (lemmas.Except(invariants).Except(shown).All(Holds))
            {
                return (
                    toSeq(estimates),
                    toSeq(lemmas.Except(invariants)).Strict(),
                    invariants.Exists(lemmas.Contains) ? invariants : Empty
                );
            }
        }
    }

    /// <summary>What is still to be proved costs more, and the later guesses most.</summary>
    private Estimate? Find(EstimateChecker checker)
    {
        try
        {
            return new EstimateSearch(
                checker,
                premise =>
                    premise.Name != Obligation.Shown ? 1
                    : premise.Fact.Mentions("beta") ? 8
                    : 1.5,
                prover.Effort
            ).Find(checker.Term);
        }
        catch (LimitException)
        {
            return null;
        }
    }

    private bool Holds(string lemma) =>
        settled.TryGetValue(lemma, out var holds) && (holds || hoped.Contains(lemma))
            ? holds
            : settled[lemma] =
                (shown.Contains(lemma) && lemma != Convergence.Falls)
                || prover.Meet(theorem, invariants, [Obligation.OfStep(theorem, [.. invariants], Parser.Parse(lemma))]).IsRight;
}
