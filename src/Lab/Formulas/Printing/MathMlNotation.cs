using System.Collections.Immutable;
using System.Net;
using System.Xml.Linq;
using CgFunctional.Lab.Text;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas.Printing;

/// <summary>MathML Core, which browsers typeset without a script. Each piece is one element.</summary>
internal sealed class MathMlNotation : PaperNotation
{
    /// <summary>The formula cut before each of its outermost operators.</summary>
    public static IEnumerable<string> Pieces(Syntax formula)
    {
        static IEnumerable<XElement> Flatten(XElement element) =>
            element.Name == "mrow" && !element.Elements().Any(child => child.Attribute("stretchy")?.Value == "true")
                ? element.Elements().SelectMany(Flatten)
                : [element];
        List<string> pieces = [""];
        foreach (var element in Flatten(XElement.Parse(MathMl.Write(formula))))
        {
            var isBreak = element is { Name.LocalName: "mo", HasAttributes: false, PreviousNode: not null };
            if (isBreak)
                pieces.Add("");
            if (element.Name == "mo" && !element.HasAttributes)
                element.SetAttributeValue("form", isBreak ? "infix" : "prefix");
            pieces[^1] += element.ToString(SaveOptions.DisableFormatting);
        }

        return pieces;
    }

    protected override Binding BindingOf(Syntax syntax) => syntax is BinarySyntax { Op: Op.Divide } ? Binding.Sign : base.BindingOf(syntax);

    protected override string Bracket(string inner) => Fence("(", inner, ")");

    protected override string Number(string digits) => $"<mn>{digits}</mn>";

    protected override string Negation(string operand) => Row(Operator("−"), operand);

    protected override string Infix(string left, string sign, string right) =>
        Row(
            left,
            sign is "and" or "or"
                ? Text(sign)
                : Operator(
                    sign switch
                    {
                        "-" => "−",
                        "<=" => "≤",
                        ">=" => "≥",
                        "==" => "=",
                        "!=" => "≠",
                        _ => sign,
                    }
                ),
            right
        );

    protected override string Quotient(Syntax above, Syntax below) =>
        above is NegationSyntax negation ? Negation(Quotient(negation.Operand, below)) : $"<mfrac>{Write(above)}{Write(below)}</mfrac>";

    protected override string Symbol(string letter, string below, string above = "")
    {
        var symbol = Identifier(Greek.LetterOf(letter)?.ToString() ?? letter);
        var index =
            below.Split('-') is [var k, var lag] ? Row(Identifier(k), Operator("−"), Number(lag))
            : below.All(char.IsAsciiDigit) ? Number(below)
            : Identifier(below);
        return above.Length > 0 ? $"<msubsup>{symbol}{index}{Identifier(above)}</msubsup>"
            : below.Length > 0 ? $"<msub>{symbol}{index}</msub>"
            : symbol;
    }

    protected override string Juxtapose(string left, string right, bool needsSign) =>
        Row(left, needsSign ? Operator("×") : "<mspace width=\"0.17em\"/>", right);

    protected override string Superscript(string root, Syntax exponent) => $"<msup>{root}{Write(exponent)}</msup>";

    protected override string Transposed(string left, string right) =>
        Row(
            left.StartsWith("<msub>", StringComparison.Ordinal)
                ? $"<msubsup>{left["<msub>".Length..^"</msub>".Length]}<mtext>T</mtext></msubsup>"
                : $"<msup>{left}<mtext>T</mtext></msup>",
            right
        );

    protected override string Fence(string open, string inner, string close)
    {
        string Edge(string sign) =>
            $"<mo lspace=\"0\" rspace=\"0\" stretchy=\"{(inner.Contains("<mfrac>", StringComparison.Ordinal) ? "true" : "false")}\">{sign}</mo>";
        return Row(Edge(open), inner, Edge(close));
    }

    protected override string Root(Syntax radicand) => $"<msqrt>{Write(radicand)}</msqrt>";

    protected override string OverSteps(string operation, Syntax term) =>
        Row(
            $"<munder>{Operator(operation == "sum" ? "∑" : operation)}{Row(Identifier("j"), Operator("≤"), Identifier("k"))}</munder>",
            Within(term, Binding.Product).Replace(Identifier("k"), Identifier("j"), StringComparison.Ordinal)
        );

    protected override string Cases(Syntax test, Syntax yes, Syntax no) =>
        Row(
            Operator("{"),
            $"<mtable><mtr><mtd>{Write(yes)}</mtd><mtd>{Text("if")}{Write(test)}</mtd></mtr>"
                + $"<mtr><mtd>{Write(no)}</mtd><mtd>{Text("otherwise")}</mtd></mtr></mtable>"
        );

    protected override string Function(string name, ImmutableArray<Syntax> arguments) =>
        Row(Identifier(name), Bracket(string.Join(Operator(","), arguments.Select(Write))));

    private static string Row(params string[] parts) => $"<mrow>{string.Concat(parts)}</mrow>";

    private static string Operator(string sign) => $"<mo>{WebUtility.HtmlEncode(sign)}</mo>";

    private static string Identifier(string name) => $"<mi>{WebUtility.HtmlEncode(name)}</mi>";

    private static string Text(string word) => $"<mtext>&#160;{word}&#160;</mtext>";

    /// <summary>
    /// MathML does not break lines, so a long sum or comparison is set as several pieces, between which a line can break.
    /// </summary>
    public static string Markup(Syntax formula)
    {
        static string Piece(string inner) => $"<math displaystyle=\"true\">{inner}</math>";
        return string.Join("<wbr>", Pieces(formula).Select(Piece));
    }
}
