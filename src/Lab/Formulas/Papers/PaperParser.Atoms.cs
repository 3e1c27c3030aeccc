using System.Globalization;
using System.Text.RegularExpressions;
using CgFunctional.Pure.Ground;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Formulas.Papers;

// What stands alone between operators: numbers, symbols, and whatever brackets, bars and commands enclose.
internal sealed partial class PaperParser
{
    private Piece Atom() => Literal() ?? Bracketed() ?? Command() ?? Barred() ?? Symbol();

    private Piece? Literal()
    {
        if (scanner.Take(Numeral()) is not { } numeral)
            return null;
        return scanner.Sees(Numeral()) ? throw scanner.Unexpected("an operator between two numbers") : Number(numeral.Value);
    }

    private Piece? Bracketed() => OpenBracket() is { } close ? Enclosed([], Disjunction, close) : null;

    /// <summary>Takes an opening bracket, and gives the one that closes it.</summary>
    private string? OpenBracket()
    {
        foreach (var (open, close) in (ReadOnlySpan<(string, string)>)[("(", ")"), ("[", "]"), ("{", "}"), (@"\{", @"\}")])
        {
            if (scanner.Take(open))
                return close;
        }

        return null;
    }

    private Piece? Command()
    {
        var column = scanner.Column;
        if (scanner.Take(@"\frac", @"\dfrac", @"\tfrac", @"\cfrac"))
            return Fraction(column);
        if (scanner.Take(@"\sqrt", "√"))
            return scanner.Sees("[") ? throw scanner.Error($"write other roots as powers") : new Piece(Call("sqrt", Argument().Syntax));
        if (scanner.Take(@"\norm", @"\abs"))
            return Length(Argument());
        if (scanner.Take(@"\begin{cases}", @"\begin{dcases}"))
            return Enclosed([], Cases, @"\end{cases}", @"\end{dcases}");
        return null;
    }

    private Piece Fraction(int column)
    {
        var above = Argument();
        var below = Argument();
        return below.Shape == Shape.Number
            ? Binary(above, Op.Divide, below, above.Shape)
            : throw scanner.Error($"one cannot divide by a vector", column);
    }

    /// <summary>A norm, an absolute value, or an inner product in angle brackets.</summary>
    private Piece? Barred()
    {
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
        return null;
    }

    private Piece Symbol()
    {
        var column = scanner.Column;
        var isGradient = scanner.Take(@"\nabla", "∇");
        var symbol = Symbols.Read(scanner, isKnown);
        var name = symbol is IndexedSyntax indexed ? indexed.Name : ((NameSyntax)symbol).Name;
        if (isGradient && name != "f")
            throw scanner.Error($"the only gradient is that of f", column);
        if (symbol is NameSyntax && name is "f" or "g" && scanner.Take(AtPoint()) is { } point)
            symbol = new IndexedSyntax(column, name, OffsetOf(point));
        return symbol switch
        {
            IndexedSyntax at when isGradient => new Piece(at with { Name = "g" }, Shape.Column),
            _ when isGradient => new Piece(Name("g"), Shape.Column),
            NameSyntax when IsFunction(name) => Function(column, name),
            IndexedSyntax { Name: "x" } => new Piece(symbol, Shape.Column),
            _ => new Piece(symbol, isVector(name) ? Shape.Column : Shape.Number),
        };
    }

    /// <summary>The index, less k, of the point that f or g is taken at.</summary>
    private static int OffsetOf(Match point)
    {
        var shift = point.Groups["by"].Value.Replace(" ", "", StringComparison.Ordinal);
        var offset = shift.Length == 0 ? 0 : int.Parse(shift, CultureInfo.InvariantCulture);
        return point.Groups["step"].Success ? offset + 1 : offset;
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

    /// <summary>Of a LaTeX command: one digit, one command, a group in braces, or else one factor.</summary>
    private Piece Argument()
    {
        if (scanner.Take(Digit()) is { } digit)
            return Number(digit.Value);
        if (scanner.Sees(@"\") && !scanner.Sees(Opening()))
            return Atom();
        return scanner.Take("{") ? Enclosed([], Disjunction, "}") : Signed();
    }

    private Piece Length(Piece inner)
    {
        scanner.Take(TwoNorm(), mayFollowSpace: false);
        return new Piece(Call(inner.Shape == Shape.Number ? "abs" : "norm", inner.Syntax));
    }

    private Piece Function(int column, string name)
    {
        var close = OpenBracket() ?? throw scanner.Unexpected($"a bracket after {name}");

        // In \max{\{a, b\}} the outer braces only group.
        if (close == "}" && scanner.Sees(@"\{", "(") && name is "min" or "max")
            return Enclosed([], () => Function(column, name), "}");
        var arguments = Enclosed([], Arguments, close);
        var call = new CallSyntax(column, name == "arctan" ? "atan" : name, [.. arguments.Select(argument => argument.Syntax)]);
        return new Piece(call, name is "if" or "prev" ? arguments[^1].Shape : Shape.Number);
    }

    private List<Piece> Arguments()
    {
        List<Piece> arguments = [Disjunction()];
        while (scanner.Take(","))
            arguments.Add(Disjunction());
        return arguments;
    }

    /// <summary>
    /// Rows of a value and its condition. A row for the start of the run is left out, since every method starts along −g.
    /// </summary>
    private Piece Cases()
    {
        var hadStart = scanner.Take(StartRow()) is not null;
        var value = Disjunction();
        scanner.Take(Separator());
        if ((hadStart && scanner.Take(LaterSteps()) is not null) || scanner.Take(Otherwise()) is not null)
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

    private T Enclosed<T>(string[] bars, Func<T> read, params string[] closers)
    {
        var outer = closing;
        closing = bars;
        var inner = read();
        scanner.Expect(closers);
        closing = outer;
        return inner;
    }

    private Piece Number(string digits)
    {
        var value = double.Parse(digits, CultureInfo.InvariantCulture);
        if (!double.IsFinite(value))
            throw scanner.Error($"the number {Names.Shorten(digits)} is too large");
        return new Piece(new NumberSyntax(scanner.At, value) { Digits = digits });
    }
}
