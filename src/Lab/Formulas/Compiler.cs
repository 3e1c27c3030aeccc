using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>
/// Turns syntax into numbered operations. This part knows the arithmetic that all three uses share; subclasses give names their meaning.
/// </summary>
internal abstract class Compiler(Source source, Parameters parameters)
{
    protected const int None = -1;

    private static readonly Dictionary<string, Op> Functions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["exp"] = Op.Exp,
        ["log"] = Op.Log,
        ["ln"] = Op.Log,
        ["sqrt"] = Op.Sqrt,
        ["abs"] = Op.Abs,
        ["sin"] = Op.Sin,
        ["cos"] = Op.Cos,
        ["tan"] = Op.Tan,
        ["atan"] = Op.Atan,
        ["tanh"] = Op.Tanh,
        ["min"] = Op.Min,
        ["max"] = Op.Max,
        ["if"] = Op.If,
    };

    /// <summary>A chain of comparisons shares its middle terms, which must be compiled once.</summary>
    private readonly Dictionary<Syntax, int> compiled = new(ReferenceEqualityComparer.Instance);

    protected Source Source { get; set; } = source;

    protected Parameters Parameters { get; set; } = parameters;

    protected abstract IEnumerable<string> KnownNames { get; }

    protected abstract IEnumerable<string> OwnFunctions { get; }

    protected abstract int Emit(Op op, int a = None, int b = None, int c = None, double constant = 0);

    /// <summary>Compiles a name, an index, a sum or a call that this use defines; otherwise null.</summary>
    protected abstract int? Special(Syntax syntax);

    protected int Constant(double value) => Emit(Op.Constant, constant: value);

    protected int Scalar(Syntax syntax)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw Source.Error(syntax.Column, $"nested too deeply for this thread's stack");
        if (!compiled.TryGetValue(syntax, out var result))
            compiled[syntax] = result = Special(syntax) ?? Shared(syntax);
        return result;
    }

    protected int Condition(Syntax syntax) =>
        syntax is BinarySyntax binary && binary.Op.IsCondition()
            ? Scalar(syntax)
            : throw Source.Error(syntax.Column, $"expected a comparison, such as a <= b");

    protected void RequireArguments(CallSyntax call, int count)
    {
        if (call.Arguments.Length != count)
            throw Source.Error(call.Column, $"{call.Name} takes {count} argument{(count == 1 ? "" : "s")}, not {call.Arguments.Length}");
    }

    private int Shared(Syntax syntax) =>
        syntax switch
        {
            NumberSyntax number => Constant(number.Value),
            NameSyntax name when Parameters.Use(name.Name) is { } value => Constant(value),
            NameSyntax name when Names.Same(name.Name, "pi") => Emit(Op.Pi),
            NegationSyntax negation => Emit(Op.Negate, Scalar(negation.Operand)),
            BinarySyntax { Op: Op.Power, Right: NumberSyntax { Value: >= 1 and <= 64 } power } binary when double.IsInteger(power.Value) =>
                Raise(Scalar(binary.Left), (int)power.Value),
            BinarySyntax { Op: Op.And or Op.Or } binary => Emit(binary.Op, Condition(binary.Left), Condition(binary.Right)),
            BinarySyntax binary => Emit(binary.Op, Scalar(binary.Left), Scalar(binary.Right)),
            CallSyntax call when Functions.TryGetValue(call.Name, out var op) => Call(op, call),
            _ => throw Unknown(syntax),
        };

    private InputException Unknown(Syntax syntax) =>
        syntax switch
        {
            NameSyntax name => Source.Error(
                name.Column,
                $"unknown name '{Names.Shorten(name.Name)}'.{(Names.Suggestion(name.Name, KnownNames.Concat(Parameters.Names)) is { Length: > 0 } hint ? hint : " Give a constant its value with --param NAME=VALUE.")}"
            ),
            CallSyntax call => Source.Error(
                call.Column,
                $"unknown function '{Names.Shorten(call.Name)}'.{Names.Suggestion(call.Name, Functions.Keys.Concat(OwnFunctions))}"
            ),
            _ => Source.Error(syntax.Column, $"indices and sums over a range belong in objectives only"),
        };

    private int Raise(int x, int power)
    {
        if (power == 1)
            return x;
        var half = Raise(x, power / 2);
        var square = Emit(Op.Multiply, half, half);
        return power % 2 == 0 ? square : Emit(Op.Multiply, square, x);
    }

    protected int Call(Op op, CallSyntax call)
    {
        if (op is Op.Min or Op.Max && call.Arguments.Length is > 2 and <= Parser.MaxNesting)
            return call.Arguments.Select(Scalar).Aggregate((a, b) => Emit(op, a, b));
        RequireArguments(
            call,
            op switch
            {
                Op.If => 3,
                Op.Min or Op.Max => 2,
                _ => 1,
            }
        );
        return op == Op.If
            ? Emit(op, Condition(call.Arguments[0]), Scalar(call.Arguments[1]), Scalar(call.Arguments[2]))
            : Emit(op, Scalar(call.Arguments[0]), call.Arguments.Length > 1 ? Scalar(call.Arguments[1]) : None);
    }
}
