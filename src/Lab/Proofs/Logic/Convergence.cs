using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Pure.Ground;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Proofs.Logic;

/// <summary>
/// The classical ways from Zoutendijk's sum to liminf ‖g‖ = 0. What is proved of a rule is their hypotheses; docs/convergence.md has the
/// rest.
/// </summary>
internal enum Pattern
{
    DaiYuan,
    AlBaali,

    /// <summary><see cref="GradientRelated"/> with both constants in the statement, as version 1 has it.</summary>
    BoundedDirection,

    /// <summary>The case of <see cref="PropertyStar"/> that version 1 has.</summary>
    GilbertNocedal,

    /// <summary>|β| ≤ g·dnew/g0·d, which gives the bound of <see cref="DaiYuan"/>.</summary>
    SlopeRatio,
    GradientRelated,
    Bounded,
    Contraction,
    DescentAlone,
    PropertyStar,
}

/// <summary>What a goal is for.</summary>
internal enum Role
{
    Zoutendijk,
    Descent,
    Length,
    ShortSteps,
    Slope,
    Remainder,
    Backward,
    Forward,
}

/// <summary>That the size of a term is at most a constant times the sum of those of the targets, at every step but the first few.</summary>
internal sealed record Goal(Role Role, Syntax Term, params ImmutableArray<Syntax> Targets);

/// <summary>A pattern, with the constants of those whose hypotheses are exact inequalities.</summary>
internal sealed record Convergence(Pattern Pattern, string? Bound = null, string? Descent = null)
{
    public const string Descends = "dot(g,dnew) < 0";
    public const string Falls = "f <= f0";
    public const string Ratio = "dot(g,dnew)/dot(g0,d)";
    public const string Supposed = "the supposition";
    public const string LevelSet = "the bounded level set";
    public const string Cited = "Zoutendijk's lemma";

    /// <summary>The statement of a theorem that needs no lemma.</summary>
    public const string Nothing = "0 < 1";

    private const string Sufficient = "0 < descent and dot(g,dnew) <= -descent*dot(g,g)";

    /// <summary>It supposes that ‖g‖ stays above some γ &gt; 0, on a bounded level set.</summary>
    public bool IsByContradiction => Pattern >= Pattern.Bounded;

    /// <summary>What the theorem's statement must include. For β, it may say instead that it lies between 0 and the ratio.</summary>
    public string Statement =>
        Notation.Plain.Write(
            Parser
                .Parse(
                    Pattern switch
                    {
                        Pattern.DaiYuan => $"{Descends} and dot(dnew,dnew)/dot(g,dnew)^2 <= dot(d,d)/dot(g0,d)^2 + bound/dot(g,g)",
                        Pattern.AlBaali => $"{Sufficient} and dot(dnew,dnew)/dot(g,g)^2 <= dot(d,d)/dot(g0,g0)^2 + bound/dot(g,g)",
                        Pattern.BoundedDirection => $"{Sufficient} and dot(dnew,dnew) <= bound*dot(g,g)",
                        Pattern.GilbertNocedal => $"{Sufficient} and 0 <= beta <= bound*norm(g)*norm(y)/dot(g0,g0)",
                        Pattern.SlopeRatio => $"{(Bound is null ? "0" : $"-{Ratio}")} <= beta <= {Ratio}",
                        _ => Nothing,
                    }
                )
                .Rewrite(node =>
                    node.IsName("bound") ? Parser.Parse(Bound ?? "0")
                    : node.IsName("descent") ? Parser.Parse(Descent ?? "0")
                    : null
                )
        );

    /// <summary>
    /// The K in (g0·d)²/‖d‖² ≤ K·(f0 − f), for the searches whose lemma is cited. An exact step goes to the first or lowest minimizer.
    /// </summary>
    public static string? CitedConstant(StepKind steps) =>
        steps is StepKind.Wolfe or StepKind.StrongWolfe ? "L/(c1*(1 - c2))"
        : steps == StepKind.Exact ? "2*L"
        : null;

    /// <summary>Whether it has to be proved that steps lower f by enough. Projection steps have no f, and a lemma of their own.</summary>
    public static bool NeedsDecrease(StepKind steps) => steps != StepKind.Projection && CitedConstant(steps) is null;

    /// <summary>A full step of backtracking lowers f by |g0·d| alone, which shows nothing unless descent is sufficient.</summary>
    public bool Applies(Theorem theorem) =>
        Enum.IsDefined(Pattern)
        && theorem.HasRule
        && (theorem.Steps != StepKind.Projection || (theorem.Accept is null && Pattern is Pattern.Bounded or Pattern.Contraction))
        && (theorem.Direction is null || Pattern is not (Pattern.GilbertNocedal or Pattern.SlopeRatio or Pattern.DescentAlone))
        && (theorem.Steps != StepKind.Backtracking || Pattern is not (Pattern.DaiYuan or Pattern.SlopeRatio or Pattern.DescentAlone));

    /// <summary>Whether the statement has this pattern's exact hypotheses, with constants that are the same at every step.</summary>
    public bool FollowsFrom(Theorem theorem) =>
        Applies(theorem)
        && Parser
            .Parse(theorem.Statement)
            .Conjuncts()
            .Select(Magnitude.Key)
            .Append(Nothing)
            .ToHashSet()
            .IsSupersetOf(
                Parser.Parse(NeedsDecrease(theorem.Steps) ? $"{Statement} and {Falls}" : Statement).Conjuncts().Select(Magnitude.Key)
            )
        && (Pattern < Pattern.SlopeRatio || ShowsDescent(theorem, [theorem.Statement]))
        && Array.TrueForAll([Bound ?? "0", Descent ?? "0"], constant => Reading.IsFixed(Parser.Parse(constant), theorem));

    /// <summary>Descent is among the lemmas or the assumptions, or is plain from one of them.</summary>
    public static bool ShowsDescent(Theorem theorem, IEnumerable<string> proved) =>
        new Orders(theorem, Facts(theorem, proved, Role.Descent), () => { }).SignsOf(Parser.Parse("dot(g,dnew)")) == Signs.Negative;

    /// <summary>The pattern's other hypotheses.</summary>
    public ImmutableArray<Goal> Goals(Theorem theorem, NormalForm form)
    {
        Goal Of(Role role, string term, params string[] targets) =>
            new(role, form.Of(Parser.Parse(term)), [.. targets.Select(t => form.Of(Parser.Parse(t)))]);
        Goal descent = Of(Role.Descent, IsByContradiction ? "1" : "dot(g,g)", "dot(g,dnew)");
        Goal bounded = Of(Role.Length, "norm(dnew)", "1");
        var growing = Of(Role.Length, "norm(dnew)", "1", "norm(s)*norm(d)");
        var (b, w) = form.AlongD();
        Syntax Along(Syntax coefficient) => Orders.Pos(coefficient).Join(Op.Multiply, Call("norm", Name("d")));
        Goal[] own = Pattern switch
        {
            Pattern.GradientRelated => [descent, Of(Role.Length, "norm(dnew)", "norm(g)")],
            Pattern.Bounded => [descent, bounded],
            Pattern.Contraction when theorem.Steps == StepKind.Projection => [descent, growing],
            Pattern.Contraction => [descent, Of(Role.ShortSteps, "dot(s,s)", "f0 - f"), growing],
            Pattern.DescentAlone => [Of(Role.Slope, "dot(g,d)", "dot(g0,d)"), bounded],
            Pattern.PropertyStar =>
            [
                descent,
                new(Role.Remainder, NormalForm.Length(w), One),
                new(Role.Backward, Along(Orders.Minus(b)), One),
                new(Role.Forward, Along(b), growing.Targets),
            ],
            _ => [],
        };
        return NeedsDecrease(theorem.Steps) ? [Of(Role.Zoutendijk, "dot(g0,d)^2/dot(d,d)", "f0 - f"), .. own] : [.. own];
    }

    /// <summary>
    /// What holds at every step but the first few, once the statement and the invariants are proved. Zoutendijk's goal may leave out the
    /// full steps of backtracking.
    /// </summary>
    public static IEnumerable<Premise> Facts(Theorem theorem, IEnumerable<string> proved, Role role)
    {
        List<Premise> now =
        [
            .. Obligation.Assumptions(theorem),
            .. Premises.OfSearch(theorem.Steps),
            .. Premises.Named(Obligation.Shown, [.. proved]),
        ];
        var reading = new Reading(theorem);
        return
        [
            .. Premises.Named(Premises.Running, "norm(g) > 0", "norm(g0) > 0", "norm(d) > 0"),
            .. Premises.OfPoint(theorem.Functions, hasMinimum: false),
            .. Premises.OfPair(theorem).Where(premise => !premise.Fact.Mentions("f") && premise.Name != "interpolation"),
            .. now.Select(premise =>
                premise.Fact is BinarySyntax { Op: Op.Or } either
                && Magnitude.Key(either.Left) == "alpha == 1"
                && (role, theorem.Steps) == (Role.Zoutendijk, StepKind.Backtracking)
                    ? premise with
                    {
                        Fact = either.Right,
                    }
                    : premise
            ),
            .. from premise in now
            where Obligation.IsAboutState(premise.Fact, theorem) && !Reading.IsFixed(premise.Fact, theorem)
            select premise with
            {
                Fact = reading.Earlier(premise.Fact),
                Stated = premise.Fact,
            },
        ];
    }

    /// <summary>What the supposition and the level set add. These hold only up to constant factors, so they give no signs.</summary>
    public IEnumerable<Inequality> Suppositions(Orders orders) =>
        IsByContradiction
            ? Premises
                .Named(Supposed, "1 <= norm(g)", "1 <= norm(g0)")
                .Concat(Premises.Named(LevelSet, "norm(g) <= 1", "norm(g0) <= 1", "alpha*norm(d) <= 1"))
                .SelectMany(orders.Inequalities)
            : [];
}
