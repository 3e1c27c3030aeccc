using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas.Printing;

/// <summary>Writes syntax with the fewest brackets that keep its shape. Subclasses choose the symbols.</summary>
internal abstract class Notation
{
    /// <summary>How tightly a piece holds together, loosest first.</summary>
    protected enum Binding
    {
        Or,
        And,
        Comparison,
        Sum,
        Product,
        Sign,
        Power,
        Atom,
    }

    /// <summary>The formula language itself: parsing gives the same syntax back.</summary>
    public static Notation Plain { get; } = new PlainNotation();

    public static Notation Unicode { get; } = new UnicodeNotation();

    public static Notation Latex { get; } = new LatexNotation();

    public static Notation MathMl { get; } = new MathMlNotation();

    public string Write(string formula) => Write(Parser.Parse(formula));

    public string Write(Syntax syntax) =>
        syntax switch
        {
            NumberSyntax number => Number(number.Digits),
            NameSyntax name => Name(name.Name),
            NegationSyntax negation => Negation(Within(negation.Operand, NegatedBinding)),
            BinarySyntax { Op: Op.Multiply } product => Product(product.Left, product.Right),
            BinarySyntax { Op: Op.Divide } quotient => Quotient(quotient.Left, quotient.Right),
            BinarySyntax { Op: Op.Power } power => Power(power.Left, power.Right),
            BinarySyntax { Op: Op.And, Right: BinarySyntax link } chain when IsChain(chain) => Infix(
                Write(chain.Left),
                Sign(link),
                Within(link.IsReversed ? link.Left : link.Right, Binding.Sum)
            ),
            BinarySyntax binary => Operation(binary),
            CallSyntax call => Call(call),
            IndexSyntax entry => $"{entry.Name}[{Write(entry.Index)}]",
            SumSyntax sum => $"sum({sum.Index}={Write(sum.From)}..{Write(sum.To)}, {Write(sum.Body)})",
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };

    protected virtual Binding NegatedBinding => Binding.Sign;

    protected virtual Binding BindingOf(Syntax syntax) =>
        syntax switch
        {
            BinarySyntax { Op: Op.Or } => Binding.Or,
            BinarySyntax { Op: Op.And } => Binding.And,
            BinarySyntax { Op: Op.Add or Op.Subtract } => Binding.Sum,
            BinarySyntax { Op: Op.Multiply or Op.Divide } => Binding.Product,
            BinarySyntax { Op: Op.Power } => Binding.Power,
            BinarySyntax => Binding.Comparison,
            NegationSyntax => Binding.Sign,
            _ => Binding.Atom,
        };

    protected virtual string Within(Syntax syntax, Binding least) => BindingOf(syntax) >= least ? Write(syntax) : Bracket(Write(syntax));

    protected virtual string Bracket(string inner) => $"({inner})";

    protected abstract string Number(string digits);

    protected abstract string Name(string name);

    protected abstract string Negation(string operand);

    /// <summary><paramref name="sign"/> is spelt as in the formula language.</summary>
    protected abstract string Infix(string left, string sign, string right);

    protected abstract string Product(Syntax left, Syntax right);

    protected abstract string Quotient(Syntax above, Syntax below);

    protected abstract string Power(Syntax root, Syntax exponent);

    protected abstract string Call(CallSyntax call);

    private static string Sign(BinarySyntax binary) =>
        binary.Op switch
        {
            Op.Add => "+",
            Op.Subtract => "-",
            Op.Less => binary.IsReversed ? ">" : "<",
            Op.LessOrEqual => binary.IsReversed ? ">=" : "<=",
            Op.Equal => "==",
            Op.NotEqual => "!=",
            Op.And => "and",
            _ => "or",
        };

    /// <summary>Links of a chain share their middle term.</summary>
    private static bool IsChain(BinarySyntax both) =>
        (both.Left is BinarySyntax { Op: Op.And } longer && IsChain(longer) ? longer.Right : both.Left) is BinarySyntax before
        && both.Right is BinarySyntax after
        && before.Op.IsComparison()
        && after.Op.IsComparison()
        && ReferenceEquals(before.IsReversed ? before.Left : before.Right, after.IsReversed ? after.Right : after.Left);

    private string Operation(BinarySyntax binary)
    {
        var (left, right) = binary.IsReversed ? (binary.Right, binary.Left) : (binary.Left, binary.Right);
        var own = BindingOf(binary);
        return Infix(Within(left, own == Binding.Comparison ? Binding.Sum : own), Sign(binary), Within(right, own + 1));
    }
}
