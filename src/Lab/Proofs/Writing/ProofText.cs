using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Search;
using CgFunctional.Pure.Ground;
using LanguageExt;

namespace CgFunctional.Lab.Proofs.Writing;

/// <summary>Theorems, proofs and impasses in words.</summary>
internal static class ProofText
{
    public static Prose Statement(Theorem theorem, string source = "") =>
        theorem.Convergence is { } pattern
            ? new ConvergenceText(theorem, pattern).Statement
            : Prose.Stating("Lemma", source, Stating(theorem));

    public static Prose Proved(Plan plan, Example example, string source) =>
        plan.Theorem.Convergence is { } pattern
            ? new ConvergenceText(plan.Theorem, pattern).Proved(plan, example)
            : Statement(plan.Theorem, source).ProvedBy([.. OneByOne(WorthShowing(plan), new OutlineText()), new(0, Witness(example))]);

    public static Seq<Discharged> WorthShowing(Plan plan) =>
        plan.Steps.Filter(step =>
            !Reading.IsFixed(step.Obligation.Goal, plan.Theorem) || step.How.ForAll(outline => !outline.Lemmas.IsEmpty)
        );

    public static List<Sentence> OneByOne(Seq<Discharged> steps, OutlineText writer) =>
        steps.Count == 1
            ? Shown(steps.Head, writer, 0)
            : [.. steps.AsEnumerable().SelectMany(step => Shown(step, writer, 1).Prepend(new(0, Heading(step.Obligation))))];

    /// <summary>Obligations that split into the same cases go through those once.</summary>
    public static List<Sentence> Together(Seq<Discharged> steps, OutlineText writer) =>
        steps
            .Map(step => step.How.ToOption())
            .Sequence()
            .Bind(outlines => outlines.Tail.Fold(outlines.HeadOrNone(), (all, next) => all.Bind(next.MergedInto)))
            .Match(outline => writer.WriteObligation(outline, 0), () => OneByOne(steps, writer));

    private static List<Sentence> Shown(Discharged step, OutlineText writer, int depth) =>
        step.How.Match(
            Right: outline => writer.WriteObligation(outline, depth),
            Left: solver => [new(depth, $"{solver} finds no real numbers that meet the hypotheses and break this.")]
        );

    public static Prose Open(Stuck stuck, string source, IEnumerable<FormattableString> reasons) =>
        Statement(stuck.Theorem, source) with
        {
            Kind = "Claim",
            Body = Prose.Of(reasons).Body,
        };

    /// <summary>The step that would not close, and what to try.</summary>
    public static Seq<FormattableString> Impasse(Stuck stuck, bool couldAskSolver)
    {
        const string Narrow = "Narrow the range of the parameters or the steps with --assume";
        FormattableString where = stuck.Impasse.Cases.IsEmpty
            ? (FormattableString)$""
            : $", in the case {Words.Join(" and ", stuck.Impasse.Cases.AsEnumerable())}";
        var solver = couldAskSolver ? "" : ", or let z3 or cvc5 try (--solver, with one on the PATH)";
        FormattableString[] cause = stuck.Impasse.Obstacle switch
        {
            Unproved { Against.Case: string point } =>
            [
                $"It does not follow from the hypotheses of one step alone: they allow {point}. No run from the start was found to get there.",
                $"Try --invariant with what each step leaves true of g and dnew. {Narrow}.",
            ],
            MayVanish open =>
            [
                $"The denominator {open.Denominator} {(open.IsAlways ? "is" : "may be")} zero there.",
                $"Guard it with if or max. {Narrow}.",
            ],
            MayBeImaginary open => [$"The root of {open.Radicand} is not shown to be real.", $"Guard it with abs or max. {Narrow}."],
            TooHard hard => [$"The prover stopped because {hard.Reason}.", $"Give the parameters values, or split the claim{solver}."],
            _ =>
            [
                $"No sample breaks it, but no certificate was found within the limits.",
                $"Give the parameters values, or an --invariant that says more{solver}.",
            ],
        };
        IEnumerable<FormattableString> lines =
        [
            $"This step would not close{where}:",
            $"  {Heading(stuck.Obligation)}",
            .. stuck.Invariants.IsEmpty
                ? []
                : new FormattableString[]
                {
                    $"The invariants were {Words.Join("; ", stuck.Invariants.AsEnumerable().Select(text => Parser.Parse(text)))}.",
                },
            .. cause,
        ];
        return lines.ToSeq().Strict();
    }

    private static FormattableString Heading(Obligation obligation) =>
        obligation.Stage switch
        {
            Stage.Start => $"At the start, where the direction is {Trees.Name("g").Negative()}, the invariant is {obligation.Goal}.",
            Stage.Induction => $"If it held at the step before, then {obligation.Goal}.",
            _ => $"To show: {obligation.Goal}.",
        };

    public static IEnumerable<Syntax> Rule(Theorem theorem) =>
        new[]
        {
            ("beta", theorem.Beta, Trees.Zero),
            ("dnew", theorem.Direction ?? RuleProgram.UsualDirection, Trees.Name("g").Negative()),
        }.SelectMany(part =>
            part.Item2 is { } text
                ? [Trees.Name(part.Item1).Join(Op.Equal, WrittenOut(theorem, Lags.Guarded(Parser.Parse(text), part.Item3)))]
                : Array.Empty<Syntax>()
        );

    private static Syntax WrittenOut(Theorem theorem, Syntax rule) =>
        rule.Rewrite(node =>
            node is NameSyntax name && Pure.RuleCatalogue.Find(name.Name).IsSome && new Reading(theorem).Definition(name) is { } meaning
                ? WrittenOut(theorem, meaning)
                : null
        );

    public static FormattableString Functions(Theorem theorem) =>
        theorem.Functions switch
        {
            FunctionClass.Smooth => $"smooth, with an {Trees.Name("L")}-Lipschitz gradient",
            FunctionClass.Convex => $"{Trees.Name("m")}-strongly convex, with an {Trees.Name("L")}-Lipschitz gradient",
            _ => $"a quadratic with eigenvalues from {Parser.Parse("m > 0")} to {Trees.Name("L")}",
        };

    /// <summary>A lemma speaks of steps along descent directions. A theorem of convergence proves that its directions are such.</summary>
    public static FormattableString Steps(Theorem theorem)
    {
        List<Syntax> conditions =
        [
            .. Premises
                .OfSearch(theorem.Steps)
                .Where(p => p.Name is not ("positive step" or "backtracking") && (p.Name != "descent" || theorem.Convergence is null))
                .Select(p => p.Fact),
            .. theorem.Accept is { } own ? Parser.Parse(own).Conjuncts() : [],
        ];
        return theorem.Steps switch
        {
            StepKind.Projection =>
                $"Each {Trees.Name("alpha")} {(theorem.Convergence is null ? (FormattableString)$"is that of a projection step" : $"is the first of {Trees.Name("a")}, {Parser.Parse("a*c2")}, {Parser.Parse("a*c2^2")}, ..., from an {Trees.Name("a")} between two fixed positive limits,")} with {new Typeset("−F(z)ᵀd ≥ c₁ α ‖d‖²", @"$-F(z)^{\top} d_{k-1} \ge c_1 \alpha_{k-1} \lVert d_{k-1}\rVert^2$")}{Words.Join("", conditions.Select(condition => (FormattableString)$" and {condition}"))}",
            _ when conditions.Count == 0 => $"The steps are any positive ones",
            StepKind.Exact when theorem.Convergence is not null =>
                $"Each step goes to the first or the lowest minimizer along its line, so that {Words.List(conditions)}",
            StepKind.Backtracking =>
                $"Each {Trees.Name("alpha")} is the first of 1, {Trees.Name("c2")}, {Parser.Parse("c2^2")}, ... with {Words.List(conditions)}",
            StepKind.Any or StepKind.Armijo => $"The steps are any that meet {Words.List(conditions)}",
            _ =>
                $"The steps meet the {new Hypothesis(theorem.Steps, 0.1, 0.9).Name.Replace(" steps", "", StringComparison.Ordinal)} conditions {Words.List(conditions)}",
        };
    }

    /// <summary>The values and ranges of the constants that matter.</summary>
    public static List<Syntax> Ranges(Theorem theorem)
    {
        List<Syntax> formulas = [.. Premises.OfSearch(theorem.Steps).Select(p => p.Fact), .. theorem.Formulas];
        bool IsUsed(string name) =>
            name is not ("c1" or "c2")
            || formulas.Exists(f => f.Mentions(name))
            || theorem.Steps is StepKind.Backtracking or StepKind.Projection;
        string[] ofSearch = !theorem.Symbols.Any(name => name is "c1" or "c2")
            ? []
            : theorem.Steps switch
            {
                StepKind.Any or StepKind.Exact => [],
                StepKind.Armijo => ["0 < c1 < 1"],
                StepKind.Backtracking or StepKind.Projection => ["0 < c1 < 1", "0 < c2 < 1"],
                StepKind.ApproximateWolfe => ["0 < c1 < c2 < 1", "c1 < 1/2"],
                _ => ["0 < c1 < c2 < 1"],
            };
        return
        [
            .. theorem.Constants.Where(c => IsUsed(c.Key)).Select(c => Words.Equation(c.Key, c.Value)),
            .. ofSearch.Concat(theorem.Assumptions).Select(text => Parser.Parse(text)).Where(fact => Reading.IsFixed(fact, theorem)),
        ];
    }

    public static List<Syntax> OnSteps(Theorem theorem) =>
        [.. theorem.Assumptions.Select(text => Parser.Parse(text)).Where(fact => !Reading.IsFixed(fact, theorem))];

    public static FormattableString Witness(Example example)
    {
        var run = example.Run;
        var values = example.Symbols.Select(symbol => Words.Equation(symbol.Key, symbol.Value)).ToList();
        static FormattableString List(ImmutableArray<double> numbers) =>
            Words.Join(", ", numbers.Select(number => Parser.Parse(Numbers.Write(number, 6))));
        FormattableString function = run.Function switch
        {
            _ when run.Map is not null => $"a linear monotone map in {run.Start.Length} variables",
            { Ridges: [] } f => $"the quadratic whose Hessian is diag({List(f.Curvatures)})",
            null => $"a function given by a table in the certificate",
            _ => $"a function given in the certificate",
        };
        FormattableString with = values.Count == 0 ? (FormattableString)$"" : $", with {Words.List(values)}";
        return $"The hypotheses can be met for at least {run.Alphas.Length} steps: on {function}, from ({List(run.Start)}), by the step lengths {List(run.Alphas)}{with}.";
    }

    private static IEnumerable<FormattableString> Stating(Theorem theorem)
    {
        yield return theorem.HasRule
            ? $"Let {Words.List([.. Rule(theorem)])}, after a first step of steepest descent."
            : (FormattableString)$"Let the directions be any.";
        yield return theorem.Steps == StepKind.Projection
            ? $"Let {Trees.Name("g")} be the value of a monotone map {new Typeset("F", "$F$")} that is {Trees.Name("L")}-Lipschitz."
            : (FormattableString)
                $"Let {new Typeset("f", "$f$")} be {Functions(theorem)}{(theorem.Functions == FunctionClass.Smooth && theorem.Formulas.Any(f => f.Mentions("fmin")) ? " and a minimum" : "")}.";
        yield return $"{Steps(theorem)}.";
        if (Ranges(theorem).Concat(OnSteps(theorem)).ToList() is [_, ..] assumed)
            yield return $"Assume {Words.Join(", ", assumed)}.";
        yield return $"Then {Parser.Parse(theorem.Statement)} after every step, as long as {Trees.Name("g")} and {Trees.Name("d")} are not zero.";
    }
}
