using System.Text.RegularExpressions;
using CgFunctional.Pure.Ground;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Formulas.Papers;

/// <summary>
/// Reads LaTeX, MATLAB and Unicode into the syntax of the plain language, with indices left to <see cref="Indexing"/>. It follows which
/// pieces are vectors, since that decides what bars, dots and primes mean.
/// </summary>
internal sealed partial class PaperParser(Source source, Func<string, bool> isKnown, Func<string, bool> isVector)
{
    private const int MostSecondThoughts = 8;
    private static readonly string[] Functions =
    [
        "exp",
        "log",
        "ln",
        "sqrt",
        "abs",
        "sin",
        "cos",
        "tan",
        "atan",
        "arctan",
        "tanh",
        "min",
        "max",
        "if",
        "dot",
        "norm",
        "prev",
        "sum",
        "least",
    ];
    private static readonly string[] DoubleBars = [@"\|", "‖", @"\Vert", @"\parallel", "||"];
    private static readonly string[] SingleBars = ["|", @"\vert", @"\mid"];

    private static readonly Relation[] Relations =
    [
        new(Op.LessOrEqual, IsReversed: false, ["<=", "≤", @"\le", @"\leq", @"\leqslant"]),
        new(Op.LessOrEqual, IsReversed: true, [">=", "≥", @"\ge", @"\geq", @"\geqslant"]),
        new(Op.NotEqual, IsReversed: false, ["!=", "≠", @"\ne", @"\neq"]),
        new(Op.Less, IsReversed: false, ["<", @"\lt"]),
        new(Op.Less, IsReversed: true, [">", @"\gt"]),
        new(Op.Equal, IsReversed: false, ["==", "="]),
    ];

    private readonly Scanner scanner = new(source);

    /// <summary>What closes the innermost bar, unless a bracket has opened since.</summary>
    private string[] closing = [];
    private int nesting;
    private int secondThoughts;

    private enum Shape
    {
        Number,
        Column,
        Row,
    }

    /// <summary>What stands between two factors.</summary>
    private enum Link
    {
        Slash,
        Dot,
        Times,
        Nothing,
    }

    public static bool IsFunction(string name) => Functions.Contains(name);

    /// <summary>The symbol before a leading '=', if there is one.</summary>
    public Syntax? Defined()
    {
        var symbol = Symbols.IsNext(scanner) ? Symbols.Read(scanner, _ => true) : null;
        if (symbol is not null && !scanner.Sees("==") && scanner.Take(":=", "=", @"\triangleq", @"\coloneqq"))
            return symbol;
        scanner.At = 0;
        return null;
    }

    public Syntax Formula()
    {
        var syntax = Disjunction().Syntax;
        return scanner.HasEnded ? syntax : throw scanner.Unexpected("an operator");
    }

    private Piece Disjunction() => Connected(Conjunction, Op.Or, OrWord());

    private Piece Conjunction() => Connected(Comparison, Op.And, AndWord());

    private Piece Connected(Func<Piece> operand, Op op, Regex word)
    {
        var left = operand();
        while (scanner.Take(word) is not null)
            left = Binary(left, op, operand());
        return left;
    }

    private Piece Comparison()
    {
        var left = Terms();
        Piece? chain = null;
        while (TakeRelation() is { } relation)
        {
            var (op, isReversed, _) = relation;
            var right = Terms();
            var link = new Piece(
                isReversed ? right.Syntax.Join(op, left.Syntax) with { IsReversed = true } : left.Syntax.Join(op, right.Syntax)
            );
            chain = chain is { } before ? Binary(before, Op.And, link) : link;
            left = right;
        }

        return chain ?? left;
    }

    /// <summary>Within angle brackets, a '>' closes them.</summary>
    private Relation? TakeRelation() =>
        closing is [">"] && scanner.Sees(">") ? null : Array.Find(Relations, relation => scanner.Take(relation.Spellings));

    private Piece Terms()
    {
        var left = Product();
        while (scanner.Sees("+", "-"))
        {
            var column = scanner.Column;
            var op = scanner.Sees("+") ? Op.Add : Op.Subtract;
            scanner.Expect("+", "-");
            left = Added(left, op, Product(), column);
        }

        return left;
    }

    /// <summary>x_{k+1} − x_k is the step s_k.</summary>
    private Piece Added(Piece left, Op op, Piece right, int column)
    {
        if (left.Shape != right.Shape)
        {
            throw scanner.Error(
                $"a vector and a number cannot be added. An index of several characters needs braces, as in g_{{k-1}}",
                column
            );
        }
        return
            (left.Syntax, op, right.Syntax) is (IndexedSyntax { Name: "x" } to, Op.Subtract, IndexedSyntax { Name: "x" } start)
            && to.Offset == start.Offset + 1
            ? new Piece(start with { Name = "s" }, Shape.Column)
            : Binary(left, op, right, left.Shape);
    }

    private Piece Product()
    {
        var left = Inner();
        Link? last = null;
        for (var column = scanner.Column; TakeLink() is { } link; column = scanner.Column)
        {
            if (link == Link.Nothing && last == Link.Slash)
                throw scanner.Error($"this could be above or below the line; add brackets");
            left = Multiplied(left, link, Inner(), column);
            last = link;
        }

        return left;
    }

    /// <summary>Null if no factor follows.</summary>
    private Link? TakeLink()
    {
        if (scanner.Take("/", @"\div"))
            return Link.Slash;
        if (scanner.Take("·", @"\cdot"))
            return Link.Dot;
        if (scanner.Take("*", @"\times", @"\ast"))
            return Link.Times;
        return StartsFactor() ? Link.Nothing : null;
    }

    private Piece Multiplied(Piece left, Link link, Piece right, int column) =>
        (left.Shape, link, right.Shape) switch
        {
            (_, Link.Slash, Shape.Number) => Binary(left, Op.Divide, right, left.Shape),
            (_, Link.Slash, _) => throw scanner.Error(
                $"one cannot divide by a vector; an inner product below the line needs brackets",
                column
            ),
            (_, _, Shape.Number) => Binary(left, Op.Multiply, right, left.Shape),
            (Shape.Number, _, _) => Binary(left, Op.Multiply, right, right.Shape),
            (Shape.Column, Link.Dot, Shape.Column) => Dot(left, right),
            _ => throw scanner.Error($"a product of two vectors needs a transpose, a dot or angle brackets", column),
        };

    /// <summary>A factor. A transposed vector takes in what follows, up to its partner; and u·v holds as tightly.</summary>
    private Piece Inner()
    {
        var left = Signed();
        while (left.Shape == Shape.Row && (scanner.Take("*", "·", @"\cdot") || StartsFactor()))
            left = WithPartner(left, Signed()) ?? throw scanner.Error($"both of these vectors are transposed");
        var from = scanner.At;
        if (left.Shape != Shape.Column || !scanner.Take("·", @"\cdot"))
            return left;
        return WithPartner(left, Signed()) ?? throw scanner.Error($"write an inner product of vectors in brackets here", from + 1);
    }

    /// <summary>A vector times a number or a column; null for a row.</summary>
    private Piece? WithPartner(Piece vector, Piece partner) =>
        partner.Shape switch
        {
            Shape.Number => Binary(vector, Op.Multiply, partner, vector.Shape),
            Shape.Column => Dot(vector, partner),
            _ => null,
        };

    private Piece Signed()
    {
        if (++nesting > Parser.MaxNesting / 2)
            throw scanner.Error($"nested too deeply; the limit on nesting is {Parser.MaxNesting / 2}");
        var isNegative = scanner.Take("-");
        var piece = isNegative || scanner.Take("+") ? Inner() : Scripted(Atom());
        nesting--;
        return isNegative ? piece with { Syntax = piece.Syntax.Negative() } : piece;
    }

    private Piece Scripted(Piece piece)
    {
        while (Script(piece) is { } next)
            piece = next;
        return piece;
    }

    /// <summary>The piece under the next transpose or power, if one follows.</summary>
    private Piece? Script(Piece piece)
    {
        if (piece.Shape != Shape.Number && scanner.Take(Transpose()) is not null)
            return piece with { Shape = piece.Shape == Shape.Row ? Shape.Column : Shape.Row };
        if (piece.Syntax.Depth > Parser.MaxDepth / 4)
            throw scanner.Error($"too many operations in a row; the limit is {Parser.MaxDepth / 4}");
        if (scanner.Take(PositivePart()) is not null)
            return new Piece(Call("max", piece.Syntax, Zero));
        if (scanner.Take(Superscripts()) is { } digits)
            return Raised(piece, Number(Lexer.Lowered(digits.Value)));
        return scanner.Take("^", "**") ? Raised(piece, Exponent()) : null;
    }

    private Piece Exponent()
    {
        if (scanner.Sees("{"))
            return Atom();
        return scanner.Take(Numeral()) is { } plain ? Number(plain.Value) : Signed();
    }

    /// <summary>‖v‖² is v·v, which needs no root.</summary>
    private Piece Raised(Piece root, Piece exponent)
    {
        if (root.Shape != Shape.Number)
            throw scanner.Error($"a vector has no powers; write its norm");
        return root.Syntax is CallSyntax { Name: "norm", Arguments: [var v] } && exponent.Syntax is NumberSyntax { Value: 2 }
            ? new Piece(Call("dot", v, v))
            : Binary(root, Op.Power, exponent);
    }

    private bool StartsFactor() =>
        !scanner.HasEnded
        && !scanner.Sees(closing)
        && !scanner.Sees(AndWord())
        && !scanner.Sees(OrWord())
        && !scanner.Sees(Prose())
        && (scanner.Sees(Opening()) || scanner.Sees(Numeral()) || Symbols.IsNext(scanner));

    private Piece Binary(Piece left, Op op, Piece right, Shape shape = Shape.Number) =>
        left.Syntax.Join(op, right.Syntax) is { Depth: <= Parser.MaxDepth / 4 } node
            ? new Piece(node, shape)
            : throw scanner.Error($"too many operations in a row; the limit is {Parser.MaxDepth / 4}");

    private static Piece Dot(Piece u, Piece v) => new(Call("dot", u.Syntax, v.Syntax));

    private readonly record struct Piece(Syntax Syntax, Shape Shape = Shape.Number);

    private sealed record Relation(Op Op, bool IsReversed, string[] Spellings);
}
