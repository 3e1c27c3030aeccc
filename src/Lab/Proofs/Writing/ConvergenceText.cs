using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Search;
using CgFunctional.Pure.Ground;
using LanguageExt;

namespace CgFunctional.Lab.Proofs.Writing;

/// <summary>
/// A theorem of convergence in a paper's shape: the algorithm, numbered assumptions, lemmas, and the theorem that cites them.
/// </summary>
internal sealed class ConvergenceText
{
    private const string Article = "convergence";

    private readonly Theorem theorem;
    private readonly Convergence pattern;
    private readonly Prose algorithm;
    private readonly List<Prose> assumptions;
    private readonly Dictionary<string, Prose> lemmaOf = [];

    public ConvergenceText(Theorem theorem, Convergence pattern)
    {
        this.theorem = theorem;
        this.pattern = pattern;
        FormattableString ranges = ProofText.Ranges(theorem) is [_, ..] given ? $", where {Words.List(given)}" : (FormattableString)$"";
        algorithm = Prose.Stating(
            "Algorithm",
            "",
            [
                IsOfEquations
                    ? $"Write {F("g")} for {new Typeset("F(x)", "$F(x_k)$")}. From a feasible start, put {F("s == alpha*d")} and {new Typeset("z = x₀ + s", "$z = x_{k-1} + s_{k-1}$")}, and go to {new Typeset("x = P(x₀ + r F(z) (F(z)ᵀs)/‖F(z)‖²)", @"$x_k = P(x_{k-1} + r F(z)\,F(z)^{\top} s_{k-1}/\lVert F(z)\rVert^2)$")}, where {F("0 < r < 2")} and {F("P")} projects on the feasible set. The first direction is {new Typeset("−g", "$d_0 = -g_0$")}, and then"
                    : (FormattableString)
                        $"From any start, go to {new Typeset("x = x₀ + s", "$x_k = x_{k-1} + s_{k-1}$")} with {F("s == alpha*d")}, where {new Typeset("f", "$f$")} has the value {F("f")} and the gradient {F("g")}, until that is zero. The first direction is {new Typeset("−g", "$d_0 = -g_0$")}, and then",
                $"{Words.Join(", ", ProofText.Rule(theorem))}",
                $"{ProofText.Steps(theorem)}{ranges}. Here {F("y == g - g0")}.",
            ]
        ) with
        {
            Article = Article,
        };
        var isBounded = pattern.IsByContradiction || pattern.Pattern == Pattern.GilbertNocedal;
        FormattableString[] assumed =
        [
            IsOfEquations
                ? $"The map {new Typeset("F", "$F$")} is monotone and {F("L")}-Lipschitz, and has a root in the feasible set, which is closed and convex."
                : (FormattableString)
                    $"The function {new Typeset("f", "$f$")} is {ProofText.Functions(theorem)}{(theorem.Functions != FunctionClass.Smooth ? "" : isBounded ? ", and its level set at the start is bounded" : ", and is bounded below")}.",
            .. ProofText.OnSteps(theorem).Select(condition => (FormattableString)$"At every step, {condition}."),
        ];
        assumptions =
        [
            .. assumed.Select((words, i) => Prose.Stating("Assumption", "", [words]) with { Number = i + 1, Article = Article }),
        ];
    }

    public Prose Statement =>
        Prose.Stating(
            "Theorem",
            "",
            [
                IsOfEquations
                    ? $"Under {Words.List([.. assumptions.Select(each => each.Name)])}, {algorithm.Name} reaches a root, or its points converge to one."
                    : (FormattableString)
                        $"Under {Words.List([.. assumptions.Select(each => each.Name)])}, {algorithm.Name} reaches a stationary point, or else {(HasRates ? PatternText.Limit : PatternText.Liminf)}.",
            ]
        ) with
        {
            Article = Article,
            Before = [algorithm, .. assumptions],
        };

    private bool IsOfEquations => theorem.Steps == StepKind.Projection;

    private bool HasRates => pattern.Pattern is Pattern.GradientRelated;

    /// <summary>The c, C and K of gradient-related directions: g·d ≤ −c‖g‖², ‖d‖ ≤ C‖g‖, and each step lowers f by K‖g‖².</summary>
    public static (Syntax Descent, Syntax Length, Syntax Zoutendijk)? Constants(Plan plan)
    {
        if (plan.Theorem.Convergence is not { Pattern: Pattern.GradientRelated })
            return null;
        var text = new EstimateText(OrdersOf(plan), _ => "", null);
        var bounds = Bounds(plan).ToDictionary(each => each.Goal.Role, each => each.Bounds);
        return (
            bounds[Role.Descent] is [var only]
                ? text.Write(Magnitude.One / only.Constant)
                : Trees.One.Join(Op.Divide, text.Constant(bounds[Role.Descent])),
            text.Constant(bounds[Role.Length]),
            Convergence.CitedConstant(plan.Theorem.Steps) is { } cited ? F(cited) : text.Constant(bounds[Role.Zoutendijk])
        );
    }

    public Prose Proved(Plan plan, Example example)
    {
        var lemmas = Lemmas(plan);
        List<Sentence> proof =
        [
            .. Supposition(),
            .. Estimates(plan, lemmas.LastOrDefault()),
            new(0, IsOfEquations ? PatternText.ToRoot(pattern.Pattern) : PatternText.Conclusion(pattern)),
        ];
        return Statement.ProvedBy(proof) with
        {
            Before = [algorithm, .. assumptions, .. lemmas],
            After = [.. Rates(plan), Prose.Stating("Remark", "", [ProofText.Witness(example)]) with { Article = Article }],
            References = [.. Sources().OfType<Reference>()],
        };
    }

    /// <summary>How a proof by contradiction opens.</summary>
    private IEnumerable<Sentence> Supposition()
    {
        if (IsOfEquations)
        {
            yield return new(
                0,
                $"By the lemma of {PatternText.SolodovSvaiter.Citation}, the distance to each root never grows, so {F("norm(g)")} is bounded, and {F("s")} tends to 0. Suppose that {F("norm(g)")} stays above some positive number."
            );
        }
        else if (pattern.IsByContradiction)
        {
            yield return new(
                0,
                $"Suppose that {F("norm(g)")} stays above some positive number. On the level set it is bounded, and so is {F("norm(s)")}."
            );
        }
    }

    /// <summary>Those that give Zoutendijk's sum, and then those that the pattern sets against it.</summary>
    private List<Sentence> Estimates(Plan plan, Prose? lastLemma)
    {
        var generic = Fresh("C", "M", "Q", "R");
        var text = new EstimateText(OrdersOf(plan), Cite, HasRates ? null : generic);
        var ofSum = Bounds(plan).ToLookup(each => each.Goal.Role == Role.Zoutendijk);
        var constant = HasRates ? $"" : (FormattableString)$", and {generic} is a positive constant that may change from line to line";
        List<Sentence> sentences = ofSum.Count > 0 ? [new(0, $"The estimates that follow hold for {Late}{constant}.")] : [];
        if (theorem.Steps == StepKind.Backtracking)
            sentences.Add(new(0, $"First take a step with {F("alpha < 1")}."));
        if (!IsOfEquations)
            sentences.AddRange([.. ofSum[true].SelectMany(each => text.Write(each.Goal, each.Bounds)), new(0, PatternText.Sum(theorem))]);
        if (lastLemma is not null && !ofSum[false].Any())
            sentences.Add(new(0, $"We use {lastLemma.Name}."));
        foreach (var (goal, bounds) in ofSum[false])
        {
            if (goal.Role == Role.Remainder)
                sentences.AddRange(SplitOfDirection());
            sentences.AddRange(text.Write(goal, bounds));
        }

        return sentences;
    }

    private IEnumerable<Sentence> SplitOfDirection()
    {
        if (new NormalForm(theorem, () => { }).AlongD() is var (coefficient, _))
            yield return new(0, $"Write {F("dnew == u + theta*d")}, with {F("theta").Join(Op.Equal, coefficient)}.");
    }

    private Reference?[] Sources() =>
        IsOfEquations
            ? [PatternText.SolodovSvaiter]
            : [theorem.Steps == StepKind.Backtracking ? null : PatternText.Zoutendijk, PatternText.Source(pattern.Pattern)];

    /// <summary>An estimate may use what the step before left.</summary>
    private Syntax Late => F($"k >= {2 + theorem.Formulas.Max(formula => formula.Lookback())}");

    private static Syntax F(string formula) => Parser.Parse(formula);

    private static List<(Goal Goal, List<TermBound> Bounds)> Bounds(Plan plan) =>
        new Checker(plan.Theorem, default).Check([.. plan.Invariants], [.. plan.Estimates]);

    private static Orders OrdersOf(Plan plan) =>
        new(plan.Theorem, Convergence.Facts(plan.Theorem, plan.Invariants.Add(plan.Theorem.Statement), Role.Length), () => { });

    private Syntax Fresh(params string[] names) =>
        F(
            names.FirstOrDefault(
                name => !theorem.Symbols.Concat(theorem.Constants.Keys).Contains(name, StringComparer.Ordinal),
                $"{names[0]}9"
            )
        );

    private object Cite(Premise fact) =>
        fact.Name switch
        {
            "" => fact.Fact,
            Obligation.Shown when lemmaOf.TryGetValue(Key(fact.Stated ?? fact.Fact), out var lemma) => lemma.Name,
            Obligation.Assumed when AssumptionOf(fact) is { } assumption => assumption.Name,
            Obligation.Assumed
            or Obligation.Shown
            or Premises.Parameters
            or "Lipschitz gradient"
            or "strong convexity"
            or "co-coercivity" => fact.Stated ?? fact.Fact,
            Convergence.LevelSet when IsOfEquations => "that lemma",
            "curvature" or "sufficient decrease" => $"the {fact.Name} condition",
            var name => name,
        };

    /// <summary>The first assumption is on f, and those on the steps follow it.</summary>
    private Prose? AssumptionOf(Premise fact)
    {
        var index = ProofText
            .OnSteps(theorem)
            .FindIndex(condition => condition.Conjuncts().Any(part => Key(part) == Key(fact.Stated ?? fact.Fact)));
        return index < 0 ? null : assumptions[index + 1];
    }

    /// <summary>What a fact is known by, in whatever form. Of a disjunction, estimates use the last part.</summary>
    private string Key(Syntax fact) =>
        Magnitude.Key(new NormalForm(theorem, () => { }).Of(fact is BinarySyntax { Op: Op.Or } either ? either.Right : fact));

    /// <summary>One for the invariants, one for what the search gives, and one for the rule.</summary>
    private List<Prose> Lemmas(Plan plan)
    {
        List<Prose> lemmas = [];
        var writer = new OutlineText();
        foreach (var group in ProofText.WorthShowing(plan).AsEnumerable().GroupBy(SubjectOf).OrderBy(group => group.Key))
        {
            List<Syntax> goals = [.. group.Where(step => step.Obligation.Stage != Stage.Start).Select(step => step.Obligation.Goal)];
            var statement = Prose.Stating("Lemma", "", [$"For every {F("k >= 1")}, {Words.List([.. goals.Select(Stated)])}."]);
            var lemma = statement with { Number = lemmas.Count + 1, Article = Article };
            Sentence[] opening = lemmas.Count == 0 ? [Induction()] : [];
            var steps = group.ToSeq().Strict();
            var body = group.Key == Subject.Invariants ? ProofText.OneByOne(steps, writer) : ProofText.Together(steps, writer);
            lemmas.Add(lemma.ProvedBy([.. opening, .. body]));
            goals.ForEach(goal => lemmaOf[Key(goal)] = lemma);
        }

        return lemmas;
    }

    private static Subject SubjectOf(Discharged step)
    {
        if (step.Obligation.Stage != Stage.Step)
            return Subject.Invariants;
        return step.Obligation.Goal.Mentions("beta", "dnew") ? Subject.Rule : Subject.Search;
    }

    private static FormattableString Stated(Syntax goal) =>
        goal is BinarySyntax { Op: Op.Or } ? (FormattableString)$"either {goal}" : $"{goal}";

    private Sentence Induction()
    {
        var how = Convergence.ShowsDescent(theorem, []) ? "we assume" : "we show";
        return new(
            0,
            $"The first direction descends, and {how} that each later one does. So by induction we may take {F("dot(g0,d) < 0")}. Each identity below has only factors that are not negative. What has no line of its own is an equality, or a multiple of one known fact."
        );
    }

    private enum Subject
    {
        Invariants,
        Search,
        Rule,
    }

    private IEnumerable<Prose> Rates(Plan plan)
    {
        if (Constants(plan) is not var (descent, length, zoutendijk))
            return [];
        Syntax c = Fresh("kappa", "nu");
        Syntax bound = Fresh("Gamma", "Lambda");
        Syntax sum = Fresh("Z", "W");
        Syntax k = Fresh("K", "J");
        Syntax fall = c.Join(Op.Power, F("2")).Join(Op.Divide, sum.Join(Op.Multiply, bound.Join(Op.Power, F("2"))));
        if (theorem.Steps == StepKind.Backtracking)
            fall = Trees.Call("min", F("c1").Join(Op.Multiply, c), fall);
        Syntax With(string formula) => F(formula).Rewrite(node => node.IsName("rate") ? k : null);
        FormattableString[] linear =
            theorem.Functions == FunctionClass.Smooth
                ? []
                : [$"The rate is linear: after those first steps, {With("f - fmin <= (1 - 2*m*rate)*(f0 - fmin)")}."];
        return
        [
            Prose
                .Stating(
                    "Corollary",
                    "",
                    [
                        $"Let {Words.List([c.Join(Op.Equal, descent), bound.Join(Op.Equal, length), sum.Join(Op.Equal, zoutendijk)])}, and {k.Join(Op.Equal, fall)}.",
                        $"Then {F("norm(g) <= epsilon")} within {((BinarySyntax)Late).Left.Join(Op.Add, With("(ffirst - fmin)/(rate*epsilon^2)"))} steps.",
                        .. linear,
                    ]
                )
                .ProvedBy([
                    new(
                        0,
                        $"For {Late} we have {F("dot(g,dnew)").Join(Op.LessOrEqual, c.Negative().Join(Op.Multiply, F("dot(g,g)")))} and {F("norm(dnew)").Join(Op.LessOrEqual, bound.Join(Op.Multiply, F("norm(g)")))}, and the step along it lowers {new Typeset("f", "$f$")} by at least {F("dot(g,dnew)^2").Join(Op.Divide, sum.Join(Op.Multiply, F("dot(dnew,dnew)")))}{(theorem.Steps == StepKind.Backtracking ? (FormattableString)$" or {F("-c1*dot(g,dnew)")}" : "")}, so by {With("rate*dot(g,g)")}. Add these up{(linear.Length > 0 ? (FormattableString)$", and for the rate use {F("dot(g,g) >= 2*m*(f - fmin)")}" : "")}."
                    ),
                ]) with
            {
                Article = Article,
            },
        ];
    }
}
