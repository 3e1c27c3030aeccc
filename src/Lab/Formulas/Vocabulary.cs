using CgFunctional.Pure;

namespace CgFunctional.Lab.Formulas;

/// <summary>The names that rules and claims have of their own, built-in rules among them.</summary>
internal static class Vocabulary
{
    /// <summary>In a projection step, F(x₀ + s) and x − x₀. In a minimization they are g and s.</summary>
    public const string TrialValue = "gtrial";
    public const string Move = "xmove";

    public static readonly string[] FixedScalars = ["n", "L", "m", "ffirst", "fmin"];
    public static readonly string[] StepScalars = ["alpha", "f", "f0", "k"];
    public static readonly string[] Vectors = ["g", "g0", "d", "y", "s", "dnew", TrialValue, Move];

    /// <summary>Whether a theorem may not give it another meaning.</summary>
    public static bool IsReserved(string name) =>
        FixedScalars.Concat(StepScalars).Concat(Vectors).Append("beta").Any(own => Names.Same(own, name))
        || RuleCatalogue.Find(name).IsSome;

    /// <summary>A rule's β, with each parameter as its value, or as whatever <paramref name="write"/> makes of it.</summary>
    public static Syntax WrittenOut(Rule rule, Func<Syntax, double, Syntax?>? write = null) =>
        Parser
            .Parse(rule.Formula ?? "")
            .Rewrite(node =>
                rule.Parameters.FirstOrDefault(p => node.IsName(p.Name)) is not { Name: not null } own ? null
                : write is null ? new NumberSyntax(0, own.Value)
                : write(node, own.Value)
            );
}
