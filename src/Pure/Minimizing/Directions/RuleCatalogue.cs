using LanguageExt;
using LanguageExt.Common;

namespace CgFunctional.Pure;

/// <summary>The built-in rules by name, with failure as a value. Calling it needs a reference to LanguageExt.Core.</summary>
public static class RuleCatalogue
{
    /// <summary>The rule of that name, in any letter case, at its default parameters.</summary>
    public static Option<Rule> Find(string name) =>
        "vhs".Equals(name, StringComparison.OrdinalIgnoreCase)
            ? Rules.Ywh
            : Rules.All.FirstOrDefault(rule => rule.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>A built-in rule with new values for its parameters, or the reason that its paper does not allow them.</summary>
    public static Fin<Rule> Configure(Rule rule, Func<RuleParameter, double> value)
    {
        ArgumentNullException.ThrowIfNull(rule);
        ArgumentNullException.ThrowIfNull(value);
        if (rule.Rebuild is null)
            return rule;
        var rebuilt = rule.Rebuild([.. rule.Parameters.Select(value)]);
        return rebuilt.Fault is { } fault ? Error.New(fault.Complaint) : rebuilt;
    }
}
