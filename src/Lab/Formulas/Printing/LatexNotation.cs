using System.Collections.Immutable;
using CgFunctional.Lab.Text;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas.Printing;

/// <summary>Maths for amsmath. Brackets keep one size, so that TeX can break a long line inside them.</summary>
internal sealed class LatexNotation : PaperNotation
{
    protected override Binding BindingOf(Syntax syntax) => syntax is BinarySyntax { Op: Op.Divide } ? Binding.Sign : base.BindingOf(syntax);

    protected override string Bracket(string inner) =>
        inner.Contains(@"\frac", StringComparison.Ordinal) ? $@"\Bigl({inner}\Bigr)" : $"({inner})";

    protected override string Number(string digits) =>
        digits.ToLowerInvariant().Split('e') is [var mantissa, var exponent]
            ? $"{(mantissa == "1" ? "" : $@"{mantissa} \times ")}10^{{{(exponent[0] == '-' ? "-" : "")}{exponent.TrimStart('+', '-').TrimStart('0').PadLeft(1, '0')}}}"
            : digits;

    protected override string Negation(string operand) => $"-{operand}";

    protected override string Infix(string left, string sign, string right) =>
        $"{left} {sign switch { "<=" => @"\le", ">=" => @"\ge", "==" => "=", "!=" => @"\ne", "and" or "or" => $@"\allowbreak\text{{ {sign} }}", _ => sign }} {right}";

    protected override string Quotient(Syntax above, Syntax below) =>
        above is NegationSyntax negation ? Negation(Quotient(negation.Operand, below)) : $@"\frac{{{Write(above)}}}{{{Write(below)}}}";

    protected override string Symbol(string letter, string below, string above = "") =>
        (
            Greek.LetterOf(letter) is not null ? $@"\{letter}"
            : letter is [var one] && char.IsAsciiLetter(one) ? letter
            : Word(letter)
        )
        + (below.Length == 0 ? "" : $"_{{{(below == "min" ? @"\min" : below)}}}")
        + (above.Length == 0 ? "" : $"^{{{Word(above)}}}");

    protected override string Juxtapose(string left, string right, bool needsSign) =>
        $@"{left}{(needsSign ? @" \times " : right[0] == '(' ? @"\allowbreak " : @"\,")}{right}";

    // A second superscript on one symbol is an error.
    protected override string Superscript(string root, Syntax exponent) =>
        $"{(root.EndsWith("}}", StringComparison.Ordinal) ? Bracket(root) : root)}^{{{Write(exponent)}}}";

    protected override string Transposed(string left, string right) => $@"{left}^{{\top}} {right}";

    protected override string Fence(string open, string inner, string close) =>
        open == "‖" ? $@"\lVert {inner} \rVert" : $@"\lvert {inner} \rvert";

    protected override string Root(Syntax radicand) => $@"\sqrt{{{Write(radicand)}}}";

    protected override string OverSteps(string operation, Syntax term) =>
        $@"\{operation}_{{j \le k}} {Within(term, Binding.Product).Replace("_{k", "_{j", StringComparison.Ordinal)}";

    protected override string Cases(Syntax test, Syntax yes, Syntax no) =>
        $@"\begin{{cases}} {Write(yes)} & \text{{if }} {Write(test)} \\ {Write(no)} & \text{{otherwise}} \end{{cases}}";

    protected override string Function(string name, ImmutableArray<Syntax> arguments)
    {
        var inner = string.Join(@",\allowbreak ", arguments.Select(Write));
        var size = inner.Contains(@"\frac", StringComparison.Ordinal) ? @"\Big" : @"\big";
        return name switch
        {
            "min" or "max" => $@"\{name}{size}l\{{{inner}{size}r\}}",
            "atan" => $@"\arctan{Bracket(inner)}",
            "prev" => $@"\operatorname{{prev}}{Bracket(inner)}",
            _ => $@"\{name}{Bracket(inner)}",
        };
    }

    private static string Word(string text) => $@"\text{{{LatexText.Escape(text)}}}";
}
