using System.Collections.Immutable;
using CgFunctional.Lab.Text;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas.Printing;

/// <summary>A paper's symbols on one line of a terminal.</summary>
internal sealed class UnicodeNotation : PaperNotation
{
    protected override bool ShowsIndices => false;

    protected override string Number(string digits) => digits;

    protected override string Negation(string operand) => $"−{operand}";

    protected override string Infix(string left, string sign, string right) =>
        $"{left} {sign switch { "-" => "−", "<=" => "≤", ">=" => "≥", "==" => "=", "!=" => "≠", _ => sign }} {right}";

    protected override string Quotient(Syntax above, Syntax below) => $"{Leading(above)}/{Within(below, Binding.Power)}";

    protected override string Symbol(string letter, string below, string above = "") =>
        above.Length > 0 ? above : (Greek.LetterOf(letter)?.ToString() ?? letter) + string.Concat(below.Select(c => (char)(c - '0' + '₀')));

    protected override string Product(Syntax left, Syntax right) =>
        (left is NegationSyntax negation ? negation.Operand : left) is BinarySyntax { Op: Op.Divide }
            ? Juxtapose(Write(left), Within(right, Binding.Sign), needsSign: true)
            : base.Product(left, right);

    protected override string Juxtapose(string left, string right, bool needsSign) => $"{left}{(needsSign ? " × " : " ")}{right}";

    protected override string Superscript(string root, Syntax exponent) =>
        exponent is NumberSyntax number && number.Digits.All(char.IsAsciiDigit)
            ? root + string.Concat(number.Digits.Select(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']))
            : $"{root}^{Within(exponent, Binding.Atom)}";

    protected override string Transposed(string left, string right) => $"{left}ᵀ{right}";

    protected override string Fence(string open, string inner, string close) => open + inner + close;

    protected override string Root(Syntax radicand) => $"√{Bracket(Write(radicand))}";

    protected override string OverSteps(string operation, Syntax term) => (operation == "sum" ? "Σ" : "least") + Bracket(Write(term));

    protected override string Cases(Syntax test, Syntax yes, Syntax no) => Function("if", [test, yes, no]);

    protected override string Function(string name, ImmutableArray<Syntax> arguments) =>
        name + Bracket(string.Join(", ", arguments.Select(Write)));
}
