using System.Collections.Immutable;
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
        IEnumerable<string> free = claim.IsPublished
            ? [.. ofSearch, .. ofRule]
            : [.. ofRule, .. assumed.Contains("c2") || options.IsForAnyConstants || claim.Id == Claim.ConvergenceId ? ofSearch : []];
        var general = State(claim, options, [.. assumed, .. free.Except(options.Pinned, StringComparer.OrdinalIgnoreCase)]);
        Theorem[] narrower =
        [
            State(claim, options, [.. assumed, .. ofRule.Except(options.Pinned, StringComparer.OrdinalIgnoreCase)]),
            State(claim, options, assumed),
        ];
        return claim.IsPublished ? [general] : [.. narrower.Prepend(general).DistinctBy(theorem => theorem.Symbols.Length)];
    }

    /// <summary>
    /// A certificate of version 1 as it is checked now. Its backtracking had c1 &lt; c2, and its example may be too short, so a longer one is
    /// sought.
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
        IEnumerable<RuleParameter> ofRule = hasRule ? rule.Parameters : [];
        var own = ofRule
            .Concat(statement.Parameters)
            .Concat(options.Values)
            .DistinctBy(p => p.Name, StringComparer.OrdinalIgnoreCase)
            .ToList();

        // The premises need L, m, c1 and the like for themselves, so a parameter of such a name is renamed, unless it is the search's own.
        static bool IsOfSearch(string name) => Names.Same(name, "c1") || Names.Same(name, "c2");
        own.RemoveAll(p =>
            (Names.Same(p.Name, "c1") && p.Value == hypothesis.C1) || (Names.Same(p.Name, "c2") && p.Value == hypothesis.C2)
        );
        static string Safe(string name) => Vocabulary.IsReserved(name) || IsOfSearch(name) ? $"{name}_" : name;
        string Renamed(string text) =>
            Parser.Parse(text) is var syntax
            && own.Where(p => Safe(p.Name) != p.Name && syntax.Mentions(p.Name)).ToList() is [_, ..] clashes
                ? Notation.Plain.Write(
                    syntax.Rewrite(node => clashes.Find(p => node.IsName(p.Name)).Name is { } name ? Trees.Name(Safe(name)) : null)
                )
                : text;

        var values = own.Select(p => (Name: Safe(p.Name), p.Value, IsSymbol: symbols.Exists(name => Names.Same(name, p.Name))))
            .Concat(
                new[] { ("c1", hypothesis.C1), ("c2", hypothesis.C2) }.Select(c =>
                    (Name: c.Item1, Value: c.Item2, IsSymbol: symbols.Exists(name => Names.Same(name, c.Item1)))
                )
            )
            .ToLookup(value => value.IsSymbol);
        var range =
            rule.Range is { } allowed && hasRule && rule.Parameters.Any(p => values[true].Any(value => value.Name == p.Name))
                ? allowed
                : null;
        return new Theorem(
            claim.IsPublished && !options.Assume.IsEmpty ? $"{claim.Id}, narrowed" : claim.Id,
            hypothesis.Kind,
            claim.Functions == FunctionClass.Smooth && options.Assume.Any(text => Parser.Parse(Renamed(text)).Mentions("m"))
                ? FunctionClass.Convex
                : claim.Functions,
            values[false].ToImmutableSortedDictionary(value => value.Name, value => value.Value),
            [.. values[true].Select(value => value.Name)],
            [
                .. new[] { range, claim.Assumption, hypothesis.Given is null ? statement.Given : null }
                    .OfType<string>()
                    .Concat(options.Assume)
                    .Select(text => Renamed(text)),
            ],
            Renamed(statement.Text),
            hasRule && rule.Formula is { } beta ? Renamed(beta) : null,
            hasRule && rule.DirectionFormula is { } direction ? Renamed(direction) : null,
            Accept: Hypothesis.Both(hypothesis.Own, (options.Accept ?? hypothesis.Accepted) is { } accepted ? Renamed(accepted) : null)
        );
    }
}
