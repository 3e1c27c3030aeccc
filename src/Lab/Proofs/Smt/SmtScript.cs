using System.Text;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Lab.Proofs.Smt;

/// <summary>Writes an obligation in SMT-LIB: its premises, and that its goal is undefined or false. "unsat" proves it.</summary>
internal sealed class SmtScript
{
    private readonly Dictionary<Term, (string Value, string Defined)> written = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, string> symbols = [];
    private readonly StringBuilder declarations = new();

    /// <summary>Leaving premises out is sound, and solvers are much faster with only those that matter.</summary>
    public static string Of(Theorem theorem, Obligation obligation, Func<Premise, bool> keep)
    {
        var reading = new Reading(theorem);
        var script = new SmtScript();
        var assertions = obligation
            .Premises.Where(keep)
            .Select(premise =>
                $"; {premise.Name}: {Notation.Plain.Write(premise.Fact)}\n(assert {script.Holds(reading.Claim(premise.Fact), true)})\n"
            )
            .Append(
                $"; the goal: {Notation.Plain.Write(obligation.Goal)}\n(assert (not {script.Holds(reading.Claim(obligation.Goal), true)}))\n"
            )
            .ToList();
        return $"(set-logic QF_NRA)\n{script.declarations}{string.Concat(assertions)}(check-sat)\n";
    }

    public static string Join(IEnumerable<string> scripts) => string.Join("(reset)\n\n", scripts);

    private static string And(string a, string b) =>
        a == "true" || a == b ? b
        : b == "true" ? a
        : $"(and {a} {b})";

    /// <summary>That a proposition is defined and has this truth value.</summary>
    private string Holds(Proposition proposition, bool truth)
    {
        string Connect(Proposition a, Proposition b, bool needsBoth) =>
            $"({(needsBoth ? "and" : "or")} {Holds(a, truth)} {Holds(b, truth)})";
        if (proposition is not Comparison test)
        {
            return proposition is Conjunction both
                ? Connect(both.Left, both.Right, truth)
                : Connect(((Disjunction)proposition).Left, ((Disjunction)proposition).Right, !truth);
        }

        var (gap, defined) = Write(test.Gap);
        var relation = test.Signs switch
        {
            Signs.Positive => ">",
            Signs.NotNegative => ">=",
            Signs.Zero => "=",
            _ => "distinct",
        };
        return And(defined, truth ? $"({relation} {gap} 0)" : $"(not ({relation} {gap} 0))");
    }

    private (string Value, string Defined) Write(Term term)
    {
        if (written.TryGetValue(term, out var known))
            return known;
        (string, string) Apply(string operation, Term a, Term b) =>
            (
                (operation, Write(a).Value, Write(b).Value) switch
                {
                    ("+", "0", var only) => only,
                    ("+", var only, "0") => only,
                    ("*", "(- 1)", "0") => "0",
                    ("*", "(- 1)", var negated) => $"(- {negated})",
                    var (_, left, right) => $"({operation} {left} {right})",
                },
                And(Write(a).Defined, Write(b).Defined)
            );
        var (value, defined) = term switch
        {
            Constant constant => (Numeral(constant.Value), "true"),
            Unknown unknown => (Declare($"|{unknown.Name}|", $"|{unknown.Name}|", _ => null), "true"),
            Sum sum => Apply("+", sum.Left, sum.Right),
            Product { Right: Reciprocal below } quotient => Divide(quotient.Left, below.Operand),
            Product product => Apply("*", product.Left, product.Right),
            Root root => TakeRoot(root),
            _ => Choose((Conditional)term),
        };
        return written[term] = (Abbreviate(value, "Real"), Abbreviate(defined, "Bool"));
    }

    private static string Numeral(PeterO.Numbers.ERational value)
    {
        var size = value.IsInteger() ? $"{value.Numerator.Abs()}" : $"(/ {value.Numerator.Abs()} {value.Denominator})";
        return value.Sign < 0 ? $"(- {size})" : size;
    }

    private (string, string) Divide(Term above, Term below)
    {
        var a = Write(above);
        var b = Write(below);
        var isSafe = below is Constant { Value.IsZero: false };
        var value = isSafe
            ? $"(/ {a.Value} {b.Value})"
            : Declare($"(/ {a.Value} {b.Value})", $"quotient{symbols.Count}", q => $"(or (= {b.Value} 0) (= (* {q} {b.Value}) {a.Value}))");
        return (value, And(And(a.Defined, b.Defined), isSafe ? "true" : $"(distinct {b.Value} 0)"));
    }

    private (string, string) TakeRoot(Root root)
    {
        var (x, defined) = Write(root.Radicand);
        var value = Declare($"(root {x})", $"root{symbols.Count}", r => $"(and (>= {r} 0) (or (< {x} 0) (= (* {r} {r}) {x})))");
        return (value, And(defined, root.IsLength ? "true" : $"(>= {x} 0)"));
    }

    private (string, string) Choose(Conditional choice)
    {
        var yes = Holds(choice.Test, true);
        var no = Holds(choice.Test, false);
        var then = Write(choice.Then);
        var otherwise = Write(choice.Else);
        return ($"(ite {yes} {then.Value} {otherwise.Value})", $"(or {And(yes, then.Defined)} {And(no, otherwise.Defined)})");
    }

    private string Declare(string meaning, string name, Func<string, string?> constraint)
    {
        if (symbols.TryAdd(meaning, name))
            declarations.Append($"(declare-const {name} Real)\n" + (constraint(name) is { } rule ? $"(assert {rule})\n" : ""));
        return symbols[meaning];
    }

    /// <summary>A long expression gets a name, so that sharing it does not multiply the text.</summary>
    private string Abbreviate(string expression, string sort)
    {
        if (expression.Length > 160 && symbols.TryAdd(expression, $"part{symbols.Count}"))
            declarations.Append($"(define-fun {symbols[expression]} () {sort} " + expression + ")\n");
        return expression.Length > 160 ? symbols[expression] : expression;
    }
}
