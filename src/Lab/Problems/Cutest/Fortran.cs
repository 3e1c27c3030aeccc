using System.Linq.Expressions;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>A Fortran value. An integer is held as a whole double, so that nothing it does can throw.</summary>
internal readonly record struct Value(Expression Code, bool IsInteger = false)
{
    public bool IsLogical => Code.Type == typeof(bool);
}

/// <summary>Parses a Fortran expression into a tree that can only do arithmetic and call <see cref="Intrinsics"/>.</summary>
internal sealed partial class Fortran
{
    private const int MostNesting = 100;

    private readonly Card card;
    private readonly Func<string, Value> lookUp;
    private readonly Queue<string> tokens;
    private int depth;

    private Fortran(Card card, string text, Func<string, Value> lookUp)
    {
        this.card = card;
        this.lookUp = lookUp;
        tokens = new(Token().Matches(text.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant()).Select(token => token.Value));
    }

    public static Value Parse(Card card, string text, Func<string, Value> lookUp)
    {
        var parser = new Fortran(card, text, lookUp);
        var value = parser.Equivalence();
        return parser.tokens.Count == 0 ? value : throw parser.Unexpected();
    }

    /// <summary>A point is no part of a number where it begins an operator, as in 1.EQ.2.</summary>
    [GeneratedRegex(@"([0-9]+(\.(?![A-Z]+\.)[0-9]*)?|\.[0-9]+)([ED][-+]?[0-9]+)?|[A-Z][A-Z0-9_]*|\.[A-Z]+\.|\*\*|[<>=/]=|.")]
    private static partial Regex Token();

    private InputException Unexpected() =>
        card.Error(
            $"the expression {(tokens.TryPeek(out var token) ? $"has an unexpected '{Names.Shorten(token)}'" : "ends too soon")}. Only columns 25 to 65 are read."
        );

    private string? Take(params ReadOnlySpan<string> wanted) =>
        tokens.TryPeek(out var token) && wanted.Contains(token) ? tokens.Dequeue() : null;

    private Expression Number(Value value) =>
        value.IsLogical ? throw card.Error($"a logical value stands where a number should.") : value.Code;

    private Expression Truth(Value value) =>
        value.IsLogical ? value.Code : throw card.Error($"a number stands where a logical value should.");

    private Value Chain(Func<Value> operand, Func<string, Value, Value, Value> join, params string[] operators)
    {
        var left = operand();
        while (Take(operators) is { } op)
            left = join(op, left, operand());
        return left;
    }

    private Value Nested(Func<Value> parse)
    {
        var value =
            ++depth <= MostNesting ? parse() : throw card.Error($"the expression is nested deeper than the limit of {MostNesting}.");
        depth--;
        return value;
    }

    private Value Equivalence() =>
        Chain(
            Disjunction,
            (op, a, b) => new(op == ".EQV." ? Expression.Equal(Truth(a), Truth(b)) : Expression.NotEqual(Truth(a), Truth(b))),
            ".EQV.",
            ".NEQV."
        );

    private Value Disjunction() => Chain(Conjunction, (_, a, b) => new(Expression.Or(Truth(a), Truth(b))), ".OR.");

    private Value Conjunction() => Chain(Negation, (_, a, b) => new(Expression.And(Truth(a), Truth(b))), ".AND.");

    private Value Negation() =>
        Take(".NOT.") is null
            ? Chain(Sum, Compare, ".LT.", "<", ".LE.", "<=", ".GT.", ">", ".GE.", ">=", ".EQ.", "==", ".NE.", "/=")
            : new(Expression.Not(Truth(Nested(Negation))));

    private Value Compare(string op, Value a, Value b) =>
        new(
            Expression.MakeBinary(
                op switch
                {
                    ".LT." or "<" => ExpressionType.LessThan,
                    ".LE." or "<=" => ExpressionType.LessThanOrEqual,
                    ".GT." or ">" => ExpressionType.GreaterThan,
                    ".GE." or ">=" => ExpressionType.GreaterThanOrEqual,
                    ".EQ." or "==" => ExpressionType.Equal,
                    _ => ExpressionType.NotEqual,
                },
                Number(a),
                Number(b)
            )
        );

    private Value Sum() => Chain(Product, Arithmetic, "+", "-");

    private Value Product() => Chain(Signed, Arithmetic, "*", "/");

    private Value Arithmetic(string op, Value a, Value b)
    {
        var kind = op switch
        {
            "+" => ExpressionType.Add,
            "-" => ExpressionType.Subtract,
            "*" => ExpressionType.Multiply,
            _ => ExpressionType.Divide,
        };
        var code = Expression.MakeBinary(kind, Number(a), Number(b));
        var isInteger = a.IsInteger && b.IsInteger;
        return new(isInteger && op == "/" ? Intrinsics.Truncate(code) : code, isInteger);
    }

    /// <summary>−a**2 is −(a**2), and ** groups from the right.</summary>
    private Value Signed()
    {
        if (Take("+", "-") is { } sign)
        {
            var operand = Nested(Signed);
            return operand with { Code = sign == "+" ? Number(operand) : Negated(Number(operand)) };
        }

        var left = Primary();
        if (Take("**") is null)
            return left;
        var right = Nested(Signed);
        var power = Intrinsics.Power(Number(left), Number(right));
        return left.IsInteger && right.IsInteger ? new(Intrinsics.Truncate(power), IsInteger: true) : new(power);
    }

    private static Expression Negated(Expression number) =>
        number is ConstantExpression { Value: double c } ? Expression.Constant(-c) : Expression.Negate(number);

    private Value Primary()
    {
        if (Take("(") is not null)
            return Closed(Nested(Equivalence));
        if (Take(".TRUE.", ".FALSE.") is { } truth)
            return new(Expression.Constant(truth == ".TRUE."));
        if (tokens.TryPeek(out var token) && !char.IsAsciiLetter(token[0]) && Numbers.TryParse(token, out var number))
            return new(Expression.Constant(number), tokens.Dequeue().All(char.IsAsciiDigit));
        var name = token is [>= 'A' and <= 'Z', ..] ? tokens.Dequeue() : throw Unexpected();
        return Take("(") is null ? lookUp(name) : Call(name, Closed(Arguments()));
    }

    /// <summary>What was read, if a closing bracket follows it.</summary>
    private T Closed<T>(T inner) => Take(")") is null ? throw Unexpected() : inner;

    private List<Value> Arguments()
    {
        List<Value> arguments = [Nested(Equivalence)];
        while (Take(",") is not null)
            arguments.Add(Nested(Equivalence));
        return arguments;
    }

    private Value Call(string name, List<Value> arguments)
    {
        if (name == "MERGE" && arguments is [var yes, var no, var test] && yes.IsLogical == no.IsLogical)
            return new(Expression.Condition(Truth(test), yes.Code, no.Code), yes.IsInteger && no.IsInteger);
        arguments.ForEach(argument => Number(argument));
        return Intrinsics.Call(card, name, arguments);
    }
}
