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

    public static bool IsFunction(string name) => Functions.Contains(name);

    /// <summary>The symbol before a leading '=', if there is one.</summary>
    public Syntax? Defined()
    {
        if (
            Symbols.IsNext(scanner)
            && Symbols.Read(scanner, _ => true) is var symbol
            && !scanner.Sees("==")
            && scanner.Take(":=", "=", @"\triangleq", @"\coloneqq")
        )
        {
            return symbol;
        }

        scanner.At = 0;
        return null;
    }

    public Syntax Formula() => Disjunction().Syntax is var syntax && scanner.HasEnded ? syntax : throw scanner.Unexpected("an operator");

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
        while (!(closing is [">"] && scanner.Sees(">")) && Relation() is var (op, isReversed))
        {
            var right = Terms();
            var link = new Piece(
                isReversed ? right.Syntax.Join(op, left.Syntax) with { IsReversed = true } : left.Syntax.Join(op, right.Syntax)
            );
            chain = chain is { } before ? Binary(before, Op.And, link) : link;
            left = right;
        }

        return chain ?? left;
    }

    private (Op, bool)? Relation() =>
        scanner.Take("<=", "≤", @"\le", @"\leq", @"\leqslant") ? (Op.LessOrEqual, false)
        : scanner.Take(">=", "≥", @"\ge", @"\geq", @"\geqslant") ? (Op.LessOrEqual, true)
        : scanner.Take("!=", "≠", @"\ne", @"\neq") ? (Op.NotEqual, false)
        : scanner.Take("<", @"\lt") ? (Op.Less, false)
        : scanner.Take(">", @"\gt") ? (Op.Less, true)
        : scanner.Take("==", "=") ? (Op.Equal, false)
        : null;

    private Piece Terms()
    {
        var left = Product();
        while (scanner.Sees("+", "-") && scanner.Column is var column)
        {
            var op =
                scanner.Take("+") ? Op.Add
                : scanner.Take("-") ? Op.Subtract
                : Op.Add;
            var right = Product();
            if (left.Shape != right.Shape)
            {
                throw scanner.Error(
                    $"a vector and a number cannot be added. An index of several characters needs braces, as in g_{{k-1}}",
                    column
                );
            }

            left =
                (op, left.Syntax, right.Syntax) is (Op.Subtract, IndexedSyntax { Name: "x" } to, IndexedSyntax { Name: "x" } start)
                && to.Offset == start.Offset + 1
                    ? new Piece(start with { Name = "s" }, Shape.Column)
                    : Binary(left, op, right, left.Shape);
        }

        return left;
    }

    private Piece Product()
    {
        var left = Inner();
        var isAfterSlash = false;
        for (var column = scanner.Column; ; column = scanner.Column)
        {
            var isSlash = scanner.Take("/", @"\div");
            var isDot = false;
            if (!isSlash && !(isDot = scanner.Take("·", @"\cdot")) && !scanner.Take("*", @"\times", @"\ast"))
            {
                if (!StartsFactor())
                    return left;
                if (isAfterSlash)
                    throw scanner.Error($"this could be above or below the line; add brackets");
            }

            var right = Inner();
            if (right.Shape != Shape.Number && (isSlash || left.Shape != Shape.Number))
            {
                left =
                    isDot && (left.Shape, right.Shape) is (Shape.Column, Shape.Column)
                        ? Dot(left, right)
                        : throw scanner.Error(
                            $"{(isSlash ? "one cannot divide by a vector; an inner product below the line needs brackets" : "a product of two vectors needs a transpose, a dot or angle brackets")}",
                            column
                        );
            }
            else
            {
                left = Binary(left, isSlash ? Op.Divide : Op.Multiply, right, left.Shape == Shape.Number ? right.Shape : left.Shape);
            }

            isAfterSlash = isSlash;
        }
    }

    /// <summary>A factor. A transposed vector takes in what follows, up to its partner; and u·v holds as tightly.</summary>
    private Piece Inner()
    {
        var left = Signed();
        while (left.Shape == Shape.Row && (scanner.Take("*", "·", @"\cdot") || StartsFactor()))
        {
            var right = Signed();
            left =
                right.Shape == Shape.Number ? Binary(left, Op.Multiply, right, Shape.Row)
                : right.Shape == Shape.Column ? Dot(left, right)
                : throw scanner.Error($"both of these vectors are transposed");
        }

        var from = scanner.At;
        if (left.Shape == Shape.Column && scanner.Take("·", @"\cdot"))
        {
            var partner = Signed();
            return partner.Shape == Shape.Column
                ? Dot(left, partner)
                : Binary(
                    left,
                    Op.Multiply,
                    partner.Shape == Shape.Number
                        ? partner
                        : throw scanner.Error($"write an inner product of vectors in brackets here", from + 1),
                    Shape.Column
                );
        }

        return left;
    }

    private Piece Signed()
    {
        if (++nesting > Parser.MaxNesting / 2)
            throw scanner.Error($"nested too deeply; the limit on nesting is {Parser.MaxNesting / 2}");
        var result = scanner.Take("-")
            ? Inner() is var negated
                ? negated with
                {
                    Syntax = negated.Syntax.Negative(),
                }
                : default
            : scanner.Take("+")
                ? Inner()
                : Scripted(Atom());
        nesting--;
        return result;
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
            return Raised(piece, Number(string.Concat(digits.Value.Select(c => (char)('0' + "⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(c))))));
        if (!scanner.Take("^", "**"))
            return null;
        var exponent =
            scanner.Sees("{") ? Atom()
            : scanner.Take(Numeral()) is { } plain ? Number(plain.Value)
            : Signed();
        return Raised(piece, exponent);
    }

    private Piece Raised(Piece root, Piece exponent) =>
        root.Shape != Shape.Number ? throw scanner.Error($"a vector has no powers; write its norm")
        : root.Syntax is CallSyntax { Name: "norm", Arguments: [var v] } && exponent.Syntax is NumberSyntax { Value: 2 }
            ? new Piece(Call("dot", v, v))
        : Binary(root, Op.Power, exponent);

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
}
