using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Proofs.Finding;

/// <summary>
/// Guesses at the few facts which need cancellation, and which estimates therefore cannot show. Those that an estimate comes to use are
/// then proved, or dropped.
/// </summary>
internal static class LemmaGuesses
{
    /// <summary>What the search's conditions give, whatever the rule.</summary>
    public static IEnumerable<string> OfSearch(Prover prover, Theorem theorem)
    {
        var isWolfe = theorem.Steps is StepKind.Wolfe or StepKind.StrongWolfe;
        var decreases = isWolfe || theorem.Steps is StepKind.Armijo or StepKind.Backtracking;
        string[] curvature =
            isWolfe
                ?
                [
                    "dot(d,y) >= -(1 - c2)*dot(g0,d)",
                    theorem.Steps == StepKind.Wolfe ? "abs(dot(g,d)) <= dot(d,y)/(1 - c2)" : "abs(dot(g,d)) <= -c2*dot(g0,d)",
                    "dot(d,y) <= -(1 + c2)*dot(g0,d)",
                ]
            : theorem.Steps == StepKind.Exact ? ["dot(d,y) == -dot(g0,d)"]
            : [];
        string[] convexity = theorem.Functions == FunctionClass.Smooth ? [] : ["m*alpha*dot(d,d) <= -2*dot(g0,d)"];

        // A condition of the paper's own may bound the decrease, or the new slope, by any of its terms.
        var terms = Obligation
            .Assumptions(theorem)
            .Where(p =>
                p.Fact is BinarySyntax { Op: Op.Less or Op.LessOrEqual }
                && !Reading.IsFixed(p.Fact, theorem)
                && !p.Fact.Mentions("dnew", "beta")
            )
            .ToList();
        var own =
            from premise in terms
            from term in premise.Fact.Children.SelectMany(Terms)
            where !term.Mentions("f", "f0", "g") && !Reading.IsFixed(term, theorem)
            from signed in new[] { term, term.Negative() }
            select Notation.Plain.Write(signed) into size
            from lemma in new[] { $"{size} <= f0 - f", $"abs(dot(g,d)) <= {size} - dot(g0,d)" }
            select lemma;
        return
        [
            "dot(d,y) > 0",
            .. curvature,
            .. convexity,
            .. decreases ? ["f0 - f >= -c1*alpha*dot(g0,d)"] : Array.Empty<string>(),
            .. own,
            .. StepLength(prover, theorem),
        ];
    }

    /// <summary>Bounds on the sums in the rule: from below for a denominator, and by ‖y‖ for a numerator.</summary>
    public static IEnumerable<string> OfRule(Theorem theorem, NormalForm form)
    {
        List<Syntax> nodes =
        [
            .. new[] { Trees.Name("beta"), Trees.Name("dnew") }
                .Select(form.Meaning)
                .OfType<Syntax>()
                .SelectMany(rule => rule.SelfAndDescendants()),
        ];
        bool IsSum(Syntax x) => !Reading.IsFixed(x, theorem) && x is BinarySyntax { Op: Op.Add or Op.Subtract };
        List<Syntax> quotients = [.. nodes.Where(node => node is BinarySyntax { Op: Op.Divide })];
        var below =
            from sum in quotients.SelectMany(q => Factors(q.Children[1])).Where(IsSum)
            let text = Notation.Plain.Write(sum)
            from least in Terms(sum)
                .Where(term => !term.Mentions("max", "min", "if"))
                .Select(term => $"abs({Notation.Plain.Write(term)})")
                .Append("dot(d,y)")
                .Prepend(null)
            select least is null ? $"0 < {text}" : $"{least} <= {text}";
        var above =
            from sum in quotients
                .SelectMany(q => Factors(q.Children[0]))
                .Where(x => IsSum(x) && !NormalForm.IsVector(x) && x.Mentions("g0"))
            let text = Notation.Plain.Write(sum)
            from lemma in new[] { $"0 <= {text}", $"abs({text}) <= 2*norm(g)*norm(y)", $"abs({text}) <= 2*dot(g,g)" }
            select lemma;
        string[] whole =
        [
            "0 <= beta",
            "abs(beta) <= 2*norm(g)*norm(y)/dot(g0,g0)",
            "abs(beta) <= 2*norm(g)*norm(y)/dot(d,y)",
            "abs(beta) <= -2*norm(g)*norm(y)/dot(g0,d)",
            "abs(beta) <= 2*norm(g)/norm(d)",
        ];
        return [.. below, .. above, "dot(g,dnew) >= -dot(g,g)", "dot(g,dnew) >= -2*dot(g,g)", .. theorem.Beta is null ? [] : whole];
    }

    /// <summary>That each constant in some formulas is positive, where that is not plain.</summary>
    public static IEnumerable<string> OfConstants(Theorem theorem, IEnumerable<string> formulas, Orders plain) =>
        from text in formulas.Concat(theorem.Conditions).Append(theorem.Beta ?? "0").Append(theorem.Direction ?? "0")
        from node in plain.Form.Of(Parser.Parse(text)).SelfAndDescendants()
        where
            node is NameSyntax or BinarySyntax { Op: Op.Add or Op.Subtract }
            && plain.IsFixed(node)
            && plain.SignsOf(node) is not (Signs.Positive or Signs.Negative)
        select $"0 < {Notation.Plain.Write(node)}";

    /// <summary>
    /// α ≥ |g0·d|/(K‖d‖²), for a search whose lemma is not cited. With f and its slope as high as L allows, a condition that keeps steps
    /// long reads a·g0·d + b·α‖d‖² ≥ 0, and K is b/a. Backtracking has one for each way to refuse a step.
    /// </summary>
    private static IEnumerable<string> StepLength(Prover prover, Theorem theorem)
    {
        static IEnumerable<Syntax> Ways(Syntax x) => x is BinarySyntax { Op: Op.Or } either ? [.. Ways(either.Left), either.Right] : [];
        string At(Syntax test, int slope, int length) =>
            Notation.Plain.Write(
                new NormalForm(theorem, () => { })
                    .Of(test.Children[1].Join(Op.Subtract, test.Children[0]))
                    .Rewrite(node =>
                        Magnitude.Key(node) switch
                        {
                            "alpha" => Trees.One,
                            "f0" => Trees.Zero,
                            "dot(g0,d)" => Parser.Parse($"{slope}"),
                            "norm(d)" => Parser.Parse($"{length}"),
                            "f" => Parser.Parse($"{slope} + {length}*L/2"),
                            "dot(g,d)" => Parser.Parse($"{slope} + {length}*L"),
                            _ => null,
                        }
                    )
            );
        var bare = theorem with
        {
            Beta = null,
            Direction = null,
            Accept = null,
            Assumptions = [.. theorem.Conditions.Where(text => Reading.IsFixed(Parser.Parse(text), theorem))],
        };
        List<string> Constants(IEnumerable<Syntax> tests) =>
            [
                .. from test in tests
                where
                    test is BinarySyntax { Op: Op.Less or Op.LessOrEqual }
                    && !test.Mentions("beta", "dnew")
                    && !Reading.IsFixed(test, theorem)
                let ratio = $"({At(test, 0, 1)})/({At(test, 1, 0)})"
                where Reading.IsFixed(Parser.Parse(ratio), theorem)
                from constant in Invariants.Guesses(prover, bare, [], ratio, 1).Take(1).AsEnumerable()
                select constant,
            ];
        static string Lemma(string constant) => $"-dot(g0,d) <= ({constant})*alpha*dot(d,d)";
        return !Convergence.NeedsDecrease(theorem.Steps) ? []
            : theorem.Steps != StepKind.Backtracking
                ? Constants(Obligation.Assumptions(theorem).Select(p => p.Fact)).Where(Invariants.IsPositive).Select(Lemma)
            : Constants(Premises.OfRefusedStep(theorem).SelectMany(p => Ways(p.Fact))) is [_, ..] each
                ? [$"alpha == 1 or {Lemma(string.Join(" + ", each))}"]
            : [];
    }

    private static IEnumerable<Syntax> Factors(Syntax x) =>
        x is BinarySyntax { Op: Op.Multiply } || x is NegationSyntax || x.IsCall("max") || x.IsCall("abs")
            ? x.Children.SelectMany(Factors)
            : [x];

    /// <summary>The terms of a sum once it is multiplied out, without their signs.</summary>
    private static IEnumerable<Syntax> Terms(Syntax x) =>
        (
            x switch
            {
                BinarySyntax { Op: Op.Add or Op.Subtract } or NegationSyntax => x.Children.SelectMany(Terms),
                BinarySyntax { Op: Op.Multiply } b => from left in Terms(b.Left) from right in Terms(b.Right) select left.Join(b.Op, right),
                _ => [x],
            }
        ).Take(6);
}
