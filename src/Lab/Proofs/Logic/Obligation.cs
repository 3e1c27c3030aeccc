using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Proofs.Logic;

internal enum Stage
{
    /// <summary>An invariant holds at the start, where the direction is −g.</summary>
    Start,

    /// <summary>An invariant that held after the step before holds after this one.</summary>
    Induction,

    /// <summary>The statement holds after any step before which the invariants held.</summary>
    Step,
}

/// <summary>A statement of real algebra: wherever the premises hold, the goal is defined and true.</summary>
internal sealed record Obligation(Stage Stage, ImmutableArray<Premise> Premises, Syntax Goal)
{
    public const string Assumed = "assumption";
    public const string Before = "induction hypothesis";
    public const string Shown = "shown above";

    /// <summary>
    /// The obligations that together prove a theorem. Each invariant is proved by induction, with the help of those before it.
    /// </summary>
    /// <exception cref="InputException">A formula cannot be read as algebra, or the theorem or an invariant is ill formed.</exception>
    public static ImmutableArray<Obligation> Of(Theorem theorem, IReadOnlyList<string> invariants)
    {
        if (theorem.Symbols.Concat(theorem.Constants.Keys).FirstOrDefault(Vocabulary.IsReserved) is { } taken)
            throw new InputException($"A parameter cannot be called '{Names.Shorten(taken)}'.");
        if (
            theorem
                .Symbols.Concat(theorem.Constants.Keys)
                .CountBy(name => name, StringComparer.OrdinalIgnoreCase)
                .Any(name => name.Value > 1)
        )
        {
            throw new InputException($"A parameter is given twice.");
        }

        if (theorem.Steps == StepKind.Projection)
            Hypothesis.RequireAboutEquations(theorem.Formulas.Concat(invariants.Select(text => Parser.Parse(text))), theorem.Functions);
        if (theorem.Convergence?.FollowsFrom(theorem) == false)
            throw new InputException($"The statement is not the hypothesis of its pattern of convergence.");
        var proved = invariants.SelectMany(invariant => Parser.Parse(invariant).Conjuncts()).Select(Notation.Plain.Write).ToHashSet();
        var goals = Parser.Parse(theorem.Statement, "claim").Conjuncts().Where(goal => !proved.Contains(Notation.Plain.Write(goal)));
        return
        [
            .. Enumerable.Range(1, invariants.Count).SelectMany(count => OfInvariant(theorem, [.. invariants.Take(count)])),
            .. goals.Select(goal => OfStep(theorem, invariants, goal)),
        ];
    }

    /// <summary>The obligations of the last of these invariants.</summary>
    public static IEnumerable<Obligation> OfInvariant(Theorem theorem, IReadOnlyList<string> invariants)
    {
        var invariant = RequireAboutState(invariants[^1], theorem);
        var assumed = Assumptions(theorem)
            .Where(premise => Reading.IsFixed(premise.Fact, theorem) && !premise.Fact.Mentions("ffirst"))
            .ToList();
        return
        [
            .. invariant.Conjuncts().Select(goal => Complete(Stage.Start, theorem, assumed, AtStart(goal))),
            .. invariant.Conjuncts().Select(goal => OfStep(theorem, invariants, goal, Stage.Induction)),
        ];
    }

    public static Obligation OfStep(Theorem theorem, IReadOnlyList<string> invariants, Syntax goal, Stage stage = Stage.Step)
    {
        var reading = new Reading(theorem);
        List<Premise> now = [.. Logic.Premises.OfSearch(theorem.Steps), .. Assumptions(theorem)];

        // An earlier step can be relied on only where the goal cannot fail without it, or else on condition that k > 1.
        var steps = goal.StepsNeeded();
        List<Premise> own =
        [
            .. Logic.Premises.Named(Before, [.. invariants]).Select(premise => premise with { Fact = reading.Earlier(premise.Fact) }),
            .. now.Where(premise => premise.Fact.Lookback() <= steps),
            .. now.Where(premise => premise.Fact.Lookback() < steps && !Reading.IsFixed(premise.Fact, theorem))
                .Select(premise => new Premise($"{premise.Name}, at the step before", reading.Earlier(premise.Fact))),
            .. from premise in now
            where
                steps == 0 && new[] { theorem.Beta, theorem.Direction }.Any(rule => rule is not null && Parser.Parse(rule).Mentions("prev"))
            where premise.Fact.Lookback() <= 1 && !Reading.IsFixed(premise.Fact, theorem)
            let later = premise.Fact.Lookback() == 1 ? premise.Fact : reading.Earlier(premise.Fact)
            select new Premise($"{premise.Name}, from the second step on", Parser.Parse("k <= 1").Join(Op.Or, later)),
            .. Logic.Premises.Named(Shown, [.. invariants.SkipLast(stage == Stage.Induction ? 1 : 0)]),
        ];
        return Complete(stage, theorem, own, goal);
    }

    /// <summary>Whether it speaks only of what a step leaves for the next, which the start has too.</summary>
    public static bool IsAboutState(Syntax syntax, Theorem theorem) =>
        !syntax.Mentions("prev", "least")
        && Reading.IsFixed(
            syntax.Rewrite(node => node.IsCall("sum") || Array.Exists(["g", "dnew", "f", "k", "beta"], node.IsName) ? Trees.Zero : null),
            theorem
        );

    public static Syntax RequireAboutState(string invariant, Theorem theorem)
    {
        var syntax = Parser.Parse(invariant, "invariant");
        return IsAboutState(syntax, theorem)
            ? syntax
            : throw new InputException(
                $"An invariant can speak only of g, dnew, f, k, beta, sums and constants, but is '{Names.Shorten(invariant)}'."
            );
    }

    private static Syntax AtStart(Syntax invariant) =>
        invariant.Rewrite(node =>
            node.IsName("dnew") ? Trees.Name("g").Negative()
            : node.IsName("ffirst") ? Trees.Name("f")
            : node.IsCall("sum") || node.IsName("k") || node.IsName("beta") ? Trees.Zero
            : null
        );

    public static IEnumerable<Premise> Assumptions(Theorem theorem) =>
        Logic.Premises.OfConstants(theorem.Steps).Concat(Logic.Premises.Named(Assumed, [.. theorem.Conditions]));

    /// <summary>Adds what is known of the vectors and the functions that the goal and its own premises speak of.</summary>
    private static Obligation Complete(Stage stage, Theorem theorem, List<Premise> own, Syntax goal)
    {
        var reading = new Reading(theorem);
        List<Syntax> formulas = [goal, .. own.Select(premise => premise.Fact)];
        formulas.ForEach(formula => reading.Claim(formula));
        formulas.AddRange(new[] { theorem.Beta, theorem.Direction }.OfType<string>().Select(rule => Parser.Parse(rule)));
        bool Mentions(params string[] names) => formulas.Exists(formula => formula.Mentions(names));
        var isStep = stage != Stage.Start;
        var hasClass = theorem.Functions != FunctionClass.Smooth || Mentions("L", "fmin");
        List<Premise> point = hasClass ? [.. Logic.Premises.OfPoint(theorem.Functions, Mentions("fmin"))] : [];
        string[] bases = isStep ? ["g", "g0", "d", .. reading.Bases.Except(["g", "g0", "d"])] : ["g"];
        return new Obligation(
            stage,
            [
                .. own,
                .. Mentions("n") ? Logic.Premises.Named("the dimension", "n >= 1") : [],
                .. isStep && Mentions("k") ? Logic.Premises.Named("the count of steps", $"k >= {1 + goal.StepsNeeded()}") : [],
                .. point,
                .. point
                    .Where(premise => isStep && premise.Fact.Mentions("f"))
                    .Select(premise => premise with { Fact = reading.Earlier(premise.Fact) }),
                .. isStep && hasClass && theorem.Steps == StepKind.Backtracking ? Logic.Premises.OfRefusedStep(theorem) : [],
                .. isStep && hasClass ? Logic.Premises.OfPair(theorem) : [],
                .. Logic.Premises.OfVectors(bases, [.. reading.Lengths.Union(isStep ? ["y"] : []).Except(bases)]),
            ],
            goal
        );
    }
}
