using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Proofs.Logic;

/// <summary>
/// Rewrites a formula, without changing its value, so that each inner product is of two plain vectors. Unlike a <see cref="Reading"/>, it
/// keeps y, beta and dnew whole, since it is their sizes that matter.
/// </summary>
internal sealed class NormalForm(Theorem theorem, Action spend)
{
    private static readonly string[] Vectors = ["g", "g0", "dnew", "d", "y", "s"];
    private readonly Reading reading = new(theorem);

    public Syntax Of(Syntax syntax) =>
        syntax.Rewrite(node =>
        {
            spend();
            return node switch
            {
                _ when node.IsCall("prev") || node.IsCall("sum") || node.IsCall("least") || node.IsName("y") || IsDefined(node) => node,
                BinarySyntax { Op: Op.Subtract } b when b.Left.IsName("g") && b.Right.IsName("g0") => Name("y"),
                NameSyntax name when reading.Definition(name) is { } meaning => Of(meaning),
                CallSyntax { Arguments: [var u, var v] } when node.IsCall("dot") => Linear(Of(u), a => Linear(Of(v), b => Inner(a, b))),
                CallSyntax { Arguments: [var u] } when node.IsCall("norm") => Length(Of(u)),
                CallSyntax { Arguments: [var a, var b, _, ..] } call when node.IsCall("min") || node.IsCall("max") => Of(
                    Call(call.Name, [Call(call.Name, a, b), .. call.Arguments[2..]])
                ),
                _ => null,
            };
        });

    /// <summary>The rule's formula for beta or dnew; null for anything else.</summary>
    public Syntax? Meaning(Syntax syntax) =>
        IsDefined(syntax) && reading.Definition((NameSyntax)syntax) is { } meaning ? Of(meaning) : null;

    /// <summary>The rule's direction as Remainder + Coefficient·d.</summary>
    public (Syntax Coefficient, Syntax Remainder) AlongD()
    {
        var direction = Meaning(Name("dnew")) ?? Name("dnew");
        return (Linear(direction, v => v.IsName("d") ? One : Zero), Linear(direction, v => v.IsName("d") ? Zero : v));
    }

    public static Syntax Length(Syntax vector) =>
        vector switch
        {
            NumberSyntax => Zero,
            NegationSyntax negation => Length(negation.Operand),
            BinarySyntax { Op: Op.Multiply } b when IsVector(b.Right) => Call("abs", b.Left).Join(Op.Multiply, Length(b.Right)),
            BinarySyntax { Op: Op.Multiply or Op.Divide } b => Length(b.Left).Join(b.Op, Call("abs", b.Right)),
            BinarySyntax { Op: Op.Add or Op.Subtract } => Call("norm", vector),
            CallSyntax { Arguments: [var test, var yes, var no] } => Call("if", test, Length(yes), Length(no)),
            _ => Call("norm", vector),
        };

    private static bool IsDefined(Syntax syntax) => syntax.IsName("beta") || syntax.IsName("dnew");

    public static bool IsVector(Syntax syntax) =>
        syntax is NameSyntax ? Array.Exists(Vectors, syntax.IsName)
        : syntax is CallSyntax ? (syntax.IsCall("if") || syntax.IsCall("prev")) && syntax.Children.TakeLast(2).Any(IsVector)
        : syntax.Children.Any(IsVector);

    private static Syntax Inner(Syntax a, Syntax b) =>
        Magnitude.Key(a) == Magnitude.Key(b) ? Call("norm", a).Join(Op.Power, new NumberSyntax(0, 2))
        : Array.FindIndex(Vectors, a.IsName) <= Array.FindIndex(Vectors, b.IsName) ? Call("dot", a, b)
        : Call("dot", b, a);

    /// <summary>The image of a vector under the linear map that has these values at plain ones. Zero stands for none.</summary>
    private Syntax Linear(Syntax vector, Func<Syntax, Syntax> map)
    {
        spend();
        Syntax Scaled(Syntax part, Func<Syntax, Syntax> scale)
        {
            var image = Linear(part, map);
            return image == Zero ? Zero : scale(image);
        }

        return vector switch
        {
            NegationSyntax negation => Scaled(negation.Operand, Negative),
            BinarySyntax { Op: Op.Add or Op.Subtract } b => (Linear(b.Left, map), Linear(b.Right, map)) switch
            {
                var (left, right) when right == Zero => left,
                var (left, right) when left == Zero => b.Op == Op.Add ? right : right.Negative(),
                var (left, right) => left.Join(b.Op, right),
            },
            BinarySyntax { Op: Op.Multiply } b when IsVector(b.Right) => Scaled(b.Right, v => v == One ? b.Left : b.Left.Join(b.Op, v)),
            BinarySyntax b => Scaled(b.Left, v => v.Join(b.Op, b.Right)),
            CallSyntax { Arguments: [var test, var yes, var no] } => Call("if", test, Linear(yes, map), Linear(no, map)),
            _ => map(vector),
        };

        static Syntax Negative(Syntax syntax) => syntax.Negative();
    }
}
