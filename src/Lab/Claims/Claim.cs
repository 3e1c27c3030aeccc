using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab;

/// <summary>The functions that a claim speaks of. All have a Lipschitz gradient.</summary>
public enum FunctionClass
{
    /// <summary>Any: convex, nonconvex and unbounded below.</summary>
    Smooth,

    /// <summary>Strongly convex ones.</summary>
    Convex,

    /// <summary>Convex quadratics.</summary>
    Quadratic,
}

/// <summary>Hypotheses and an inequality, which can be put on trial. Immutable.</summary>
public abstract partial class Claim
{
    internal const string ConvergenceId = "convergence";

    private protected Claim(string id, string hypotheses, string statement, string source)
    {
        Id = id;
        Hypotheses = hypotheses;
        Statement = statement;
        Source = source;
    }

    /// <summary>The claims of the source papers.</summary>
    public static ImmutableArray<Claim> BuiltIn { get; } = [.. PublishedClaims.All, .. PublishedLinearClaims.All];

    /// <summary>The name that <c>cgf verify</c> takes; "custom" for your own.</summary>
    public string Id { get; }

    /// <summary>What is assumed.</summary>
    public string Hypotheses { get; }

    /// <summary>What is asserted at every step.</summary>
    public string Statement { get; }

    /// <summary>Where it is stated, or an empty string.</summary>
    public string Source { get; }

    internal abstract string FunctionsTried { get; }

    /// <summary>The built-in claim with this id, in any letter case.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Claim Named(string id) => Names.Find("claim", id, BuiltIn, claim => claim.Id);

    /// <summary>
    /// That <paramref name="statement"/> holds for a rule at every step that meets the conditions of <paramref name="search"/>, not only
    /// those that it would pick.
    /// </summary>
    /// <exception cref="InputException">The statement is not a valid claim.</exception>
    public static Claim About(Rule rule, LineSearch search, string statement, FunctionClass functions = FunctionClass.Smooth)
    {
        ArgumentNullException.ThrowIfNull(search);
        return Custom(rule, Hypothesis.Of(search), statement, functions);
    }

    /// <summary>That <paramref name="statement"/> holds for a rule after any positive step.</summary>
    /// <exception cref="InputException">The statement is not a valid claim.</exception>
    public static Claim AboutAnyStep(Rule rule, string statement, FunctionClass functions = FunctionClass.Smooth) =>
        Custom(rule, Hypothesis.AnyStep, statement, functions);

    /// <summary>Hunts for a violation.</summary>
    public Verification Verify(VerifyOptions? options = null, CancellationToken cancellationToken = default) =>
        Try(options ?? new VerifyOptions(), cancellationToken);

    /// <summary>The id, the hypotheses and the statement.</summary>
    public override string ToString() => $"{Id}: under {Hypotheses}, {Statement}";

    /// <summary>The statement may name the rule's parameters, and any of <paramref name="given"/>.</summary>
    internal static FormulaClaim Custom(
        Rule rule,
        Hypothesis hypothesis,
        string statement,
        FunctionClass functions,
        Parameters? given = null,
        string id = "custom"
    )
    {
        ArgumentNullException.ThrowIfNull(rule);
        ArgumentNullException.ThrowIfNull(statement);
        if (hypothesis.Kind == StepKind.Projection)
        {
            Hypothesis.RequireAboutEquations(
                new[] { statement, rule.Formula, rule.DirectionFormula, hypothesis.Given }.Select(text => Parser.Parse(text ?? "0")),
                functions
            );
        }

        var others = (given?.Values ?? ImmutableDictionary<string, double>.Empty).Select(p => new RuleParameter(p.Key, p.Value));
        var known = rule.Parameters.Concat(others).DistinctBy(p => p.Name, StringComparer.OrdinalIgnoreCase).ToList();
        if (hypothesis.Own is not null && known.Exists(p => Names.Same(p.Name, "c1") && p.Value != hypothesis.C1))
            throw new InputException($"The parameter c1 is not the search's constant of that name. Give it another name.");
        var compiled = new CompiledClaim(
            new Dialect(Parameters.Of(known), [], [statement]).Condition(statement, "claim"),
            Parameters.Of(known),
            hypothesis.Given
        );
        if (!rule.HasBeta && compiled.Tape.Reads(Slot.Beta))
            throw new InputException($"The claim speaks of beta, but a rule given by its direction alone has none. Add --beta.");
        foreach (var parameter in compiled.Parameters)
            given?.Use(parameter.Name);
        return new FormulaClaim(id, $"{rule}; {hypothesis}", "", functions, [new Setting(rule, hypothesis, compiled)]);
    }

    /// <summary>Descent is the part of convergence that every pattern shares.</summary>
    internal static FormulaClaim Convergence(Rule rule, Hypothesis hypothesis, FunctionClass functions = FunctionClass.Smooth) =>
        Custom(rule, hypothesis, "dot(g,dnew) < 0", functions, id: ConvergenceId);

    private protected abstract Verification Try(VerifyOptions options, CancellationToken cancellation);
}
