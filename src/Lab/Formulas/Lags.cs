using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Formulas;

/// <summary>What <c>prev</c> means in a rule.</summary>
internal static class Lags
{
    private static readonly string[] Remembered = ["g0", "d", "y", "alpha", "f0", "beta"];

    /// <summary>
    /// A formula that gives <paramref name="atFirst"/> until the steps that it reads exist. Runs, hunts and proofs all take a rule in this
    /// form.
    /// </summary>
    public static Syntax Guarded(Syntax formula, Syntax atFirst)
    {
        var steps = formula.Mentions("prev") ? Missing(formula, lag: 0, taken: 1) : 0;
        return steps > 0
            ? Call("if", new NumberSyntax(0, steps).Join(Op.Less, Name("k")) with { IsReversed = true }, formula, atFirst)
            : formula;
    }

    /// <summary>The operand of a <c>prev</c>, one step earlier, with prev left only on g0, d, y, alpha, f0 and beta.</summary>
    public static Syntax Earlier(Syntax syntax, Func<NameSyntax, Syntax?> definition) =>
        syntax.Rewrite(node =>
            node switch
            {
                _ when Leaf(node) is not null => new CallSyntax(node.Column, "prev", [node]),
                CallSyntax { Arguments: [var operand] } when node.IsCall("prev") => Earlier(Earlier(operand, definition), definition),
                NameSyntax name => EarlierName(name, definition),
                _ => null,
            }
        );

    /// <summary>The name under some number of prevs, if it is one that earlier steps are remembered by.</summary>
    public static (string Name, int Lag)? Leaf(Syntax syntax) =>
        syntax switch
        {
            NameSyntax name when Array.Find(Remembered, name.IsName) is { } known => (known, 0),
            CallSyntax { Arguments: [var operand] } when syntax.IsCall("prev") && Leaf(operand) is { } inner => (inner.Name, inner.Lag + 1),
            _ => null,
        };

    private static Syntax EarlierName(NameSyntax name, Func<NameSyntax, Syntax?> definition) =>
        name.Name.ToLowerInvariant() switch
        {
            "g" or Vocabulary.TrialValue => Name("g0"),
            "dnew" => Name("d"),
            "f" => Name("f0"),
            "k" => name.Join(Op.Subtract, One),
            "s" or Vocabulary.Move => Earlier(Name("alpha").Join(Op.Multiply, Name("d")), definition),
            _ => definition(name) is { } meaning ? Earlier(meaning, definition) : name,
        };

    /// <summary>
    /// The largest k at which it may read a step that was never taken, given that k is at least <paramref name="taken"/>.
    /// </summary>
    private static int Missing(Syntax syntax, int lag, double taken) =>
        syntax.Fold<int>(
            (node, visit) =>
                node switch
                {
                    NameSyntax name when StepsBack(name, lag) >= taken => StepsBack(name, lag),
                    CallSyntax { Arguments: [var operand] } when node.IsCall("prev") => Missing(operand, lag + 1, taken),
                    CallSyntax { Arguments: [BinarySyntax test, var yes, var no] }
                        when node.IsCall("if") && lag == 0 && LeastK(test) is { } least => Math.Max(
                        Missing(yes, 0, Math.Max(taken, least.IfSo)),
                        Missing(no, 0, Math.Max(taken, least.IfNot))
                    ),
                    _ => node.Children.Select(visit).DefaultIfEmpty().Max(),
                }
        );

    /// <summary>How many steps before the last a name reads, under so many prevs.</summary>
    private static int StepsBack(NameSyntax name, int lag) =>
        name.Name.ToLowerInvariant() switch
        {
            "g" or Vocabulary.TrialValue or "f" or "beta" or "dnew" => lag - 1,
            "g0" or "d" or "y" or "s" or Vocabulary.Move or "alpha" or "f0" => lag,
            _ => RuleCatalogue.Find(name.Name).IsSome ? lag : 0,
        };

    /// <summary>For a comparison of k with a number, the least k where it holds and where it does not.</summary>
    private static (double IfSo, double IfNot)? LeastK(BinarySyntax test) =>
        (test.Left, test.Op, test.Right) switch
        {
            (NumberSyntax c, Op.Less, var k) when k.IsName("k") => (Math.Floor(c.Value) + 1, 1),
            (NumberSyntax c, Op.LessOrEqual, var k) when k.IsName("k") => (Math.Ceiling(c.Value), 1),
            (var k, Op.Less, NumberSyntax c) when k.IsName("k") => (1, Math.Ceiling(c.Value)),
            (var k, Op.LessOrEqual, NumberSyntax c) when k.IsName("k") => (1, Math.Floor(c.Value) + 1),
            (var k, Op.Equal, NumberSyntax { Value: 1 }) when k.IsName("k") => (1, 2),
            _ => null,
        };
}
