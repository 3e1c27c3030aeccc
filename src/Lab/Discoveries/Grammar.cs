using System.Text.RegularExpressions;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Functions;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Discoveries;

/// <summary>Makes formulas of a given <see cref="Kind"/>, and changes a candidate by swapping a part for another of its kind.</summary>
internal static partial class Grammar
{
    /// <summary>What f falls by beyond the trapezoid rule, for each unit of α. It is 0 on any quadratic.</summary>
    private const string Defect = "2*(f0 - f)/alpha + dot(g0,d) + dot(g,d)";

    private static readonly double[] Round =
    [
        0.01,
        0.05,
        0.1,
        0.2,
        0.25,
        0.3,
        0.4,
        0.5,
        0.6,
        0.75,
        0.8,
        0.9,
        1,
        1.1,
        1.25,
        1.5,
        2,
        3,
        4,
        6,
        10,
    ];

    /// <summary>
    /// For each kind, its simplest forms and then ways to build on one. $ is a formula of the same kind, which a mutation keeps; C is a
    /// round number, W one below 1 and M one above; P is any positive product.
    /// </summary>
    private static readonly Dictionary<Kind, (string[] Simple, string[] Built)> Forms = new()
    {
        [Kind.Beta] = (
            ["{New}/{Old}"],
            [
                "$ - {Correction}",
                "$ - {Correction}",
                "$ + {Correction}",
                "max($, 0)",
                "max($, -{C}*{Ratio})",
                "max($, {C}*dot(g0,d)/dot(d,d))",
                "max($, {Correction})",
                "min($, {M}*{Beta})",
                "min($, {Beta})",
                "max($, {Beta})",
                "$ + {W}*({Beta} - {Beta})",
                "$ - {C}*dot(y,y)*dot(g,d)/{Old}^2",
            ]
        ),
        [Kind.Correction] = (
            ["{C}*{Vanishing}/{P}", "{Vanishing}/{Old}", "{C}*dot(y,y)*{Vanishing}/{Old}^2"],
            ["{C}*$", "{Ratio}*$", "max($, 0)", "min($, 0)", "abs($)"]
        ),
        [Kind.Ratio] = (
            ["norm(g)/norm(g0)", "norm(g)/norm(d)", "norm(y)/norm(d)", "dot(y,y)/{Old}", "dot(g,g)/{P}", "{C}"],
            ["{C}*$", "min($, {C})", "max($, {C})"]
        ),
        [Kind.New] = (
            ["dot(g,y)", "dot(g,y)", "dot(g,g)"],
            ["$ - {C}*{Vanishing}", "$ - {Ratio}*{Vanishing}", "max($, 0)", "min($, {M}*{New})", "$ + {C}*{Vanishing}"]
        ),
        [Kind.Old] = (
            ["dot(d,y)", "dot(d,y)", "dot(g0,g0)", "-dot(g0,d)"],
            ["max($, {Old})", "max($, {W}*{Old})", "$ + {C}*abs({Vanishing})", "$ + {C}*max({Vanishing}, 0)", "$ + {W}*{Vanishing}"]
        ),
        [Kind.Vanishing] = (
            ["dot(g,d)", "dot(g,d)", "dot(g,d)", "dot(g,g0)", "dot(g,g0)", Defect],
            ["abs($)", "max($, 0)", "min($, 0)", "{C}*$"]
        ),
    };

    /// <summary>A search starts from the literature alone, so that adding what it finds to the catalogue does not change it.</summary>
    public static IReadOnlyList<Rule> Published { get; } = [.. Rules.All.Where(rule => rule != Rules.DkCap)];

    /// <summary>The built-in rules whose units are right, written out in inner products.</summary>
    public static IReadOnlyList<Candidate> BuiltIn { get; } =
    [
        .. Published
            .Where(rule => rule.DirectionFormula is null)
            .Select(rule => new Candidate(WrittenOut(rule)))
            .Append(new Candidate(WrittenOut(Rules.Prp), OnY: Parser.Parse("dot(g,d)/dot(g0,g0)")))
            .Where(candidate => candidate.IsSound),
    ];

    public static Candidate FromScratch(Random random)
    {
        var plain = new Candidate(Make(Kind.Beta, random, depth: 2));
        return random.Next(3) == 0 ? Reshaped(plain, random) : plain;
    }

    public static Candidate Mutate(Candidate parent, Random random)
    {
        var choice = random.Next(20);
        if (choice == 0)
            return Reshaped(parent, random);
        List<Syntax> nodes = [.. parent.SuiteSplit.SelectMany(Nodes)];
        List<Syntax> numbers = nodes.FindAll(node => node is NumberSyntax { Value: not 0 } && !IsExponent(node, parent));
        var target = choice < 5 && numbers.Count > 0 ? random.Pick(numbers) : random.Pick(nodes.FindAll(node => node is not NumberSyntax));
        var replacement = Replacement(target, choice, random);
        Syntax Changed(Syntax part) => Tidy(part.Rewrite(node => ReferenceEquals(node, target) ? replacement : null));
        return new Candidate(
            Changed(parent.Beta),
            parent.OnG is null ? null : Changed(parent.OnG),
            parent.OnY is null ? null : Changed(parent.OnY)
        );
    }

    /// <summary>
    /// By the draw out of 20: a part's own operand, a larger form around it, or a new one of its kind. A number moves a little.
    /// </summary>
    private static Syntax Replacement(Syntax target, int choice, Random random)
    {
        if (target is NumberSyntax number)
            return new NumberSyntax(0, Neighbour(number.Value, random));
        if (choice < 8 && !Candidate.IsLeaf(target))
            return random.Pick(target.Children);
        var kind = DimensionalAnalysis.Of(target);
        if (kind == Kind.Other)
            return Parser.Parse(Positive(random));
        return choice < 15 ? Fill(random.Pick(Forms[kind].Built), target, random, depth: 1) : Make(kind, random, depth: 1);
    }

    private static Candidate Reshaped(Candidate candidate, Random random) =>
        random.Next(5) switch
        {
            0 => new Candidate(candidate.Beta),
            1 or 2 => new Candidate(
                candidate.Beta,
                OnG: Fill(
                    random.Pick(["beta*dot(g,d)/dot(g,g)", "max(beta*dot(g,d), 0)/dot(g,g)", "{Correction}"]),
                    Trees.Zero,
                    random,
                    depth: 0
                )
            ),
            _ => new Candidate(
                candidate.Beta,
                OnY: Fill(random.Pick(["dot(g,d)/{Old}", "{W}*dot(g,d)/{Old}", "{Correction}"]), Trees.Zero, random, depth: 0)
            ),
        };

    private static Syntax Make(Kind kind, Random random, int depth) =>
        depth > 0 && random.Next(3) < depth
            ? Fill(random.Pick(Forms[kind].Built), Make(kind, random, depth - 1), random, depth - 1)
            : Fill(random.Pick(Forms[kind].Simple), Trees.Zero, random, depth);

    private static Syntax Fill(string form, Syntax kept, Random random, int depth) =>
        Tidy(
            Parser.Parse(
                Hole()
                    .Replace(form, hole => "("
                        + hole.Groups[1].Value switch
                        {
                            "" => Notation.Plain.Write(kept),
                            "C" => Numbers.Write(random.Pick(Round)),
                            "W" => Numbers.Write(random.Pick(Array.FindAll(Round, value => value < 1))),
                            "M" => Numbers.Write(random.Pick(Array.FindAll(Round, value => value > 1))),
                            "P" => Positive(random),
                            var kind => Notation.Plain.Write(Make(Enum.Parse<Kind>(kind), random, Math.Max(0, depth - random.Next(2)))),
                        }
                        + ")")
            )
        );

    private static string Positive(Random random) =>
        random.Pick(["dot(d,y)", "dot(d,d)", "dot(g0,g0)", "dot(y,y)", "dot(g,g)", "norm(g)*norm(d)", "norm(y)*norm(d)"]);

    private static double Neighbour(double value, Random random) =>
        Round[
            Math.Clamp(
                Array.IndexOf(Round, Round.MinBy(round => Math.Abs(round - value))) + random.Pick([-3, -2, -1, -1, 1, 1, 2, 3]),
                0,
                Round.Length - 1
            )
        ];

    /// <summary>Without factors of 1, and with no part shared, so that each can be changed alone.</summary>
    private static Syntax Tidy(Syntax syntax) =>
        Parser.Parse(
            Notation.Plain.Write(
                syntax.Rewrite(node =>
                    node is BinarySyntax { Op: Op.Multiply, Left: NumberSyntax { Value: 1 } } product ? product.Right : null
                )
            )
        );

    private static bool IsExponent(Syntax node, Candidate candidate) =>
        candidate
            .SuiteSplit.SelectMany(Nodes)
            .Any(above => above is BinarySyntax { Op: Op.Power } power && ReferenceEquals(power.Right, node));

    /// <summary>Its numerical parts, each before its own.</summary>
    private static IEnumerable<Syntax> Nodes(Syntax syntax) =>
        syntax is BinarySyntax binary && binary.Op.IsCondition() ? []
        : Candidate.IsLeaf(syntax) ? [syntax]
        : syntax.Children.SelectMany(Nodes).Prepend(syntax);

    private static Syntax WrittenOut(Rule rule) =>
        Tidy(
            Vocabulary
                .WrittenOut(rule)
                .Rewrite(node => node is NameSyntax name && RuleCatalogue.Find(name.Name).Case is Rule inner ? WrittenOut(inner) : null)
        );

    [GeneratedRegex(@"\$|\{(\w+)\}")]
    private static partial Regex Hole();
}
