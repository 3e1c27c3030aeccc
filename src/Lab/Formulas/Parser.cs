using System.Globalization;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>The one grammar of objectives, rules and claims, by recursive descent. Its limits keep every later recursion shallow.</summary>
internal sealed class Parser
{
    public const int MaxLength = 20_000;
    public const int MaxNesting = 100;
    public const int MaxDepth = 1000;

    private readonly Source source;
    private readonly List<Token> tokens;
    private int next;
    private int nesting;

    private Parser(Source source)
    {
        this.source = source;
        tokens = Lexer.Split(source);
    }

    private Token Current => tokens[next];

    public static Syntax Parse(string text, string role = "formula") => Parse(new Source(role, text));

    public static Syntax Parse(Source source)
    {
        if (source.Text.Length > MaxLength)
            throw new InputException($"The {source.Role} has {source.Text.Length:N0} characters; the limit on length is {MaxLength:N0}.");
        var parser = new Parser(source);
        var syntax = parser.Disjunction();
        return parser.Current.Kind == TokenKind.End ? syntax : throw parser.Unexpected("an operator");
    }

    private Syntax Disjunction() => LeftToRight(parser => parser.Conjunction(), ("or", Op.Or));

    private Syntax Conjunction() => LeftToRight(parser => parser.Comparison(), ("and", Op.And));

    private Syntax Terms() => LeftToRight(parser => parser.Factors(), ("+", Op.Add), ("-", Op.Subtract));

    private Syntax Factors() => LeftToRight(parser => parser.Signed(), ("*", Op.Multiply), ("/", Op.Divide));

    private Syntax LeftToRight(Func<Parser, Syntax> operand, params ReadOnlySpan<(string Text, Op Op)> operators)
    {
        var left = operand(this);
        while (CurrentAmong(operators) is { } op)
            left = Binary(tokens[next++].Column, op, left, operand(this));
        return left;
    }

    private Op? CurrentAmong(ReadOnlySpan<(string Text, Op Op)> operators)
    {
        foreach (var (text, op) in operators)
        {
            if (Names.Same(text, Current.Text))
                return op;
        }

        return null;
    }

    private Syntax Comparison()
    {
        var left = Terms();
        Syntax? chain = null;
        while (Current is { Kind: TokenKind.Symbol, Text: "<" or "<=" or ">" or ">=" or "==" or "=" or "!=" } sign)
        {
            next++;
            var right = Terms();
            var op = sign.Text switch
            {
                "<" or ">" => Op.Less,
                "<=" or ">=" => Op.LessOrEqual,
                "!=" => Op.NotEqual,
                _ => Op.Equal,
            };
            var link =
                sign.Text[0] == '>'
                    ? Binary(sign.Column, op, right, left) with
                    {
                        IsReversed = true,
                    }
                    : Binary(sign.Column, op, left, right);
            chain = chain is null ? link : Binary(sign.Column, Op.And, chain, link);
            left = right;
        }

        return chain ?? left;
    }

    private Syntax Signed()
    {
        var column = Current.Column;
        if (++nesting > MaxNesting)
            throw source.Error(column, $"nested too deeply; the limit on nesting is {MaxNesting}");
        var result =
            Take("-") ? new NegationSyntax(column, Signed())
            : Take("+") ? Signed()
            : Atom();
        if (Current.Text == "^")
            result = Binary(tokens[next++].Column, Op.Power, result, Signed());
        nesting--;
        return result;
    }

    private Syntax Atom()
    {
        var token = Current;
        if (Take("("))
            return Closed(Disjunction(), ")");
        if (token.Kind is not (TokenKind.Number or TokenKind.Name))
            throw Unexpected("a number, a name or '('");
        next++;
        if (token.Kind == TokenKind.Number)
        {
            var value = double.Parse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture);
            return double.IsFinite(value)
                ? new NumberSyntax(token.Column, value) { Digits = token.Text }
                : throw source.Error(token.Column, $"the number {Names.Shorten(token.Text)} is too large");
        }

        return Take("[") ? new IndexSyntax(token.Column, token.Text, Closed(Terms(), "]"))
            : Take("(") ? Closed(Call(token), ")")
            : new NameSyntax(token.Column, token.Text);
    }

    private Syntax Call(Token name)
    {
        if (Names.Same(name.Text, "sum") && Current.Kind == TokenKind.Name && tokens[next + 1].Text == "=")
        {
            var index = Current.Text;
            next += 2;
            return new SumSyntax(name.Column, index, Closed(Terms(), ".."), Closed(Terms(), ","), Disjunction());
        }

        List<Syntax> arguments = [Disjunction()];
        while (Take(","))
            arguments.Add(Disjunction());
        return new CallSyntax(name.Column, name.Text, [.. arguments]);
    }

    private BinarySyntax Binary(int column, Op op, Syntax left, Syntax right) =>
        new BinarySyntax(column, op, left, right) is { Depth: <= MaxDepth } node
            ? node
            : throw source.Error(column, $"too many operations in a row; the limit is {MaxDepth}, so group them with brackets or use sum");

    private Syntax Closed(Syntax inner, string symbol) => Take(symbol) ? inner : throw Unexpected($"'{symbol}'");

    private bool Take(string symbol)
    {
        var found = Current.Kind == TokenKind.Symbol && Current.Text == symbol;
        next += found ? 1 : 0;
        return found;
    }

    private InputException Unexpected(string wanted)
    {
        var juxtaposed = next > 0 && (Current.Kind is TokenKind.Name or TokenKind.Number || Current.Text == "(");
        return source.Error(
            Current.Column,
            $"expected {wanted}, but {(Current.Kind == TokenKind.End ? "the formula ends" : $"found '{Names.Shorten(Current.Text)}'")}{(juxtaposed ? "; a product needs '*'" : "")}"
        );
    }
}
