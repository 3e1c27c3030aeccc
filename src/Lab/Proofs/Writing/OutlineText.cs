using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Search;
using CgFunctional.Pure.Ground;
using LanguageExt;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Proofs.Writing;

/// <summary>Writes outlines as numbered steps. Each shows its identity, and names what makes each factor positive.</summary>
internal sealed class OutlineText
{
    private ImmutableDictionary<string, int> numbers = ImmutableDictionary<string, int>.Empty;
    private int count;

    /// <summary>What an earlier obligation showed outside any case is not written again.</summary>
    public List<Sentence> WriteObligation(Outline outline, int depth) => Write(outline, depth);

    private List<Sentence> Write(Outline outline, int depth)
    {
        List<Sentence> lines = [.. outline.Lemmas.AsEnumerable().Where(IsWorthALine).SelectMany(entry => Write(entry, depth))];
        foreach (var (holds, then, fails, otherwise) in outline.Cases)
        {
            foreach (var (assumed, branch) in new[] { (holds, then), (fails, otherwise) })
                lines.AddRange([new Sentence(depth, $"Case {assumed.Statement}:"), .. WriteInside(branch, depth)]);
        }

        return lines.Count > 0 ? lines : [new Sentence(depth, $"This is immediate{By(outline.Uses.Filter(fact => fact.Premise.IsSome))}.")];
    }

    /// <summary>Not what is already numbered, nor that a maximum is positive when a term or two show it.</summary>
    private bool IsWorthALine(Entry entry) =>
        !numbers.ContainsKey(Outline.Text(entry.Fact))
        && !(
            entry is { Terms.Count: 1 or 2, Times.IsEmpty: true, Fact.Statement: { Left: NumberSyntax { Value: 0 }, Right: var x } }
            && x.IsCall("max")
        );

    /// <summary>What is shown inside a case cannot be cited outside it.</summary>
    private List<Sentence> WriteInside(Outline outline, int depth)
    {
        var outside = numbers;
        var lines = Write(outline, depth + 1);
        numbers = outside;
        return lines;
    }

    /// <summary>What is not negative, by a comparison.</summary>
    private static Syntax Gap(Fact fact)
    {
        var left = fact.Statement.Left;
        var right = fact.Statement.Right;
        var gap =
            left is NumberSyntax { Value: 0 } ? right
            : right is NumberSyntax { Value: 0 } ? (fact.Statement.Op == Op.NotEqual ? left : Unsigned(left) ?? left.Negative())
            : Unsigned(left) is { } positive ? right.Join(Op.Add, positive)
            : right.Join(Op.Subtract, left);
        return fact.Statement.Op == Op.NotEqual ? Raise(gap, 2) : gap;
    }

    /// <summary>The same without its leading minus, if it has one.</summary>
    private static Syntax? Unsigned(Syntax syntax) =>
        syntax switch
        {
            NegationSyntax negation => negation.Operand,
            BinarySyntax { Op: Op.Multiply or Op.Divide } product => Unsigned(product.Left)?.Join(product.Op, product.Right),
            _ => null,
        };

    private static Syntax Raise(Syntax x, int power) => power == 1 ? x : x.Join(Op.Power, new NumberSyntax(0, power));

    private static Syntax Product(Rational weight, Seq<(Fact Fact, int Power)> factors, IEnumerable<Syntax> last)
    {
        var parts = factors
            .AsEnumerable()
            .Select(f => Raise(Gap(f.Fact), f.Power))
            .OrderBy(part => part.SelfAndDescendants().Count())
            .Concat(last)
            .ToList();
        return (weight == 1 && parts.Count > 0 ? parts : parts.Prepend(Parser.Parse($"{weight}"))).Aggregate(
            (a, b) => a.Join(Op.Multiply, b)
        );
    }

    /// <summary>The terms, with the factors that they all share in front.</summary>
    private static Syntax Total(Seq<Line> terms)
    {
        int PowerIn(Line line, Fact fact) => line.Factors.Filter(f => f.Fact == fact).Sum(f => f.Power);
        var shared =
            terms.Count < 2
                ? []
                : terms
                    .Head.Factors.Map(f => (f.Fact, Power: terms.AsEnumerable().Min(line => PowerIn(line, f.Fact))))
                    .Filter(f => f.Power > 0);
        var rest = terms.Map(line =>
            Product(
                line.Weight,
                line.Factors.Map(f => (f.Fact, Power: f.Power - shared.Filter(s => s.Fact == f.Fact).Sum(s => s.Power)))
                    .Filter(f => f.Power > 0),
                line.Square.Map(square => Raise(square, 2))
            )
        );
        return terms.IsEmpty ? Zero : Product(1, shared, [rest.AsEnumerable().Aggregate((a, b) => a.Join(Op.Add, b))]);
    }

    private List<Sentence> Write(Entry entry, int depth)
    {
        var fact = entry.Fact;
        var reasons = By(entry.Fact.Identity.Map(identity => identity.Facts).IfNone([]) + entry.Fact.Needs.Filter(IsEquation));
        if (fact.Statement is { Op: Op.Less, Left: NumberSyntax { Value: 0 }, Right: NumberSyntax { Value: 0 } })
            return [new Sentence(depth, $"This cannot happen: {Total(entry.Terms)} is positive{reasons}, yet expands to 0.")];
        var number = ++count;
        numbers = numbers.SetItem(Outline.Text(fact), number);
        return entry.Proof.Match<List<Sentence>>(
            proof => [new Sentence(depth, $"({number}) {fact.Statement}, by cases."), .. WriteInside(proof, depth)],
            () =>
                entry.Terms.IsEmpty
                    ? [new Sentence(depth, $"({number}) {fact.Statement}, as the two sides expand to the same{reasons}.")]
                    :
                    [
                        new Sentence(depth, $"({number}) {fact.Statement}{reasons}:"),
                        new Sentence(depth + 2, $"{Product(1, entry.Times, [Gap(fact)]).Join(Op.Equal, Total(entry.Terms))}"),
                    ]
        );
    }

    private static bool IsEquation(Fact fact) => fact.Statement.Op == Op.Equal;

    private string By(Seq<Fact> facts)
    {
        IEnumerable<string> Reasons(Fact fact) =>
            fact.Premise.Case is Logic.Premise premise ? [premise.Name]
            : fact.IsLemma && numbers.TryGetValue(Outline.Text(fact), out var number) ? [$"({number})"]
            : fact.Level > fact.Needs.Fold(0, (deepest, need) => Math.Max(deepest, need.Level)) ? ["the case"]
            : fact.Needs.AsEnumerable().SelectMany(Reasons);
        return facts.AsEnumerable().SelectMany(Reasons).Distinct().ToList() is [_, ..] names ? $", by {string.Join(", ", names)}" : "";
    }
}
