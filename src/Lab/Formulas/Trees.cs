using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>Builds, takes apart and rewrites syntax.</summary>
internal static class Trees
{
    public static Syntax Zero { get; } = new NumberSyntax(0, 0);

    public static Syntax One { get; } = new NumberSyntax(0, 1);

    public static Syntax Name(string name) => new NameSyntax(0, name);

    public static Syntax Call(string name, params Syntax[] arguments) => new CallSyntax(0, name, [.. arguments]);

    public static Syntax Negative(this Syntax operand) => new NegationSyntax(0, operand);

    public static BinarySyntax Join(this Syntax left, Op op, Syntax right) => new(0, op, left, right);

    public static bool IsName(this Syntax syntax, string name) => syntax is NameSyntax leaf && Names.Same(leaf.Name, name);

    public static bool IsCall(this Syntax syntax, string name) => syntax is CallSyntax call && Names.Same(call.Name, name);

    public static IEnumerable<string> AllNames(this Syntax syntax) =>
        syntax.SelfAndDescendants().OfType<NameSyntax>().Select(leaf => leaf.Name).Distinct(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether it uses any of these as a name or a function.</summary>
    public static bool Mentions(this Syntax syntax, params string[] names) =>
        syntax.SelfAndDescendants().Any(node => names.Any(name => node.IsName(name) || node.IsCall(name)));

    public static IEnumerable<Syntax> Conjuncts(this Syntax syntax) =>
        syntax is BinarySyntax { Op: Op.And } both ? [.. both.Left.Conjuncts(), .. both.Right.Conjuncts()] : [syntax];

    /// <summary>Replaces each outermost piece for which <paramref name="replace"/> has an answer. Shared pieces stay shared.</summary>
    public static Syntax Rewrite(this Syntax syntax, Func<Syntax, Syntax?> replace) =>
        syntax.Fold<Syntax>(
            (node, visit) =>
                replace(node)
                ?? node switch
                {
                    CallSyntax call => new CallSyntax(call.Column, call.Name, [.. call.Arguments.Select(visit)]),
                    NegationSyntax negation => new NegationSyntax(negation.Column, visit(negation.Operand)),
                    BinarySyntax b => new BinarySyntax(b.Column, b.Op, visit(b.Left), visit(b.Right)) { IsReversed = b.IsReversed },
                    _ => node,
                }
        );

    /// <summary>How many earlier steps it reads at most.</summary>
    public static int Lookback(this Syntax syntax) =>
        syntax.Fold<int>((node, visit) => (node.IsCall("prev") ? 1 : 0) + node.Children.Select(visit).DefaultIfEmpty().Max());

    /// <summary>How many earlier steps must exist before a number can have a value, or a condition be false.</summary>
    public static int StepsNeeded(this Syntax syntax, bool isAsserted = true) =>
        isAsserted && syntax is BinarySyntax { Op: Op.Or } either
            ? Math.Max(either.Left.StepsNeeded(), either.Right.StepsNeeded())
            : syntax.Fold<int>(
                (node, visit) =>
                    node switch
                    {
                        BinarySyntax { Op: Op.And or Op.Or } => node.Children.Min(visit),
                        CallSyntax { Arguments: [var test, var yes, var no] } when node.IsCall("if") => Math.Max(
                            visit(test),
                            Math.Min(visit(yes), visit(no))
                        ),
                        _ => (node.IsCall("prev") ? 1 : 0) + node.Children.Select(visit).DefaultIfEmpty().Max(),
                    }
            );

    /// <summary>A recursion that visits a shared piece once.</summary>
    public static T Fold<T>(this Syntax syntax, Func<Syntax, Func<Syntax, T>, T> combine)
    {
        var done = new Dictionary<Syntax, T>(ReferenceEqualityComparer.Instance);
        T Visit(Syntax node) => done.TryGetValue(node, out var result) ? result : done[node] = combine(node, Visit);
        return Visit(syntax);
    }
}
