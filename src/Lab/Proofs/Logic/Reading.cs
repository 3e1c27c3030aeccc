using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using PeterO.Numbers;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Proofs.Logic;

/// <summary>Reads a theorem's formulas as statements of real algebra about one step. Every proof rests on this reading.</summary>
internal sealed class Reading(Theorem theorem)
{
    private const int MostTerms = 200_000;
    private const int MostDepth = 400;
    private const int MostPower = 16;

    private readonly Dictionary<Syntax, Term> terms = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Syntax, Dictionary<string, Syntax>?> vectors = new(ReferenceEqualityComparer.Instance);
    private readonly Syntax? beta = theorem.Beta is null ? null : Lags.Guarded(Parser.Parse(theorem.Beta, "β formula"), Zero);
    private readonly Syntax? direction = theorem.HasRule
        ? Lags.Guarded(Parser.Parse(theorem.Direction ?? RuleProgram.UsualDirection, "direction"), Name("g").Negative())
        : null;
    private int depth;

    /// <summary>The vectors met so far that are no combination of others.</summary>
    public SortedSet<string> Bases { get; } = new(StringComparer.Ordinal);

    /// <summary>The vectors whose lengths have been taken so far.</summary>
    public SortedSet<string> Lengths { get; } = new(StringComparer.Ordinal);

    /// <summary>Whether it is the same at every step of a run.</summary>
    public static bool IsFixed(Syntax syntax, Theorem theorem) =>
        !syntax.Mentions("sum", "least", "prev")
        && syntax
            .AllNames()
            .All(name =>
                Vocabulary.FixedScalars.Concat(theorem.Symbols).Concat(theorem.Constants.Keys).Any(known => Names.Same(known, name))
            );

    /// <summary>The same formula at the step before.</summary>
    public Syntax Earlier(Syntax syntax) =>
        syntax.Rewrite(node =>
            node switch
            {
                _ when IsRemembered(node) => Call("prev", node),
                CallSyntax { Arguments: [var operand] } when node.IsCall("prev") => Earlier(Earlier(operand)),
                NameSyntax name => EarlierName(name),
                _ => null,
            }
        );

    private Syntax EarlierName(NameSyntax name) =>
        name.Name.ToLowerInvariant() switch
        {
            "g" => Name("g0"),
            "dnew" => Name("d"),
            "f" => Name("f0"),
            "k" => name.Join(Op.Subtract, One),
            _ => Definition(name) is { } meaning ? Earlier(meaning) : name,
        };

    public Proposition Claim(Syntax syntax) =>
        syntax switch
        {
            BinarySyntax { Op: Op.And } both => new Conjunction(Claim(both.Left), Claim(both.Right)),
            BinarySyntax { Op: Op.Or } either => new Disjunction(Claim(either.Left), Claim(either.Right)),
            _ => Compare(syntax),
        };

    public Comparison Compare(Syntax syntax) =>
        syntax is BinarySyntax test && test.Op.IsComparison()
            ? new Comparison(
                Number(test.Right.Join(Op.Subtract, test.Left)),
                test.Op switch
                {
                    Op.Less => Signs.Positive,
                    Op.LessOrEqual => Signs.NotNegative,
                    Op.Equal => Signs.Zero,
                    _ => Signs.NotZero,
                },
                test
            )
            : throw Unreadable(syntax, "is not a comparison");

    public Comparison Opposite(Comparison comparison)
    {
        var op = comparison.Written.Op;
        var left = comparison.Written.Left;
        var right = comparison.Written.Right;
        return op is Op.Equal or Op.NotEqual
            ? Compare(left.Join(op == Op.Equal ? Op.NotEqual : Op.Equal, right))
            : Compare(right.Join(op == Op.Less ? Op.LessOrEqual : Op.Less, left) with { IsReversed = !comparison.Written.IsReversed });
    }

    public Term Number(Syntax syntax) => Remember(terms, syntax, () => ReadNumber(syntax) with { Written = syntax });

    private static InputException Unreadable(Syntax syntax, string cause) =>
        new($"'{Names.Shorten(Notation.Plain.Write(syntax))}' {cause}.");

    /// <summary>At the step before, it is an unknown of its own.</summary>
    private static bool IsRemembered(Syntax syntax) =>
        Array.Exists(["g0", "d", "alpha", "f0", "beta"], syntax.IsName)
        || syntax.IsCall("sum")
        || syntax.IsCall("least")
        || (syntax is CallSyntax { Arguments: [var operand] } && syntax.IsCall("prev") && IsRemembered(operand));

    private static string Label(Syntax syntax) => Notation.Plain.Write(syntax).ToLowerInvariant();

    private static Syntax Times(Syntax a, Syntax b) =>
        ReferenceEquals(a, One) ? b
        : ReferenceEquals(b, One) ? a
        : a.Join(Op.Multiply, b);

    private static Syntax Literal(double value) =>
        value < 0 ? new NumberSyntax(0, -value).Negative() : new NumberSyntax(0, Math.Abs(value));

    private static Dictionary<string, Syntax> Each(Dictionary<string, Syntax> vector, Func<Syntax, Syntax> change) =>
        vector.ToDictionary(part => part.Key, part => change(part.Value));

    private static Dictionary<string, Syntax> Merge(
        Dictionary<string, Syntax> u,
        Dictionary<string, Syntax> v,
        Func<Syntax, Syntax, Syntax> join
    ) => u.Keys.Union(v.Keys).ToDictionary(key => key, key => join(u.GetValueOrDefault(key, Zero), v.GetValueOrDefault(key, Zero)));

    private T Remember<T>(Dictionary<Syntax, T> known, Syntax syntax, Func<T> read)
    {
        if (known.TryGetValue(syntax, out var result))
            return result;
        if (++depth > MostDepth || known.Count > MostTerms)
            throw new InputException($"A formula is too long for a proof, or is defined by itself.");
        known[syntax] = result = read();
        depth -= 1;
        return result;
    }

    /// <summary>What a name abbreviates. A built-in rule's parameters keep their defaults unless the theorem names them.</summary>
    public Syntax? Definition(NameSyntax name) =>
        name.Name.ToLowerInvariant() switch
        {
            "y" => Name("g").Join(Op.Subtract, Name("g0")),
            Vocabulary.TrialValue => Name("g"),
            "s" or Vocabulary.Move => Times(Name("alpha"), Name("d")),
            "beta" => beta,
            "dnew" => direction,
            _ when RuleCatalogue.Find(name.Name).Case is Rule { Formula: not null } rule => Vocabulary.WrittenOut(rule, (node, value) =>
                IsFixed(node, theorem) ? null : Literal(value)
            ),
            _ => null,
        };

    private Term ReadNumber(Syntax syntax) =>
        syntax switch
        {
            NumberSyntax number when Exactly(number) is { } value => new Constant(value),
            NameSyntax name => ReadName(name),
            NegationSyntax negation => new Product(new Constant(ERational.FromInt32(-1)), Number(negation.Operand)),
            BinarySyntax { Op: Op.Add } sum => new Sum(Number(sum.Left), Number(sum.Right)),
            BinarySyntax { Op: Op.Subtract } gap => new Sum(Number(gap.Left), Number(gap.Right.Negative())),
            BinarySyntax { Op: Op.Multiply } product => new Product(Number(product.Left), Number(product.Right)),
            BinarySyntax { Op: Op.Divide } quotient => new Product(Number(quotient.Left), new Reciprocal(Number(quotient.Right))),
            BinarySyntax { Op: Op.Power } power => Number(Raised(power.Left, power.Right)),
            BinarySyntax => new Conditional(Claim(syntax), Number(One), Number(Zero), AgreesAtTie: false),
            CallSyntax call => ReadCall(call),
            _ => throw Unreadable(syntax, "is outside the algebra of proofs"),
        };

    /// <summary>Null if its exponent is so large that the fraction would be huge.</summary>
    private static ERational? Exactly(NumberSyntax number)
    {
        var exact = EDecimal.FromString(number.Digits);
        return exact.Exponent.Abs().CompareTo(1000) < 0 ? ERational.FromEDecimal(exact).ToLowestTerms() : null;
    }

    private Term ReadName(NameSyntax name) =>
        theorem.Constants.FirstOrDefault(constant => name.IsName(constant.Key)) is { Key: not null } given ? Number(Literal(given.Value))
        : Vocabulary.StepScalars.Concat(Vocabulary.FixedScalars).Concat(theorem.Symbols).FirstOrDefault(name.IsName) is { } known
            ? new Unknown(known)
        : !Vocabulary.Vectors.Any(name.IsName) && Definition(name) is { } meaning ? Number(meaning)
        : throw Unreadable(name, "is not a number that a proof can use");

    private Term ReadCall(CallSyntax call) =>
        (call.Name.ToLowerInvariant(), call.Arguments) switch
        {
            ("dot", [var u, var v]) => Dot(Vector(u), Vector(v)),
            ("norm", [var u]) => Length(u),
            ("sqrt", [var x]) => new Root(Number(x), IsLength: false),
            ("abs", [var x]) => Select(Zero, x, x, x.Negative()),
            ("min", [var a, var b]) => Select(a, b, a, b),
            ("max", [var a, var b]) => Select(b, a, a, b),
            ("min" or "max", [var a, var b, _, ..]) => Number(Call(call.Name, [Call(call.Name, a, b), .. call.Arguments[2..]])),
            ("if", [var test, var yes, var no]) => new Conditional(Claim(test), Number(yes), Number(no), AgreesAtTie: false),
            ("sum", [var x]) when !x.Mentions("prev") => Number(Call("prev", call).Join(Op.Add, x)),
            ("least", [var x]) when !x.Mentions("prev") => Number(Call("min", Call("prev", call), x)),
            ("prev", [var x]) => IsRemembered(x) ? new Unknown(Label(call)) : Number(Earlier(x)),
            _ => throw Unreadable(call, "is outside the algebra of proofs"),
        };

    private Conditional Select(Syntax less, Syntax more, Syntax then, Syntax otherwise) =>
        new(
            Compare(less.Join(Op.LessOrEqual, more) with { IsReversed = less is NumberSyntax }),
            Number(then),
            Number(otherwise),
            AgreesAtTie: true
        );

    /// <summary>Whole and half powers, as products and roots.</summary>
    private Syntax Raised(Syntax x, Syntax exponent) =>
        (Number(exponent), exponent) switch
        {
            (_, NegationSyntax negation) => One.Join(Op.Divide, Raised(x, negation.Operand)),
            (_, BinarySyntax { Op: Op.Divide, Right: NumberSyntax { Digits: "2" } } half) => Raised(Call("sqrt", x), half.Left),
            (Constant { Value: var p }, _) when p.Sign > 0 && p.CompareToValue(MostPower) <= 0 && p.Denominator.CompareTo(2) <= 0 =>
                Enumerable.Repeat(p.IsInteger() ? x : Call("sqrt", x), p.Numerator.ToInt32Checked()).Aggregate(Times),
            _ => throw Unreadable(
                x.Join(Op.Power, exponent),
                $"is outside the algebra of proofs, which has whole and half powers up to {MostPower}"
            ),
        };

    private Term Dot(Dictionary<string, Syntax> u, Dictionary<string, Syntax> v)
    {
        Term Scaled(Syntax by, Term term) => ReferenceEquals(by, One) ? term : new Product(Number(by), term);
        return u.SelectMany(a => v.Select(b => Scaled(Times(a.Value, b.Value), Inner(a.Key, b.Key)))).Aggregate((a, b) => new Sum(a, b));
    }

    private Unknown Inner(string a, string b)
    {
        // The gradients come first, as papers write them.
        var name = string.CompareOrdinal(a == "d" ? "h" : a, b == "d" ? "h" : b) <= 0 ? $"dot({a},{b})" : $"dot({b},{a})";
        Bases.UnionWith([a, b]);
        return new Unknown(name) { SquareOf = a == b ? a : null, Written = Parser.Parse(name) };
    }

    private Term Length(Syntax syntax)
    {
        var vector = Vector(syntax);
        if (vector.ToList() is [var (basis, factor)] && !ReferenceEquals(factor, One))
            return Number(Call("abs", factor).Join(Op.Multiply, Call("norm", Parser.Parse(basis))));
        Lengths.Add(vector.Count > 1 ? Label(syntax) : vector.Keys.Single());
        return new Root(Number(Call("dot", syntax, syntax)), IsLength: true);
    }

    private Dictionary<string, Syntax> Vector(Syntax syntax) => AsVector(syntax) ?? throw Unreadable(syntax, "is not a vector");

    /// <summary>The coefficient of each basic vector, or null for a number.</summary>
    private Dictionary<string, Syntax>? AsVector(Syntax syntax) => Remember(vectors, syntax, () => Coefficients(syntax));

    private Dictionary<string, Syntax>? Coefficients(Syntax syntax) =>
        syntax switch
        {
            _ when syntax.IsName("g") || syntax.IsName("g0") || syntax.IsName("d") => new() { [Label(syntax)] = One },
            NameSyntax name when Vocabulary.Vectors.Any(name.IsName) && Definition(name) is { } meaning => Vector(meaning),
            NegationSyntax negation when AsVector(negation.Operand) is { } v => Each(v, c => c.Negative()),
            BinarySyntax { Op: Op.Add or Op.Subtract } b when AsVector(b.Left) is { } u => Merge(u, Vector(b.Right), (p, q) =>
                Combined(p, b.Op, q)
            ),
            BinarySyntax { Op: Op.Multiply } b when AsVector(b.Left) is { } u => Each(u, c => Times(c, b.Right)),
            BinarySyntax { Op: Op.Multiply } b when AsVector(b.Right) is { } v => Each(v, c => Times(b.Left, c)),
            BinarySyntax { Op: Op.Divide } b when AsVector(b.Left) is { } u => Each(u, c => c.Join(Op.Divide, b.Right)),
            CallSyntax { Arguments: [var test, var yes, var no] } when syntax.IsCall("if") && AsVector(yes) is { } u => Merge(
                u,
                Vector(no),
                (p, q) => Call("if", test, p, q)
            ),
            CallSyntax { Arguments: [var x] } when syntax.IsCall("prev") && AsVector(x) is not null => IsRemembered(x)
                ? new() { [Label(syntax)] = One }
                : Vector(Earlier(x)),
            _ => null,
        };

    /// <summary>p + q or p − q, without a term that is 0.</summary>
    private static Syntax Combined(Syntax p, Op op, Syntax q)
    {
        if (ReferenceEquals(q, Zero))
            return p;
        if (ReferenceEquals(p, Zero))
            return op == Op.Add ? q : q.Negative();
        return p.Join(op, q);
    }
}
