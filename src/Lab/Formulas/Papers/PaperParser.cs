using System.Globalization;
using System.Text.RegularExpressions;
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
    private static readonly string[] DoubleBars = [@"\|", "‖", @"\Vert", @"\parallel", "||"],
        SingleBars = ["|", @"\vert", @"\mid"];

    private readonly Scanner scanner = new(source);

    /// <summary>What closes the innermost bar, unless a bracket has opened since.</summary>
    private string[] closing = [];
    private int nesting,
        secondThoughts;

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
            (chain, left) = (chain is { } before ? Binary(before, Op.And, link) : link, right);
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
        var (left, isAfterSlash) = (Inner(), false);
        for (var column = scanner.Column; ; column = scanner.Column)
        {
            var (isSlash, isDot) = (scanner.Take("/", @"\div"), false);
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

    private Piece Atom()
    {
        var column = scanner.Column;
        if (scanner.Take(Numeral()) is { } numeral)
            return scanner.Sees(Numeral()) ? throw scanner.Unexpected("an operator between two numbers") : Number(numeral.Value);
        foreach (var (open, close) in (ReadOnlySpan<(string, string)>)[("(", ")"), ("[", "]"), ("{", "}"), (@"\{", @"\}")])
        {
            if (scanner.Take(open))
                return Enclosed([], Disjunction, close);
        }

        if (scanner.Take(@"\frac", @"\dfrac", @"\tfrac", @"\cfrac"))
        {
            var (above, below) = (Argument(), Argument());
            return below.Shape == Shape.Number
                ? Binary(above, Op.Divide, below, above.Shape)
                : throw scanner.Error($"one cannot divide by a vector", column);
        }

        if (scanner.Take(@"\sqrt", "√"))
            return scanner.Sees("[") ? throw scanner.Error($"write other roots as powers") : new Piece(Call("sqrt", Argument().Syntax));
        if (scanner.Take(@"\norm", @"\abs"))
            return Length(Argument());
        if (scanner.Take(@"\lVert"))
            return Length(Enclosed([], Terms, @"\rVert"));
        if (scanner.Take(@"\lvert"))
            return Length(Enclosed([], Terms, @"\rvert"));
        if (scanner.Sees("||") && TwoBars() is { } paired)
            return paired;
        if (!scanner.Sees("||") && scanner.Take(DoubleBars))
            return Length(Enclosed(DoubleBars, Terms, DoubleBars));
        if (scanner.Take(SingleBars))
            return Length(Enclosed(SingleBars, Terms, SingleBars));
        if (scanner.Take(@"\langle", "⟨", "<"))
            return Dot(Enclosed([], Terms, ","), Enclosed([">"], Terms, @"\rangle", "⟩", ">"));
        if (scanner.Take(@"\begin{cases}", @"\begin{dcases}"))
            return Enclosed([], Cases, @"\end{cases}", @"\end{dcases}");
        var isGradient = scanner.Take(@"\nabla", "∇");
        var symbol = Symbols.Read(scanner, isKnown);
        var name = symbol is IndexedSyntax indexed ? indexed.Name : ((NameSyntax)symbol).Name;
        if (isGradient && name != "f")
            throw scanner.Error($"the only gradient is that of f", column);
        if (symbol is NameSyntax && name is "f" or "g" && scanner.Take(AtPoint()) is { } point)
        {
            symbol = new IndexedSyntax(
                column,
                name,
                int.Parse(
                    point.Groups["by"].Value is { Length: > 0 } by ? by.Replace(" ", "", StringComparison.Ordinal) : "0",
                    CultureInfo.InvariantCulture
                ) + (point.Groups["step"].Success ? 1 : 0)
            );
        }

        if (isGradient)
            return new Piece(symbol is IndexedSyntax at ? at with { Name = "g" } : Name("g"), Shape.Column);
        return symbol is NameSyntax && IsFunction(name)
            ? Function(column, name)
            : new Piece(symbol, name == "x" && symbol is IndexedSyntax || isVector(name) ? Shape.Column : Shape.Number);
    }

    /// <summary>Two bars open a norm, unless nothing closes it; then they open two absolute values.</summary>
    private Piece? TwoBars()
    {
        var before = (scanner.At, closing, nesting);
        try
        {
            scanner.Expect("||");
            return Length(Enclosed(DoubleBars, Terms, DoubleBars));
        }
        catch (InputException) when (secondThoughts++ < MostSecondThoughts)
        {
            (scanner.At, closing, nesting) = before;
            return null;
        }
    }

    private Piece Argument() =>
        scanner.Take(Digit()) is { } digit ? Number(digit.Value)
        : scanner.Sees(@"\") && !scanner.Sees(Opening()) ? Atom()
        : scanner.Take("{") ? Enclosed([], Disjunction, "}")
        : Signed();

    private Piece Length(Piece inner)
    {
        scanner.Take(TwoNorm(), mayFollowSpace: false);
        return new Piece(Call(inner.Shape == Shape.Number ? "abs" : "norm", inner.Syntax));
    }

    private Piece Function(int column, string name)
    {
        var close =
            scanner.Take("(") ? ")"
            : scanner.Take(@"\{") ? @"\}"
            : scanner.Take("[") ? "]"
            : scanner.Take("{") ? "}"
            : throw scanner.Unexpected($"a bracket after {name}");
        if (close == "}" && scanner.Sees(@"\{", "(") && name is "min" or "max")
            return Enclosed([], () => Function(column, name), "}");
        List<Piece> arguments = [];
        Enclosed(
            [],
            () =>
            {
                do arguments.Add(Disjunction());
                while (scanner.Take(","));
                return default;
            },
            close
        );
        var call = new CallSyntax(column, name == "arctan" ? "atan" : name, [.. arguments.Select(argument => argument.Syntax)]);
        return new Piece(call, name is "if" or "prev" ? arguments[^1].Shape : Shape.Number);
    }

    /// <summary>
    /// Rows of a value and its condition. A row for the start of the run is left out, since every method starts along −g.
    /// </summary>
    private Piece Cases()
    {
        var hadStart = scanner.Take(StartRow()) is not null;
        var value = Disjunction();
        scanner.Take(Separator());
        if (hadStart && scanner.Take(LaterSteps()) is not null || scanner.Take(Otherwise()) is not null)
        {
            scanner.Take(RowEnd());
            return value;
        }

        var test = Disjunction();
        scanner.Take(RowEnd());
        if (scanner.Sees(@"\end{cases}", @"\end{dcases}"))
        {
            return value with
            {
                Syntax = Call("if", test.Syntax, value.Syntax, value.Syntax.Join(Op.Divide, Zero).Join(Op.Multiply, Zero)),
            };
        }

        if (++nesting > Parser.MaxNesting / 2)
            throw scanner.Error($"there are too many cases");
        return value with { Syntax = Call("if", test.Syntax, value.Syntax, Cases().Syntax) };
    }

    private Piece Enclosed(string[] bars, Func<Piece> read, params string[] closers)
    {
        (var outer, closing) = (closing, bars);
        var inner = read();
        scanner.Expect(closers);
        closing = outer;
        return inner;
    }

    private Piece Number(string digits) =>
        double.Parse(digits, CultureInfo.InvariantCulture) is var value && double.IsFinite(value)
            ? new Piece(new NumberSyntax(scanner.At, value) { Digits = digits })
            : throw scanner.Error($"the number {Names.Shorten(digits)} is too large");

    private Piece Binary(Piece left, Op op, Piece right, Shape shape = Shape.Number) =>
        left.Syntax.Join(op, right.Syntax) is { Depth: <= Parser.MaxDepth / 4 } node
            ? new Piece(node, shape)
            : throw scanner.Error($"too many operations in a row; the limit is {Parser.MaxDepth / 4}");

    private static Piece Dot(Piece u, Piece v) => new(Call("dot", u.Syntax, v.Syntax));

    private readonly record struct Piece(Syntax Syntax, Shape Shape = Shape.Number);
}
