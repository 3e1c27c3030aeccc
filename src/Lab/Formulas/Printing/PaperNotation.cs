using System.Collections.Immutable;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas.Printing;

/// <summary>What the typeset notations share: uᵀv, norms, products without a sign, Greek letters, and indices for the step.</summary>
internal abstract class PaperNotation : Notation
{
    /// <summary>The letter of each name that changes with the step, and how many steps behind k its index is.</summary>
    private static readonly Dictionary<string, (string Letter, int Lag)> Indexed = new(StringComparer.OrdinalIgnoreCase)
    {
        ["g"] = ("g", 0),
        ["g0"] = ("g", 1),
        ["dnew"] = ("d", 0),
        ["d"] = ("d", 1),
        ["y"] = ("y", 1),
        ["s"] = ("s", 1),
        ["alpha"] = ("alpha", 1),
        ["beta"] = ("beta", 0),
        ["f"] = ("f", 0),
        ["f0"] = ("f", 1),
    };

    protected override Binding NegatedBinding => Binding.Product;

    /// <summary>Whether names carry the index of their step, as g₀ becomes g with k − 1.</summary>
    protected virtual bool ShowsIndices => true;

    protected override Binding BindingOf(Syntax syntax) =>
        syntax switch
        {
            CallSyntax { Arguments: [var u, var v] } when syntax.IsCall("dot") => AreSame(u, v) ? Binding.Power : Binding.Sign,
            NumberSyntax number when number.Digits.Contains('e', StringComparison.OrdinalIgnoreCase) => Binding.Product,
            _ when syntax.IsCall("sum") || syntax.IsCall("least") => Binding.Sign,
            _ => base.BindingOf(syntax),
        };

    protected override string Within(Syntax syntax, Binding least) =>
        least > Binding.Sum && StartsWithMinus(syntax) ? Bracket(Write(syntax)) : base.Within(syntax, least);

    protected override string Name(string name) => Name(name, 0);

    protected override string Product(Syntax left, Syntax right) =>
        Juxtapose(
            Leading(left),
            Within(right, right is BinarySyntax { Op: Op.Multiply } ? Binding.Product : Binding.Sign),
            needsSign: Leftmost(right) is NumberSyntax
        );

    protected override string Power(Syntax root, Syntax exponent) =>
        root is CallSyntax { Arguments: [var u, var v] }
        && root.IsCall("dot")
        && AreSame(u, v)
        && exponent is NumberSyntax { Value: < 1e6 } power
            ? Superscript(Fence("‖", Write(u), "‖"), new NumberSyntax(0, 2 * power.Value))
            : Superscript(Within(root, Binding.Atom), exponent);

    protected override string Call(CallSyntax call) =>
        (call.Name.ToLowerInvariant(), call.Arguments) switch
        {
            ("dot", [var u, var v]) when AreSame(u, v) => Superscript(Fence("‖", Write(u), "‖"), new NumberSyntax(0, 2)),
            ("dot", [var u, var v]) => Transposed(Within(u, Binding.Atom), Within(v, Binding.Atom)),
            ("norm", [var u]) => Fence("‖", Write(u), "‖"),
            ("abs", [var x]) => Fence("|", Write(x), "|"),
            ("sqrt", [var x]) => Root(x),
            ("sum", [var x]) => OverSteps("sum", x),
            ("least", [var x]) => OverSteps("min", x),
            ("prev", _) when ShowsIndices && Lagged(call) is (NameSyntax name, var lag) && Indexed.ContainsKey(name.Name) => Name(
                name.Name,
                lag
            ),
            ("if", [var test, var yes, var no]) => Cases(test, yes, no),
            var (name, arguments) => Function(name, arguments),
        };

    /// <summary>A left operand, which may keep its minus sign.</summary>
    protected string Leading(Syntax left) => BindingOf(left) >= Binding.Product ? Write(left) : Bracket(Write(left));

    /// <summary>A letter, the name of a Greek one or a word, with what stands below and above it.</summary>
    protected abstract string Symbol(string letter, string below, string above = "");

    protected abstract string Juxtapose(string left, string right, bool needsSign);

    protected abstract string Superscript(string root, Syntax exponent);

    protected abstract string Transposed(string left, string right);

    protected abstract string Fence(string open, string inner, string close);

    protected abstract string Root(Syntax radicand);

    protected abstract string OverSteps(string operation, Syntax term);

    protected abstract string Cases(Syntax test, Syntax yes, Syntax no);

    protected abstract string Function(string name, ImmutableArray<Syntax> arguments);

    private static bool AreSame(Syntax u, Syntax v) => Names.Same(Plain.Write(u), Plain.Write(v));

    private static bool StartsWithMinus(Syntax syntax) => Leftmost(syntax) is NegationSyntax && syntax is not BinarySyntax { Op: Op.Power };

    private static Syntax Leftmost(Syntax syntax) =>
        syntax is BinarySyntax { Op: Op.Multiply or Op.Divide or Op.Power } binary ? Leftmost(binary.Left) : syntax;

    private static (Syntax Operand, int Lag) Lagged(Syntax syntax) =>
        syntax.IsCall("prev") && Lagged(syntax.Children[0]) is var (operand, lag) ? (operand, lag + 1) : (syntax, 0);

    private string Name(string name, int lag)
    {
        if (ShowsIndices && Indexed.TryGetValue(name, out var known))
            return Symbol(known.Letter, known.Lag + lag == 0 ? "k" : $"k-{known.Lag + lag}");
        if (RuleCatalogue.Find(name).IsSome)
            return Symbol("beta", ShowsIndices ? "k" : "", name.ToUpperInvariant());
        var stem = name.TrimEnd("0123456789".ToCharArray());
        return name.ToLowerInvariant() switch
        {
            "l" => Symbol("L", ""),
            "ffirst" when ShowsIndices => Symbol("f", "0"),
            "fmin" when ShowsIndices => Symbol("f", "min"),
            _ => Symbol(stem, name[stem.Length..]),
        };
    }
}
