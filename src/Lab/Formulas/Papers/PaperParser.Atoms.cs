using System.Globalization;
using CgFunctional.Pure.Ground;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Formulas.Papers;

// What stands alone between operators: numbers, symbols, and whatever brackets, bars and commands enclose.
internal sealed partial class PaperParser
{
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
            var above = Argument();
            var below = Argument();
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
            : new Piece(symbol, (name == "x" && symbol is IndexedSyntax) || isVector(name) ? Shape.Column : Shape.Number);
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

    private Piece Enclosed(string[] bars, Func<Piece> read, params string[] closers)
    {
        var outer = closing;
        closing = bars;
        var inner = read();
        scanner.Expect(closers);
        closing = outer;
        return inner;
    }

    private Piece Number(string digits) =>
        double.Parse(digits, CultureInfo.InvariantCulture) is var value && double.IsFinite(value)
            ? new Piece(new NumberSyntax(scanner.At, value) { Digits = digits })
            : throw scanner.Error($"the number {Names.Shorten(digits)} is too large");
}
