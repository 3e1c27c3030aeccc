namespace CgFunctional.Lab.Formulas.Printing;

internal sealed class PlainNotation : Notation
{
    // The plus of prp+ would be read as an operator before a sign or a word.
    protected override Binding BindingOf(Syntax syntax) => syntax is NameSyntax { Name: [.., '+'] } ? Binding.Or : base.BindingOf(syntax);

    protected override string Number(string digits) => digits;

    protected override string Name(string name) => name;

    protected override string Negation(string operand) => $"-{operand}";

    protected override string Infix(string left, string sign, string right) => $"{left} {sign} {right}";

    protected override string Product(Syntax left, Syntax right) => $"{Within(left, Binding.Product)}*{Within(right, Binding.Sign)}";

    protected override string Quotient(Syntax above, Syntax below) => $"{Within(above, Binding.Product)}/{Within(below, Binding.Sign)}";

    protected override string Power(Syntax root, Syntax exponent) => $"{Within(root, Binding.Atom)}^{Within(exponent, Binding.Sign)}";

    protected override string Call(CallSyntax call) =>
        $"{call.Name}({string.Join(call.IsCall("dot") && call.Arguments.All(a => a is NameSyntax) ? "," : ", ", call.Arguments.Select(Write))})";
}
