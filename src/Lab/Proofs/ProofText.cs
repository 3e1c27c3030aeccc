using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Search;
using LanguageExt;

namespace CgFunctional.Lab.Proofs;

/// <summary>Theorems, proofs and impasses in words.</summary>
internal static class ProofText
{
    public static string Title(Pattern pattern) =>
        pattern switch
        {
            Pattern.DaiYuan => "Dai and Yuan",
            Pattern.AlBaali => "Al-Baali",
            Pattern.BoundedDirection => "bounded directions",
            _ => "Gilbert and Nocedal",
        };

    public static Prose Statement(Theorem theorem, string source = "") =>
        new(theorem.Convergence is null ? "Lemma" : "Theorem", source, [.. Stating(theorem).Select(words => new Sentence(0, words))], []);

    public static Prose Proved(Plan plan, Example example, string source)
    {
        var writer = new OutlineText();
        List<Sentence> body = plan.Theorem.Convergence is null
            ? []
            : [new(0, $"We show that after every step {Parser.Parse(plan.Theorem.Statement)}.")];
        foreach (
            var (obligation, how) in plan.Steps.Filter(step =>
                !Reading.IsFixed(step.Obligation.Goal, plan.Theorem) || step.How.ForAll(outline => !outline.Lemmas.IsEmpty)
            )
        )
        {
            var isOnly = plan.Steps.Count == 1;
            if (!isOnly)
                body.Add(new Sentence(0, Heading(obligation)));
            body.AddRange(
                how.Match(
                    Right: outline => writer.WriteObligation(outline, isOnly ? 0 : 1),
                    Left: solver => [new(isOnly ? 0 : 1, $"{solver} finds no real numbers that meet the hypotheses and break this.")]
                )
            );
        }

        if (plan.Theorem.Convergence is { } convergence)
            body.Add(new Sentence(0, Conclusion(convergence.Pattern)));
        body.Add(new Sentence(0, Witness(plan.Theorem, example)));
        return Statement(plan.Theorem, source) with { Body = [.. body], IsProof = true };
    }

    public static Prose Open(Stuck stuck, string source, bool couldAskSolver)
    {
        const string Narrow = "Narrow the range of the parameters or the steps with --assume";
        FormattableString where = stuck.Impasse.Cases.IsEmpty
            ? (FormattableString)$""
            : $", in the case {Prose.Join(" and ", stuck.Impasse.Cases.AsEnumerable())}";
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
                    $"The invariants were {Prose.Join("; ", stuck.Invariants.AsEnumerable().Select(text => Parser.Parse(text)))}.",
                },
            .. cause,
        ];
        return Statement(stuck.Theorem, source) with { Kind = "Claim", Body = [.. lines.Select(words => new Sentence(0, words))] };
    }

    private static FormattableString Heading(Obligation obligation) =>
        obligation.Stage switch
        {
            Stage.Start => $"At the start, where the direction is {Trees.Name("g").Negative()}, the invariant is {obligation.Goal}.",
            Stage.Induction => $"If it held at the step before, then {obligation.Goal}.",
            _ => $"To show: {obligation.Goal}.",
        };

    private static Syntax Equation(string name, double value) => Parser.Parse($"{name} == {Numbers.Write(value)}");

    private static IEnumerable<FormattableString> Stating(Theorem theorem)
    {
        Syntax Defined(string name, string formula) =>
            Trees.Name(name).Join(Op.Equal, Lags.Guarded(Parser.Parse(formula), name == "beta" ? Trees.Zero : Trees.Name("g").Negative()));
        var direction = Defined("dnew", theorem.Direction ?? RuleProgram.UsualDirection);
        yield return !theorem.HasRule ? (FormattableString)$"Let the directions be any."
        : theorem.Beta is null ? (FormattableString)$"Let {direction}, after a first step of steepest descent."
        : $"Let {Defined("beta", theorem.Beta)} and {direction}, after a first step of steepest descent.";

        var texts = theorem
            .Assumptions.Concat([theorem.Statement, theorem.Beta ?? "0", theorem.Direction ?? "0"])
            .Select(text => Parser.Parse(text))
            .ToList();
        bool Mentions(string name) => texts.Exists(text => text.Mentions(name));
        var kind = theorem.Functions switch
        {
            FunctionClass.Smooth => Mentions("L") ? "have an L-Lipschitz gradient" : "have a Lipschitz gradient",
            FunctionClass.Convex => "be m-strongly convex with an L-Lipschitz gradient",
            _ => "be a quadratic with eigenvalues from m > 0 to L",
        };
        var more =
            theorem.Convergence?.Pattern == Pattern.GilbertNocedal ? " and a bounded level set at the start"
            : theorem.Functions != FunctionClass.Smooth ? ""
            : theorem.Convergence is not null ? " and be bounded below"
            : Mentions("fmin") ? " and a minimum"
            : "";
        var conditions = Premises
            .OfSearch(theorem.Steps)
            .Where(premise => premise.Name != "positive step")
            .Select(premise => premise.Fact)
            .ToList();
        yield return $"Let f {kind}{more}.";
        yield return theorem.Steps == StepKind.Any
            ? (FormattableString)$"Let the steps be any positive ones."
            : $"Let every step meet {Prose.Join(", ", conditions)} ({new Hypothesis(theorem.Steps, 0.1, 0.9).Name}{(theorem.Steps == StepKind.Armijo ? ": any step with sufficient decrease" : "")}).";

        bool IsUsed(string name) =>
            name is not ("c1" or "c2") || Mentions(name) || conditions.Exists(condition => condition.Mentions(name));
        List<Syntax> assumed =
        [
            .. theorem.Constants.Where(c => IsUsed(c.Key)).Select(c => Equation(c.Key, c.Value)),
            .. theorem.Symbols.Any(name => name is "c1" or "c2") && conditions.Count > 0 && theorem.Steps != StepKind.Exact
                ?
                [
                    Parser.Parse(
                        theorem.Steps == StepKind.Armijo ? "0 < c1 < 1"
                        : theorem.Steps == StepKind.ApproximateWolfe ? "0 < c1 < c2 < 1 and c1 < 1/2"
                        : "0 < c1 < c2 < 1"
                    ),
                ]
                : Array.Empty<Syntax>(),
            .. theorem.Assumptions.Select(text => Parser.Parse(text)),
        ];
        if (assumed.Count > 0)
            yield return $"Assume {Prose.Join(", ", assumed)}.";
        yield return theorem.Convergence is null
            ? (FormattableString)
                $"Then {Parser.Parse(theorem.Statement)} after every step, as long as {Trees.Name("g")} and {Trees.Name("d")} are not zero."
            : $"Then the run reaches a stationary point, or the lower limit of {Parser.Parse("norm(g)")} is 0.";
    }

    private static FormattableString Conclusion(Pattern pattern)
    {
        Syntax zoutendijk = Parser.Parse("dot(g0,d)^2/dot(d,d)"),
            gradient = Parser.Parse("norm(g)");
        return pattern switch
        {
            Pattern.DaiYuan or Pattern.AlBaali =>
                $"Were {gradient} bounded away from 0, the inverse of {zoutendijk} would grow at most linearly, and Zoutendijk's sum of those terms would diverge ({Title(pattern)}).",
            Pattern.BoundedDirection =>
                $"So {zoutendijk} is at least a constant times {Parser.Parse("dot(g0,g0)")}, and Zoutendijk's sum of those terms is finite.",
            _ => $"The bound on {Trees.Name("beta")} gives Property (*), so Gilbert and Nocedal's theorem applies.",
        };
    }

    private static FormattableString Witness(Theorem theorem, Example example)
    {
        var (run, values) = (example.Run, example.Symbols.Select(symbol => (object)Equation(symbol.Key, symbol.Value)));
        static string List(ImmutableArray<double> numbers) => string.Join(", ", numbers.Select(number => Numbers.Write(number, 6)));
        var function = run.Function is { } f
            ? new SmoothFunction(f.Curvatures, f.Ridges, run.Start).Text
            : "a function given by a table in the certificate";
        FormattableString with = theorem.Symbols.IsEmpty ? (FormattableString)$"" : $", with {Prose.Join(", ", values)}";
        return $"The hypotheses can be met: by {function} from ({List(run.Start)}) and the step {List(run.Alphas)}{with}.";
    }
}
