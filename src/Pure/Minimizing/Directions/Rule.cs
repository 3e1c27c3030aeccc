using System.Collections.Immutable;
using System.Globalization;
using System.Text.RegularExpressions;
using CgFunctional.Pure;
using CgFunctional.Pure.Minimizing;
using static System.FormattableString;

namespace CgFunctional;

/// <summary>A named constant of a rule.</summary>
/// <param name="Name">Its name in the rule's formula.</param>
/// <param name="Value">Its value.</param>
public readonly record struct RuleParameter(string Name, double Value);

/// <summary>How the next direction follows from the last step. Immutable; <see cref="Rules"/> has the published ones.</summary>
public sealed partial class Rule
{
    private readonly BetaRule beta;
    private readonly Func<Products, double, Direction>? shape;

    internal Rule(string name, string? formula, string source, BetaRule beta, Func<Products, double, Direction>? shape = null)
    {
        Name = name;
        Formula = formula;
        Source = source;
        this.beta = beta;
        this.shape = shape;
    }

    /// <summary>The name shown in results.</summary>
    public string Name { get; }

    /// <summary>β in the formula language, or null for a lambda and for a rule that is a direction alone.</summary>
    public string? Formula { get; }

    /// <summary>The direction in the formula language, or null where it is −g + β·d or a lambda.</summary>
    public string? DirectionFormula { get; internal init; }

    /// <summary>Where the rule was published, or an empty string.</summary>
    public string Source { get; }

    /// <summary>The constants that the formulas name.</summary>
    public ImmutableArray<RuleParameter> Parameters { get; internal init; } = [];

    /// <summary>The search used unless the caller picks another: one that the rule's theory allows.</summary>
    public LineSearch DefaultSearch { get; internal init; } = LineSearch.StrongWolfe();

    /// <summary>The values that its paper allows the parameters, as a condition in the formula language.</summary>
    internal string? Range { get; init; }

    internal RuleContext? Context { get; init; }

    /// <summary>
    /// Its form for projection steps, if it names F at the trial point or the move of x. It reads those as the G0 and D of the step before,
    /// and is told a k that is one too large, so that such a step always exists.
    /// </summary>
    internal RuleContext? Projected { get; init; }

    internal bool IsLambda => Formula is null && DirectionFormula is null;

    internal bool HasBeta => Formula is not null || IsLambda;

    /// <summary>The same built-in rule with other parameter values, given in the order of <see cref="Parameters"/>.</summary>
    internal Func<double[], Rule>? Rebuild { get; init; }

    /// <summary>A parameter that is out of range. No rule that has one is handed out.</summary>
    internal (string Parameter, string Complaint)? Fault { get; init; }

    /// <summary>A rule from its β.</summary>
    /// <example><c>Rule.FromBeta(p => p.GY / p.DD)</c></example>
    public static Rule FromBeta(BetaRule beta, string name = "custom")
    {
        ArgumentNullException.ThrowIfNull(beta);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new Rule(name, null, "", beta);
    }

    /// <summary>A rule from its whole direction. Its β is the coefficient of d.</summary>
    public static Rule FromDirection(DirectionRule direction, string name = "custom")
    {
        ArgumentNullException.ThrowIfNull(direction);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new Rule(name, null, "", p => direction(p).D, (p, beta) => direction(p) with { D = beta });
    }

    /// <summary>β for these products; NaN for a rule that is a direction formula alone.</summary>
    public double Beta(Products p) => beta(p);

    /// <summary>The next direction for these products.</summary>
    public Direction Direction(Products p) => Shape(p, beta(p));

    /// <summary>This rule with β kept within two numbers; either may be infinite.</summary>
    public Rule Clamp(double least, double most)
    {
        RequireOneStep();
        Require.That(least <= most, $"The bounds {least} and {most} are not in order.", nameof(least));
        var formula = ClosedFormula;
        formula = formula is null || double.IsInfinity(most) ? formula : Invariant($"min({formula}, {most})");
        formula = formula is null || double.IsInfinity(least) ? formula : Invariant($"max({formula}, {least})");
        return WithBeta(Invariant($"clamp({this}, {least}, {most})"), formula, p => Math.Max(Math.Min(beta(p), most), least));
    }

    /// <summary>This rule with the smaller of its β and the other's.</summary>
    public Rule Min(Rule other) => Merge(other, (a, b) => $"min({a}, {b})", Math.Min);

    /// <summary>This rule with the larger of its β and the other's.</summary>
    public Rule Max(Rule other) => Merge(other, (a, b) => $"max({a}, {b})", Math.Max);

    /// <summary>This rule with β = (1 − weight)·its own + weight·the other's, for a weight from 0 to 1.</summary>
    public Rule Blend(Rule other, double weight)
    {
        Require.That(weight is >= 0 and <= 1, $"The weight must be from 0 to 1, but is {weight}.", nameof(weight));
        return Merge(other, (a, b) => Invariant($"(1 - {weight})*({a}) + {weight}*({b})"), (a, b) => (1 - weight) * a + weight * b);
    }

    /// <summary>The name, with the parameters if there are any.</summary>
    public override string ToString() => Label(Name, Parameters);

    /// <summary>The same rule under another name.</summary>
    internal Rule Called(string name) =>
        new(name, Formula, Source, beta, shape)
        {
            DirectionFormula = DirectionFormula,
            Parameters = Parameters,
            DefaultSearch = DefaultSearch,
            Range = Range,
            Context = Context,
        };

    internal static string Label(string name, IEnumerable<RuleParameter> parameters) =>
        string.Join(' ', parameters.Select(p => Invariant($"{p.Name}={p.Value}"))) is { Length: > 0 } values ? $"{name} [{values}]" : name;

    internal Direction Shape(in Products p, double beta) => shape is null ? new Direction(-1, beta, 0) : shape(p, beta);

    /// <summary>The formula with numbers for parameters, so that two rules' names cannot clash.</summary>
    private string? ClosedFormula => Close(Formula);

    private string? Close(string? formula) =>
        formula is null
            ? null
            : Word()
                .Replace(formula, word =>
                    Parameters.FirstOrDefault(p => p.Name.Equals(word.Value, StringComparison.OrdinalIgnoreCase))
                        is { Name: not null } parameter
                        ? $"({parameter.Value.ToString(CultureInfo.InvariantCulture)})"
                        : word.Value
                );

    private Rule Merge(Rule other, Func<string, string, string> write, Func<double, double, double> merge)
    {
        ArgumentNullException.ThrowIfNull(other);
        RequireOneStep();
        other.RequireOneStep();
        var formula = ClosedFormula is { } mine && other.ClosedFormula is { } theirs ? write(mine, theirs) : null;
        return WithBeta(write(ToString(), other.ToString()), formula, p => merge(beta(p), other.beta(p)));
    }

    private void RequireOneStep() =>
        Require.That(
            Context is null,
            $"A rule that reads prev, c1 or c2 cannot be combined. Write the combination in its formula.",
            "rule"
        );

    private Rule WithBeta(string name, string? formula, BetaRule newBeta) =>
        new(name, formula, "", newBeta, shape)
        {
            DirectionFormula = formula is null ? null : Close(DirectionFormula),
            DefaultSearch = DefaultSearch,
        };

    [GeneratedRegex(@"\b[^\W\d]\w*")]
    private static partial Regex Word();
}
