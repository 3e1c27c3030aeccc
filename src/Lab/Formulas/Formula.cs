using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Text;
using CgFunctional.Pure;

namespace CgFunctional.Lab;

/// <summary>Rules and objectives from text, in the language of docs/formulas.md. A formula is parsed, never run as code.</summary>
public static partial class Formula
{
    /// <summary>
    /// A rule from a built-in name or a formula for β, with a direction other than −g + β·d if one is given. Either may be in a paper's
    /// notation.
    /// </summary>
    /// <exception cref="InputException">A formula or parameter is wrong.</exception>
    public static Rule ParseRule(string? beta, string? direction = null, IReadOnlyDictionary<string, double>? parameters = null)
    {
        var constants = new Parameters(parameters);
        var rule = ParseRule(beta, direction, constants);
        constants.RequireAllUsed();
        return rule;
    }

    /// <summary>A search that takes only steps which also meet a condition, such as <c>abs(dot(g,d)) &lt;= 0.5*dot(g,g)</c>.</summary>
    /// <exception cref="InputException">The condition is wrong, or speaks of more than one step.</exception>
    public static LineSearch Accepting(this LineSearch search, string condition)
    {
        ArgumentNullException.ThrowIfNull(search);
        ArgumentNullException.ThrowIfNull(condition);
        var plain = new Dialect(new Parameters(), [], []).Condition(condition, "condition");
        return search.Accepting(StepCondition.Compile(search.Condition is { } first ? $"({first.Text}) and ({plain})" : plain));
    }

    internal static Rule ParseRule(string? beta, string? direction, Parameters parameters, Dialect? dialect = null)
    {
        dialect ??= new Dialect(parameters, [], [beta, direction]);

        // A rule's name as the direction is that rule's direction, and its β too unless another is given.
        if (direction is not null && RuleCatalogue.Find(direction.Trim()).Case is Rule shaped)
            return beta is null ? parameters.ApplyTo(shaped) : ParseRule(beta, shaped.DirectionFormula, parameters, dialect);
        var text = beta?.Trim();
        var builtIn = text is null ? null : RuleCatalogue.Find(Typography.Plain(text)).Case as Rule;
        if (builtIn is not null && direction is null)
            return parameters.ApplyTo(builtIn);
        if (text is null && direction is null)
            throw new InputException($"A rule needs a β formula (--beta), a direction (--direction), or both.");
        var formula = builtIn is null ? ReadBeta(beta, dialect) : AsFormula(builtIn);
        var plainDirection = direction is null ? null : dialect.Direction(direction);
        string?[] spelt = [builtIn is null ? formula?.Trim() : text, plainDirection?.Trim()];
        return Compile(string.Join("; ", spelt.OfType<string>()), formula, plainDirection, parameters, dialect.HasReadPaper);
    }

    /// <summary>A name with a hyphen would read as a difference.</summary>
    private static string? AsFormula(Rule builtIn) => builtIn.Name.Contains('-') ? builtIn.Formula : builtIn.Name;

    private static Rule Compile(string name, string? beta, string? direction, Parameters parameters, bool isPasted)
    {
        // The parameters that this rule uses are noted apart from those that the caller's other formulas use.
        var own = new Parameters(parameters.Values);
        var program = new RuleProgram(beta, direction, own);
        if (beta is null && program.DirectionUsesBeta)
            throw new InputException($"The direction uses beta, so it needs a β formula (--beta) too.");
        foreach (var used in own.Used)
            parameters.Use(used.Name);

        // A published formula, pasted, runs as its built-in rule does, to the last bit.
        if (!isPasted || beta is null || Identities.BuiltIn(program, [.. own.Used]) is not { } same)
            return program.ToRule(name, beta, direction, own.Used);
        return new Rule(name, beta, same.Source, same.Beta, (p, value) => same.Shape(p, value))
        {
            DirectionFormula = direction,
            Parameters = [.. own.Used],
        };
    }

    private static string? ReadBeta(string? beta, Dialect dialect)
    {
        if (beta is null)
            return null;
        try
        {
            return dialect.Beta(beta);
        }
        catch (InputException) when (LooksLikeAName(beta.Trim()))
        {
            throw Names.Unknown("rule", beta.Trim(), Rules.All.Select(rule => rule.Name));
        }
    }

    private static bool LooksLikeAName(string text) =>
        text.Length > 0 && char.IsLetter(text[0]) && text.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '+');
}
