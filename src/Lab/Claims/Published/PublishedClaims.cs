using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Claims;

/// <summary>
/// The sources' statements about nonlinear CG, as printed; nothing here says which are true. A limit cannot be checked
/// on a finite run, so a convergence theorem appears as the finite inequality that its proof rests on.
/// </summary>
internal static class PublishedClaims
{
    private const string ZhouLu = "Zhou and Lu";
    private const string Hzw = "Han, Zhang and Wang";
    private const string Descent = "dot(g,dnew) < 0";
    private const string Reciprocals = "(sum(1/dot(g0,g0)) + 1/dot(g,g))";

    /// <summary>Constants from tight to loose; the first pair is the usual one for CG.</summary>
    private static readonly (double C1, double C2)[] Constants =
    [
        (1e-4, 0.1),
        (1e-4, 0.01),
        (0.01, 0.3),
        (0.3, 0.45),
        (0.04, 0.6),
        (0.45, 0.5),
        (1e-4, 0.9),
        (0.1, 0.99),
    ];

    private static readonly Rule[] Mixed = [Rules.Fr, Rules.Prp, Rules.Dy, Rules.Hz, Rules.Hzw(), Rules.Zdy1, Rules.Zhu, Rules.Sd];
    private static readonly Rule[] Zdy2 = [Rules.Zdy2(), Rules.Zdy2(3), Rules.Zdy2(10)];
    private static readonly Rule[] HzwRules = [Rules.Hzw(), Rules.Hzw(2), Rules.Hzw(10)];

    private static readonly Steps Any = new("any step", [Hypothesis.AnyStep]);
    private static readonly Steps Wolfe = Under("Wolfe", StepKind.Wolfe, 1);
    private static readonly Steps Strong = Under("strong Wolfe", StepKind.StrongWolfe, 1);
    private static readonly Steps StrongBelowHalf = Under("strong Wolfe, c2 < 1/2", StepKind.StrongWolfe, 0.5) with
    {
        Assumption = "c2 < 1/2",
    };

    /// <summary>The paper's own constants come first.</summary>
    private static readonly Steps ZhuSteps = Strong with { Each = [.. Strong.Each.OrderBy(hypothesis => hypothesis.C1 != 0.04)] };

    public static IEnumerable<Claim> All =>
        [
            Of("wolfe.step-bound", Mixed, Wolfe, "alpha >= (1 - c2)*abs(dot(g0,d))/(L*dot(d,d))", "Zhu, Lemma 2.4"),
            Of(
                "wolfe.zoutendijk",
                Mixed,
                Wolfe,
                "sum(dot(g0,d)^2/dot(d,d)) <= L*(ffirst - f)/(c1*(1 - c2))",
                $"{ZhouLu}, eq. 13; {Hzw}, eq. 13; Notes 5.60"
            ),
            Of("zdy1.descent", [Rules.Zdy1], Wolfe, Descent, $"{ZhouLu}, Lemma 1"),
            Of("zdy1.beta-bounds", [Rules.Zdy1], Wolfe, "0 <= beta <= dot(g,dnew)/dot(g0,d)", $"{ZhouLu}, Lemma 2"),
            Of("zdy1.convergence", [Rules.Zdy1], Wolfe, $"dot(dnew,dnew)/dot(g,dnew)^2 <= {Reciprocals[1..^1]}", $"{ZhouLu}, Theorem 1"),
            Of("zdy2.sufficient-descent", Zdy2, Wolfe, Sufficient("(1 - 2/mu)"), $"{ZhouLu}, Lemma 4"),
            Of("zdy2.any-search", Zdy2, Any, Sufficient("(1 - 2/mu)"), $"{ZhouLu}, abstract and Lemma 4"),
            Of(
                "zdy2.property-star",
                Zdy2,
                Wolfe,
                "0 <= beta <= 2*norm(g)*norm(y)/dot(d,y) and dot(d,y) >= (1 - c2)*(1 - 2/mu)*dot(g0,g0)",
                $"{ZhouLu}, Lemma 5 and Theorem 2"
            ),
            Of("mdy.descent", [Rules.Mdy], Wolfe, Descent, $"{ZhouLu}, after eq. 4"),
            Of("dy.descent", [Rules.Dy], Wolfe, Descent, "Notes 5.49"),
            Of(
                "dhs.sufficient-descent",
                [Rules.Dhs(), Rules.Dhs(2), Rules.Dhs(10)],
                Wolfe,
                Sufficient("(1 - 1/mu)"),
                $"{ZhouLu}, after eq. 5"
            ),
            Of("hzw.beta-bounds", HzwRules, Any, "0 <= beta <= fr", $"{Hzw}, Lemma 1"),
            Of("hzw.sufficient-descent", HzwRules, Any, Sufficient("(1 - 1/u)"), $"{Hzw}, Lemma 2"),
            Of("hzw.convergence", HzwRules, Any, $"dot(dnew,dnew)/dot(g,g)^2 <= (u + 2)/u*{Reciprocals}", $"{Hzw}, eq. 21"),
            Of(
                "dprp.sufficient-descent",
                [Rules.Dprp(), Rules.Dprp(2), Rules.Dprp(10)],
                Any,
                Sufficient("(1 - 1/mu)"),
                $"{Hzw}, after eq. 7"
            ),
            Of(
                "vfr.sufficient-descent",
                [Rules.Vfr(), Rules.Vfr(1, 2, 0.1), Rules.Vfr(0.5, 5, 3)],
                Any,
                Sufficient("(1 - mu1/mu2)"),
                $"{Hzw}, introduction"
            ),
            Of(
                "ywh.sufficient-descent",
                [Rules.Ywh],
                Under("strong Wolfe, c2 < 1/3", StepKind.StrongWolfe, 1.0 / 3) with
                {
                    Assumption = "c2 < 1/3",
                },
                Sufficient("(1 - 3*c2)/(1 - c2)"),
                $"{Hzw}, after eq. 6"
            ),
            Of(
                "hz.sufficient-descent",
                [Rules.Hz],
                Any with
                {
                    Text = "any step with d.y != 0",
                    Assumption = "dot(d,y) != 0",
                },
                Sufficient("7/8"),
                "Hager and Zhang; Notes 5.50"
            ),
            Of("fr.descent-bounds", [Rules.Fr], StrongBelowHalf, DescentBounds("dot(g,g)"), "Notes, Lemma 5.6"),
            Of("fr-prp.descent-bounds", [Rules.FrPrp], StrongBelowHalf, DescentBounds("dot(g,g)"), "Notes, Lemma 5.6 and 5.48"),
            Of("fr.descent-bounds-as-printed", [Rules.Fr], StrongBelowHalf, DescentBounds("dot(dnew,dnew)"), "Notes 5.53"),
            Of(
                "fr.convergence",
                [Rules.Fr],
                StrongBelowHalf,
                $"dot(dnew,dnew) <= (1 + c2)/(1 - c2)*dot(g,g)^2*{Reciprocals}",
                "Notes 5.67, Theorem 5.7"
            ),
            Of("dk-cap.sufficient-descent", [Rules.DkCap], Wolfe, Sufficient("3/4"), "cgf discover"),
            Of("prp+.descent", [Rules.PrpPlus], Strong, Descent, "Notes, after 5.45"),
            Of("zhu.sufficient-descent", [Rules.Zhu], ZhuSteps, Sufficient("1/(1 + c2)"), "Zhu, Lemma 2.1"),
            Of("zhu.descent", [Rules.Zhu], ZhuSteps, Descent, "Zhu, implied by Lemma 2.1"),
            Of("zhu.beta-bounds", [Rules.Zhu], ZhuSteps, "0 < beta < 1", "Zhu, Lemma 2.2"),
            Of("zhu.direction-norm", [Rules.Zhu], ZhuSteps, "dot(dnew,dnew) <= dot(g,g) + dot(d,d)", "Zhu, Lemma 2.3"),
            // Zhu assumes f bounded below, so these two are tried on functions that meet all his hypotheses.
            Of(
                "zhu.decrease",
                [Rules.Zhu],
                ZhuSteps with
                {
                    Text = "strong Wolfe, f convex",
                },
                "f0 - f >= c1*(1 - c2)/(L*(1 + c2)^2)*dot(g0,g0)^2/(dot(g0,g0) + prev(dot(d,d)))",
                "Zhu, proof of Lemma 2.5",
                FunctionClass.Convex
            ),
            Of(
                "zhu.linear-rate",
                [Rules.Zhu],
                ZhuSteps with
                {
                    Text = "strong Wolfe, m <= Hessian <= L",
                },
                "f0 - f >= (m/L)^2*c1*(1 - c2)/(1 + c2)^2*least(dot(g0,g0)/dot(d,d))*(f0 - fmin)",
                "Zhu, eq. 4.6 in Theorem 4.1"
            ),
        ];

    private static string Sufficient(string constant) => $"dot(g,dnew) <= -{constant}*dot(g,g)";

    private static string DescentBounds(string below) => $"-1/(1 - c2) <= dot(g,dnew)/{below} <= (2*c2 - 1)/(1 - c2)";

    private static Steps Under(string text, StepKind kind, double c2Below) =>
        new(text, [.. Constants.Where(c => c.C2 < c2Below).Select(c => new Hypothesis(kind, c.C1, c.C2))]);

    private static FormulaClaim Of(
        string id,
        Rule[] rules,
        Steps steps,
        string statement,
        string source,
        FunctionClass functions = FunctionClass.Smooth
    ) =>
        new(
            id,
            steps.Text,
            source,
            functions,
            [
                .. from rule in rules
                let compiled = new CompiledClaim(statement, Parameters.Of(rule.Parameters))
                from hypothesis in steps.Each
                select new Setting(rule, hypothesis, compiled),
            ]
        )
        {
            Assumption = steps.Assumption,
        };

    private sealed record Steps(string Text, Hypothesis[] Each, string? Assumption = null);
}
