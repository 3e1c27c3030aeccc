using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Lab.Proofs.Finding;

/// <summary>States a claim as a theorem: which of its names stay symbols, and over what range.</summary>
internal static class Theorems
{
    /// <summary>
    /// The theorems that would prove a claim, most general first. A published claim is for all that its paper allows. Your own is tried
    /// for the whole range of a built-in rule's parameters, and then at their values; convergence, for all c1 and c2 before that.
    /// </summary>
    public static ImmutableArray<Theorem> Of(FormulaClaim claim, ProveOptions options)
    {
        var rule = claim.Settings[0].Rule;
        var assumed = options.Assume.SelectMany(text => Parser.Parse(text, "assumption").AllNames()).ToList();
        var ofSearch = Premises.OfConstants(claim.Settings[0].Hypothesis.Kind).SelectMany(premise => premise.Fact.AllNames());
        var ofRule = rule.Parameters.Select(p => p.Name).Where(_ => rule.Range is not null);
        var freesSearch = claim.IsPublished || assumed.Contains("c2") || options.IsForAnyConstants || claim.Id == Claim.ConvergenceId;
        Theorem Freeing(IEnumerable<string> names) =>
            State(claim, options, [.. assumed, .. names.Except(options.Pinned, StringComparer.OrdinalIgnoreCase)]);

        var general = Freeing(freesSearch ? ofRule.Concat(ofSearch) : ofRule);
        Theorem[] narrower = [Freeing(ofRule), Freeing([])];
        return claim.IsPublished ? [general] : [.. narrower.Prepend(general).DistinctBy(theorem => theorem.Symbols.Length)];
    }

    /// <summary>
    /// A certificate of version 1 as it is checked now. Its backtracking had c1 &lt; c2, and its example may be too short, so a longer one
    /// is sought.
    /// </summary>
    public static Certificate Upgraded(Certificate old, CancellationToken cancellation)
    {
        if (old.Version > 1)
            return old;
        var theorem =
            old.Theorem.Steps == StepKind.Backtracking
                ? old.Theorem with
                {
                    Assumptions = old.Theorem.Assumptions.Add("c1 < c2"),
                }
                : old.Theorem;
        var sound = old with { Theorem = theorem };
        try
        {
            return old.StepsOfVersion1 is null && Witness.Meets(theorem, old.Example, steps: 1)
                ? sound with
                {
                    Example = Instances.Example(theorem, cancellation).IfNone(old.Example),
                }
                : sound;
        }
        catch (Exception e) when (e is InputException or ArgumentException)
        {
            return sound;
        }
    }

    /// <summary>A complaint if the theorem bears the id of a published claim, and is not that claim.</summary>
    public static string? Misnaming(Theorem theorem) =>
        Claim.BuiltIn.FirstOrDefault(claim => Names.Same(claim.Id, theorem.Id.Trim())) is { } named
        && (
            named is not FormulaClaim published
            || Files.JsonFile.Write(Of(published, new ProveOptions())[0]) != Files.JsonFile.Write(theorem)
        )
            ? $"Its theorem is not the one that {named.Id} states."
            : null;

    /// <summary>An invariant may be written of (g, dnew), as a claim is, or of (g0, d), as the next step sees it.</summary>
    public static string Invariant(string text)
    {
        var syntax = Parser.Parse(text, "invariant");
        return Notation.Plain.Write(
            syntax.Mentions("g", "dnew", "f", "beta", "sum")
                ? syntax
                : syntax.Rewrite(node =>
                    node.IsName("g0") ? Trees.Name("g")
                    : node.IsName("d") ? Trees.Name("dnew")
                    : node.IsName("f0") ? Trees.Name("f")
                    : null
                )
        );
    }

    private static Theorem State(FormulaClaim claim, ProveOptions options, List<string> symbols)
    {
        var (rule, hypothesis, statement) = claim.Settings[0];
        var hasRule = claim.Settings.All(setting => setting.Rule.Name == rule.Name) && !rule.IsLambda;
        var own = OwnParameters(hasRule ? rule.Parameters : [], claim.Settings[0], options);
        var constants = Constants(own, hypothesis, symbols);
        string[] free = [.. constants.Where(constant => constant.IsSymbol).Select(constant => constant.Name)];
        var hasFreeParameter = hasRule && rule.Parameters.Any(parameter => free.Contains(parameter.Name));
        string?[] given = [hasFreeParameter ? rule.Range : null, claim.Assumption, hypothesis.Given is null ? statement.Given : null];
        var assumesConvexity =
            claim.Functions == FunctionClass.Smooth && options.Assume.Any(text => Parser.Parse(Renamed(text, own)).Mentions("m"));
        return new Theorem(
            claim.IsPublished && !options.Assume.IsEmpty ? $"{claim.Id}, narrowed" : claim.Id,
            hypothesis.Kind,
            assumesConvexity ? FunctionClass.Convex : claim.Functions,
            constants
                .Where(constant => !constant.IsSymbol)
                .ToImmutableSortedDictionary(constant => constant.Name, constant => constant.Value),
            [.. free],
            [.. given.OfType<string>().Concat(options.Assume).Select(text => Renamed(text, own))],
            Renamed(statement.Text, own),
            hasRule ? Renamed(rule.Formula, own) : null,
            hasRule ? Renamed(rule.DirectionFormula, own) : null,
            Accept: Hypothesis.Both(hypothesis.Own, Renamed(options.Accept ?? hypothesis.Accepted, own))
        );
    }

    /// <summary>Those of the rule, the claim and the options, without any that only repeats a constant of the search.</summary>
    private static List<RuleParameter> OwnParameters(IEnumerable<RuleParameter> ofRule, Setting setting, ProveOptions options)
    {
        bool Repeats(RuleParameter parameter, string name, double value) => Names.Same(parameter.Name, name) && parameter.Value == value;
        var all = ofRule
            .Concat(setting.Statement.Parameters)
            .Concat(options.Values)
            .DistinctBy(p => p.Name, StringComparer.OrdinalIgnoreCase);
        return [.. all.Where(p => !Repeats(p, "c1", setting.Hypothesis.C1) && !Repeats(p, "c2", setting.Hypothesis.C2))];
    }

    private static Constant[] Constants(List<RuleParameter> own, Hypothesis hypothesis, List<string> symbols)
    {
        bool IsSymbol(string name) => symbols.Exists(symbol => Names.Same(symbol, name));
        return
        [
            .. own.Select(parameter => new Constant(SafeName(parameter.Name), parameter.Value, IsSymbol(parameter.Name))),
            new Constant("c1", hypothesis.C1, IsSymbol("c1")),
            new Constant("c2", hypothesis.C2, IsSymbol("c2")),
        ];
    }

    /// <summary>The premises need L, m, c1 and the like for themselves, so a parameter of such a name gets another.</summary>
    private static string SafeName(string name) =>
        Vocabulary.IsReserved(name) || Names.Same(name, "c1") || Names.Same(name, "c2") ? $"{name}_" : name;

    [return: NotNullIfNotNull(nameof(text))]
    private static string? Renamed(string? text, List<RuleParameter> own)
    {
        if (text is null)
            return null;
        var syntax = Parser.Parse(text);
        var clashes = own.Select(parameter => parameter.Name).Where(name => SafeName(name) != name && syntax.Mentions(name)).ToList();
        if (clashes.Count == 0)
            return text;
        return Notation.Plain.Write(syntax.Rewrite(node => clashes.Find(node.IsName) is { } name ? Trees.Name(SafeName(name)) : null));
    }

    /// <summary>A name of the theorem, which stands for its value unless it stays a symbol.</summary>
    private readonly record struct Constant(string Name, double Value, bool IsSymbol);
}
