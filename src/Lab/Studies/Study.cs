using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs;
using CgFunctional.Lab.Proofs.Writing;
using CgFunctional.Lab.Studies;

namespace CgFunctional.Lab;

/// <summary>One standard property, tried under one kind of step.</summary>
/// <param name="Property">The property's name.</param>
/// <param name="Steps">The line search's conditions.</param>
/// <param name="Result">The verdict, with any counterexample.</param>
public sealed record PropertyTrial(string Property, string Steps, Verification Result)
{
    /// <summary>Its proof by certificate, if one was found. For sufficient descent, it is of the best constant found.</summary>
    public Proof? Proof { get; internal init; }

    /// <summary>That constant, as a formula.</summary>
    internal string? Constant { get; init; }

    /// <summary>Whether the hunt came within a thousandth of it.</summary>
    internal bool IsSharp { get; init; }
}

/// <summary>A paper's evidence for a rule: its standard properties, whether it is new, and how it ranks. Immutable.</summary>
public sealed class Study
{
    internal const string SufficientDescent = "sufficient descent";

    /// <summary>A search cannot tell a smaller positive constant from none.</summary>
    internal const string LeastConstant = "0.001";

    private static readonly (string Name, string Statement)[] Standard =
    [
        ("descent", "dot(g,dnew) < 0"),
        (SufficientDescent, $"dot(g,dnew) <= -{LeastConstant}*dot(g,g)"),
        ("0 <= beta", "0 <= beta"),
        ("|beta| <= FR", "abs(beta) <= fr"),
    ];

    private static readonly Hypothesis[] Searches =
    [
        Hypothesis.AnyStep,
        Hypothesis.Of(LineSearch.Armijo()),
        Hypothesis.Of(LineSearch.Wolfe(1e-4, 0.9)),
        Hypothesis.Of(LineSearch.StrongWolfe()),
        Hypothesis.Of(LineSearch.Exact()),
    ];

    private static readonly Rule[] Classics = [Rules.Fr, Rules.PrpPlus, Rules.Hs, Rules.Dy, Rules.Hz];

    private Study(Rule rule, StudyOptions options, CancellationToken cancellation)
    {
        Rule = rule;
        var suite = options.Suite ?? Suite.Named("quick");
        var settings = options.Minimize ?? suite.Options;
        (Properties, LinearCg) = TryProperties(options, settings.LineSearch, cancellation);
        Lemmas = Workers.Map(Strongest(), options.Threads, trial => Generalized(trial, cancellation));
        Convergence =
            suite.HasEquations && rule.Projected is null && !RuleProgram.Equations(rule).Any(part => part.Mentions("f", "f0", "m"))
                ? new Attempt(Claim.Convergence(Rule, Hypothesis.Projection), AtItsOwnValues, cancellation).ProveConvergence(
                    isPatient: false
                )
                : ProveConvergence(options, settings.LineSearch, cancellation);
        (ScaleInvariance, ScaleEvidence) = Studies.ScaleInvariance.Check(rule, options.Verify.RandomFor("scale"));
        SameAs = Disguises.Find(rule, options.Verify.RandomFor("disguise"));

        Relative = SameAs is null ? Disguises.Relative(rule, options.Verify.RandomFor("relative")) : null;
        List<Entrant> rivals = [.. options.Rivals ?? [.. Classics.Where(classic => classic != rule).Select(Entrant.Of), Entrant.Default]];
        Label = options.Name
            ?? (rule.ToString().Length <= 20 && !rivals.Exists(rival => rival.Name == rule.ToString()) ? rule.ToString() : "this rule");
        if (rivals.Count == 0 || rivals.Exists(rival => rival.Name == Label))
            throw new InputException($"A study needs at least one rival, and none of them may be named '{Names.Shorten(Label)}' too.");
        Entrants = [new Entrant(Label, rule), .. rivals];
        Command = options.Command;
        Campaign = new Campaign(suite, Entrants)
        {
            Options = settings,
            Threads = options.Threads,
            Progress = (done, all) => options.Progress?.Invoke($"ranking: {done} of {all} runs"),
        };
        Ranking = new Report(Campaign.Run(null, cancellation), (rivals.Contains(Entrant.Default) ? Entrant.Default : rivals[0]).Name)
        {
            Featured = Label,
        };
        Suite = suite;
        Exhibits = new(() => new Reports.Exhibits(Ranking, suite, Campaign, Entrants));
    }

    /// <summary>The rule studied.</summary>
    public Rule Rule { get; }

    /// <summary>Descent, sufficient descent, 0 ≤ β and |β| ≤ FR, each under each kind of step.</summary>
    public ImmutableArray<PropertyTrial> Properties { get; }

    /// <summary>The theorem of global convergence, under the weakest conditions at which one was proved; otherwise it is open.</summary>
    public Proof Convergence { get; }

    /// <summary>Whether exact steps on a convex quadratic give conjugate directions and orthogonal gradients, as linear CG does.</summary>
    public Verification LinearCg { get; }

    /// <summary>Whether multiplying f by a constant leaves the iterates alone.</summary>
    public Verdict ScaleInvariance { get; }

    /// <summary>The built-in rule that gave the same direction on every random step, if one did.</summary>
    public Rule? SameAs { get; }

    /// <summary>The rule against its rivals.</summary>
    public Report Ranking { get; }

    /// <summary>The rule's name in <see cref="Ranking"/>.</summary>
    public string Label { get; }

    /// <summary>The findings, in a few sentences.</summary>
    public ImmutableArray<string> Summary => [.. StudyText.Summarize(this).Select(Formulas.Printing.Words.Plain)];

    private ProveOptions AtItsOwnValues =>
        new()
        {
            Solver = SmtSolver.None,
            Pinned = [.. Rule.Parameters.Select(p => p.Name)],
            TimeLimit = TimeSpan.FromSeconds(60),
        };

    /// <summary>How it differs from a built-in rule, if only by its sign or a floor.</summary>
    internal string? Relative { get; }

    /// <summary>Each property that is proved, once, under the weakest search that gives it.</summary>
    internal IReadOnlyList<Prose> Lemmas { get; }

    internal string? Command { get; }

    internal string ScaleEvidence { get; }

    internal ImmutableArray<Entrant> Entrants { get; }

    internal Campaign Campaign { get; }

    internal Suite Suite { get; }

    internal Lazy<Reports.Exhibits> Exhibits { get; }

    /// <summary>Studies a rule, which may be a lambda.</summary>
    public static Study Run(Rule rule, StudyOptions? options = null, CancellationToken cancellationToken = default) =>
        new(rule ?? throw new ArgumentNullException(nameof(rule)), options ?? new StudyOptions(), cancellationToken);

    /// <summary>Writes one self-contained page, atomically.</summary>
    public void WriteHtml(string path) => StudyPage.Build(this).Save(path);

    /// <summary>
    /// Writes a paper's results section: theorems, proofs, profiles and tables. It compiles alone under pdflatex, or can be \input.
    /// </summary>
    public void WriteLatex(string path) => CgFunctional.Files.OutputFile.WriteText(path, StudyLatex.Section(this));

    private (ImmutableArray<PropertyTrial>, Verification) TryProperties(
        StudyOptions options,
        LineSearch? chosen,
        CancellationToken cancellation
    )
    {
        var searches = Searches
            .Concat(chosen is not null && Hypothesis.Exists(chosen) ? [Hypothesis.Of(chosen)] : [])
            .DistinctBy(hypothesis => hypothesis.ToString());
        var conjugate = Claim.Custom(
            Rule,
            Searches[^1],
            "abs(dot(dnew,y)) <= 0.001*norm(dnew)*norm(y) and abs(dot(g,g0)) <= 0.001*norm(g)*norm(g0)",
            FunctionClass.Quadratic,
            id: "linear CG"
        );
        var trials = Standard
            .Where(property => Rule.HasBeta || !property.Statement.Contains("beta", StringComparison.Ordinal))
            .SelectMany(property =>
                searches.Select(steps =>
                    (
                        property.Name,
                        Steps: steps.ToString(),
                        Claim: Claim.Custom(Rule, steps, property.Statement, FunctionClass.Smooth, id: property.Name)
                    )
                )
            )
            .ToList();
        var done = 0;
        var results = Workers.Map([.. trials, (Name: "", Steps: "", Claim: conjugate)], options.Threads, trial =>
        {
            options.Progress?.Invoke($"properties: {Interlocked.Increment(ref done)} of {trials.Count + 1}");
            var result = trial.Claim.Verify(options.Verify with { Runs = options.Verify.Runs ?? VerifyOptions.BuiltInRuns }, cancellation);
            var tried = new PropertyTrial(trial.Name, trial.Steps, result);
            return result.Verdict == Verdict.Refuted || trial.Claim == conjugate ? tried : WithProof(tried, trial.Claim, cancellation);
        });
        return ([.. results[..^1]], results[^1].Result);
    }

    private PropertyTrial WithProof(PropertyTrial trial, FormulaClaim claim, CancellationToken cancellation)
    {
        var attempt = new Attempt(claim, AtItsOwnValues, cancellation);
        if (attempt.Certify() is not { Plan: { } plan } proof)
            return trial;
        if (trial.Property != SufficientDescent || attempt.Sharpen(plan).Case is not ValueTuple<string, Proof>(var constant, var sharper))
            return trial with { Proof = proof };
        var value = Arithmetic.Value(Parser.Parse(constant), plan.Theorem.Constants);
        return trial with { Proof = sharper, Constant = constant, IsSharp = trial.Result.Descent?.Observed <= 1.001 * value };
    }

    /// <summary>The searches are in order of strength, and sufficient descent says all that descent does.</summary>
    private List<PropertyTrial> Strongest()
    {
        var first = Properties.Where(trial => trial.Proof is not null).DistinctBy(trial => trial.Property).ToList();
        return first.FindAll(trial =>
            trial.Property != Standard[0].Name || !first.Exists(other => other.Property == SufficientDescent && other.Steps == trial.Steps)
        );
    }

    /// <summary>Its lemma for all c1 and c2 if that can be proved, and otherwise at their values.</summary>
    private Prose Generalized(PropertyTrial trial, CancellationToken cancellation)
    {
        var proof = trial.Proof;
        if (proof is { Claim: FormulaClaim claim, Plan: { Theorem.Steps: not (StepKind.Any or StepKind.Exact) } plan })
        {
            var attempt = new Attempt(claim, AtItsOwnValues with { IsForAnyConstants = true }, cancellation);
            proof =
                (
                    trial.Property == SufficientDescent
                        ? attempt.Sharpen().Map(found => found.Proof).Case as Proof
                        : attempt.Certify(isPatient: false)
                )
                    is { Plan: { } general } wider
                && general.Theorem.Assumptions.Length <= plan.Theorem.Assumptions.Length
                    ? wider
                    : proof;
        }

        return (proof?.Text ?? Prose.Plain([])) with
        {
            Title = trial.Property.Contains("beta", StringComparison.Ordinal) ? "" : trial.Property,
            Article = FormattableString.Invariant($"property{Properties.IndexOf(trial)}"),
        };
    }

    /// <summary>
    /// Under a search of the user's own that is not one of Wolfe's, then under Wolfe steps, and then under ever fewer of those.
    /// </summary>
    private Proof ProveConvergence(StudyOptions options, LineSearch? chosen, CancellationToken cancellation)
    {
        options.Progress?.Invoke("convergence");
        var own = chosen is null ? null : OwnSteps(chosen);
        Hypothesis?[] searches = [own?.Kind is StepKind.Wolfe or StepKind.StrongWolfe ? null : own, Searches[2], own, Searches[3]];
        List<Proof> tried = [];
        foreach (var search in searches.OfType<Hypothesis>().DistinctBy(search => $"{search}"))
        {
            tried.Add(new Attempt(Claim.Convergence(Rule, search), AtItsOwnValues, cancellation).ProveConvergence(isPatient: false));
            if (tried[^1].Verdict == ProofVerdict.Proved)
                break;
        }

        return tried[^1];
    }

    /// <summary>A search's conditions, if they can be stated, and a theorem of convergence would be about just those.</summary>
    private static Hypothesis? OwnSteps(LineSearch search)
    {
        var steps = Hypothesis.ForConvergence(search);
        return Hypothesis.Exists(search) && $"{steps}" == $"{Hypothesis.Of(search)}" ? steps : null;
    }
}
