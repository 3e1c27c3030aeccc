using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Formulas;

/// <summary>What <c>prev</c> means in a rule.</summary>
internal static class Lags
{
    /// <summary>
    /// A formula that gives <paramref name="atFirst"/> until the steps that it reads exist. Runs, hunts and proofs all take a rule in this
    /// form.
    /// </summary>
    public static Syntax Guarded(Syntax formula, Syntax atFirst) =>
        formula.Mentions("prev") && Missing(formula, lag: 0, taken: 1) is var steps and > 0
            ? Call("if", new NumberSyntax(0, steps).Join(Op.Less, Name("k")) with { IsReversed = true }, formula, atFirst)
            : formula;

    /// <summary>The operand of a <c>prev</c>, one step earlier, with prev left only on g0, d, y, alpha, f0 and beta.</summary>
    public static Syntax Earlier(Syntax syntax, Func<NameSyntax, Syntax?> definition) =>
        syntax.Rewrite(node =>
            Leaf(node) is not null ? new CallSyntax(node.Column, "prev", [node])
            : node is CallSyntax { Arguments: [var operand] } && node.IsCall("prev") ? Earlier(Earlier(operand, definition), definition)
            : node is not NameSyntax name ? null
            : name.Name.ToLowerInvariant() switch
            {
                "g" or Vocabulary.TrialValue => Name("g0"),
                "dnew" => Name("d"),
                "f" => Name("f0"),
                "k" => node.Join(Op.Subtract, One),
                "s" or Vocabulary.Move => Earlier(Name("alpha").Join(Op.Multiply, Name("d")), definition),
                _ => definition(name) is { } meaning ? Earlier(meaning, definition) : node,
            }
        );

    /// <summary>The name under some number of prevs, if it is one that earlier steps are remembered by.</summary>
    public static (string Name, int Lag)? Leaf(Syntax syntax) =>
        syntax switch
        {
            NameSyntax name when name.Name.ToLowerInvariant() is var known and ("g0" or "d" or "y" or "alpha" or "f0" or "beta") => (
                known,
                0
            ),
            CallSyntax { Arguments: [var operand] } when syntax.IsCall("prev") && Leaf(operand) is var (name, lag) => (name, lag + 1),
            _ => null,
        };

    /// <summary>
    /// The largest k at which it may read a step that was never taken, given that k is at least <paramref name="taken"/>.
    /// </summary>
    private static int Missing(Syntax syntax, int lag, double taken) =>
        syntax.Fold<int>(
            (node, visit) =>
                node switch
                {
                    NameSyntax name => (
                        name.Name.ToLowerInvariant() switch
                        {
                            "g" or Vocabulary.TrialValue or "f" or "beta" or "dnew" => lag - 1,
                            "g0" or "d" or "y" or "s" or Vocabulary.Move or "alpha" or "f0" => lag,
                            _ => RuleCatalogue.Find(name.Name).IsSome ? lag : 0,
                        }
                    )
                        is var needed
                    && needed >= taken
                        ? needed
                        : 0,
                    CallSyntax { Arguments: [var operand] } when node.IsCall("prev") => Missing(operand, lag + 1, taken),
                    CallSyntax { Arguments: [BinarySyntax test, var yes, var no] }
                        when node.IsCall("if") && lag == 0 && LeastK(test) is var (ifSo, ifNot) => Math.Max(
                        Missing(yes, 0, Math.Max(taken, ifSo)),
                        Missing(no, 0, Math.Max(taken, ifNot))
                    ),
                    _ => node.Children.Select(visit).DefaultIfEmpty().Max(),
                }
        );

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
