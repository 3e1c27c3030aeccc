using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;
using PeterO.Numbers;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Proofs.Logic;

/// <summary>Small ≤ Large wherever both are defined, because of a comparison and the name that it is cited by.</summary>
internal sealed record Inequality(Magnitude Small, Magnitude Large, Premise Source)
{
    public string Text { get; } = $"{Small} <= {Large}";
}

/// <summary>
/// The rules of estimating by orders of magnitude, given some comparisons that hold at every step. pos(x) is max(x, 0). All formulas are in
/// <see cref="NormalForm"/>. A wrong line here would be a wrong proof.
/// </summary>
internal sealed class Orders
{
    private readonly Dictionary<string, Signs> known = [];
    private readonly Theorem theorem;

    public Orders(Theorem theorem, IEnumerable<Premise> facts, Action spend)
    {
        this.theorem = theorem;
        Form = new NormalForm(theorem, spend);
        Premise[] comparisons =
        [
            .. facts
                .Where(p => p.Fact is BinarySyntax b && b.Op.IsComparison())
                .Select(p => p with { Fact = Form.Of(p.Fact), Stated = p.Stated ?? p.Fact }),
        ];
        BinarySyntax[] tests = [.. comparisons.Select(p => (BinarySyntax)p.Fact)];
        Array.ForEach(tests, LearnGap);
        Array.ForEach(tests, LearnSides);
        Facts = [.. comparisons.SelectMany(Inequalities)];
    }

    public NormalForm Form { get; }

    public ImmutableArray<Inequality> Facts { get; }

    public bool IsFixed(Syntax atom) => Reading.IsFixed(atom, theorem);

    public static Syntax Pos(Syntax x) => Call("pos", x);

    public static Syntax Minus(Syntax x) => x is NegationSyntax negation ? negation.Operand : x.Negative();

    /// <summary>The signs that it may have where it is defined.</summary>
    public Signs SignsOf(Syntax x) =>
        known.GetValueOrDefault(Magnitude.Key(x), Signs.Any)
        & x switch
        {
            NumberSyntax => IsExactlyZero(x) ? Signs.Zero : Signs.Positive,
            NameSyntax when theorem.Constants.FirstOrDefault(c => x.IsName(c.Key)) is { Key: not null } constant => SignOf(constant.Value),
            NegationSyntax negation => Times(SignsOf(negation.Operand), Signs.Negative),
            BinarySyntax { Op: Op.Add } b => Plus(SignsOf(b.Left), SignsOf(b.Right)),
            BinarySyntax { Op: Op.Subtract } b => Plus(SignsOf(b.Left), SignsOf(b.Right.Negative())),
            BinarySyntax { Op: Op.Multiply } b => Times(SignsOf(b.Left), SignsOf(b.Right)),
            BinarySyntax { Op: Op.Divide } b => Times(SignsOf(b.Left), SignsOf(b.Right) & Signs.NotZero),
            BinarySyntax { Op: Op.Power } b => SignsOfPower(SignsOf(b.Left), b.Right),
            CallSyntax { Arguments: [var a] } when x.IsCall("abs") || x.IsCall("sqrt") => Signs.Positive | (SignsOf(a) & Signs.Zero),
            CallSyntax { Arguments: [var a, var b] } when x.IsCall("max") => Pairs(SignsOf(a), SignsOf(b), (s, t) => s > t ? s : t),
            CallSyntax { Arguments: [var a, var b] } when x.IsCall("min") => Pairs(SignsOf(a), SignsOf(b), (s, t) => s < t ? s : t),
            CallSyntax { Arguments: [_, var a, var b] } => SignsOf(a) | SignsOf(b),
            _ => x.IsCall("norm") || x.IsCall("pos") ? Signs.NotNegative : Signs.Any,
        };

    private static Signs SignOf(double value) =>
        value switch
        {
            > 0 => Signs.Positive,
            < 0 => Signs.Negative,
            _ => Signs.Zero,
        };

    private static Signs SignsOfPower(Signs root, Syntax exponent) =>
        !root.HasFlag(Signs.Negative) || Magnitude.Key(exponent) == "2" ? Signs.Positive | (root & Signs.Zero) : Signs.Any;

    /// <summary>The sign of the right side less the left.</summary>
    private void LearnGap(BinarySyntax test)
    {
        var gap = test.Op switch
        {
            Op.Less => Signs.Positive,
            Op.LessOrEqual => Signs.NotNegative,
            Op.Equal => Signs.Zero,
            _ => Signs.NotZero,
        };
        if (IsExactlyZero(test.Left))
            Learn(test.Right, gap);
        else if (IsExactlyZero(test.Right))
            Learn(test.Left, Times(gap, Signs.Negative));
        else
            Learn(test.Right.Join(Op.Subtract, test.Left), gap);
    }

    /// <summary>What lies below something negative is negative, and what lies above something positive is positive.</summary>
    private void LearnSides(BinarySyntax test)
    {
        if (test.Op == Op.NotEqual)
            return;
        var right = SignsOf(test.Right);
        if (right == Signs.Negative || (test.Op == Op.Less && right == Signs.NotPositive))
            Learn(test.Left, Signs.Negative);
        if (SignsOf(test.Left) == Signs.Positive)
            Learn(test.Right, Signs.Positive);
    }

    public Magnitude Size(Syntax x) =>
        x switch
        {
            _ when SignsOf(x) == Signs.Zero => Magnitude.Of(Zero),
            NegationSyntax negation => Size(negation.Operand),
            BinarySyntax { Op: Op.Multiply } b => Size(b.Left) * Size(b.Right),
            BinarySyntax { Op: Op.Divide } b => Size(b.Left) / Size(b.Right),
            BinarySyntax { Op: Op.Power } b when Exponent(b.Right) is { } power => Size(b.Left).Raised(power),
            CallSyntax { Arguments: [var a] } when x.IsCall("sqrt") => Size(a).Raised(ERational.Create(1, 2)),
            CallSyntax { Arguments: [var a] } when x.IsCall("abs") || (x.IsCall("pos") && !SignsOf(a).HasFlag(Signs.Negative)) => Size(a),
            CallSyntax { Arguments: [var a] } when x.IsCall("pos") && !SignsOf(a).HasFlag(Signs.Positive) => Magnitude.Of(Zero),
            _ => Magnitude.Of(x),
        };

    /// <summary>The ways to bound a term by a sum of others, by taking one of its factors apart.</summary>
    public IEnumerable<Magnitude[]> Splits(Magnitude term, string factor)
    {
        var (x, power) = term.Factors[factor];

        // (a + b)^p ≤ a^p + b^p for 0 < p ≤ 1. What equals one of two things is bounded by their sum at any power.
        var taken = power.CompareToValue(1) > 0 ? ERational.One : power;
        return (power.Sign > 0 ? Summands(x).Concat(Branches(x)) : Branches(x)).Select(parts =>
            parts
                .Select(part => term * (Size(part) / Magnitude.Of(x)).Raised(taken))
                .Where(part => !part.IsZero || power.Sign < 0)
                .ToArray()
        );
    }

    /// <summary>What a factor's own form shows of it.</summary>
    public IEnumerable<Inequality> Evident(Syntax x)
    {
        Premise Fact(string name, Syntax small, Syntax large) => new(name, Call("abs", small).Join(Op.LessOrEqual, large));
        bool IsNotNegative(Syntax part) => !SignsOf(part).HasFlag(Signs.Negative);
        Syntax[] Terms(BinarySyntax sum) => [sum.Left, sum.Op == Op.Add ? sum.Right : Minus(sum.Right)];
        IEnumerable<Premise> facts = x switch
        {
            CallSyntax { Arguments: [var u, var v] } when x.IsCall("dot") =>
            [
                Fact(Premises.CauchySchwarz, x, Call("norm", u).Join(Op.Multiply, Call("norm", v))),
            ],
            CallSyntax call when x.IsCall("max") => call.Arguments.Where(IsNotNegative).Select(part => Fact("", part, x)),
            BinarySyntax { Op: Op.Add or Op.Subtract } sum when Terms(sum).All(IsNotNegative) => Terms(sum)
                .Select(part => Fact("", part, x)),
            _ => [],
        };
        return facts.SelectMany(Inequalities);
    }

    /// <summary>From a ≤ b, both pos(a) ≤ |b| and pos(−b) ≤ |a|.</summary>
    public IEnumerable<Inequality> Inequalities(Premise premise)
    {
        var (_, op, a, b) = (BinarySyntax)premise.Fact;
        (Syntax Small, Syntax Large)[] pairs = op switch
        {
            Op.NotEqual => [],
            Op.Equal => [(a, b), (b, a)],
            _ => [(Pos(a), b), (Pos(Minus(b)), a)],
        };
        return pairs.Select(pair => new Inequality(Size(pair.Small), Size(pair.Large), premise)).Where(fact => !fact.Small.IsZero);
    }

    private void Learn(Syntax x, Signs signs)
    {
        if (x is NegationSyntax negation)
            Learn(negation.Operand, Times(signs, Signs.Negative));
        else
            known[Magnitude.Key(x)] = known.GetValueOrDefault(Magnitude.Key(x), Signs.Any) & signs;
    }

    private static bool IsExactlyZero(Syntax x) => x is NumberSyntax number && EDecimal.FromString(number.Digits).IsZero;

    private static ERational? Exponent(Syntax x) =>
        x switch
        {
            NumberSyntax { Value: > 1e-3 and < 1e3 } number => ERational.FromEDecimal(EDecimal.FromString(number.Digits)),
            NegationSyntax negation when Exponent(negation.Operand) is { } power => -power,
            BinarySyntax { Op: Op.Divide } b when Exponent(b.Left) is { } above && Exponent(b.Right) is { } below => above / below,
            _ => null,
        };

    private static Signs Pairs(Signs a, Signs b, Func<Signs, Signs, Signs> combine) =>
        (from s in Each(a) from t in Each(b) select combine(s, t)).Aggregate(Signs.None, (all, one) => all | one);

    private static IEnumerable<Signs> Each(Signs signs) =>
        new[] { Signs.Negative, Signs.Zero, Signs.Positive }.Where(sign => signs.HasFlag(sign));

    private static Signs Times(Signs a, Signs b) => Pairs(a, b, (s, t) => s == Signs.Zero || t == Signs.Zero ? Signs.Zero
            : s == t ? Signs.Positive
            : Signs.Negative);

    private static Signs Plus(Signs a, Signs b) => Pairs(a, b, (s, t) => s == Signs.Zero ? t
            : t == Signs.Zero || s == t ? s
            : Signs.Any);

    /// <summary>Lists of formulas, one of which it equals in size.</summary>
    private IEnumerable<Syntax[]> Branches(Syntax x) =>
        x switch
        {
            NameSyntax when Form.Meaning(x) is { } meaning =>
            [
                [meaning],
            ],
            CallSyntax { Arguments: [var v] } when x.IsCall("norm") && Form.Meaning(v) is { } meaning =>
            [
                [NormalForm.Length(meaning)],
            ],
            CallSyntax { Arguments: [.., var a, var b] } when x.IsCall("max") || x.IsCall("min") || x.IsCall("if") =>
            [
                [a, b],
            ],
            _ => [],
        };

    /// <summary>Lists of formulas whose sizes add up to its own or more.</summary>
    private IEnumerable<Syntax[]> Summands(Syntax x) =>
        x switch
        {
            BinarySyntax { Op: Op.Add or Op.Subtract } b =>
            [
                [b.Left, b.Right],
            ],
            CallSyntax { Arguments: [BinarySyntax { Op: Op.Add or Op.Subtract } b] } when x.IsCall("norm") =>
            [
                [NormalForm.Length(b.Left), NormalForm.Length(b.Right)],
            ],
            CallSyntax { Arguments: [var a] } when x.IsCall("pos") => PositiveParts(a, isNegated: false).Append([a]),
            _ when x.IsCall("max") || x.IsCall("min") || x.IsName("beta") =>
            [
                [Pos(x), Pos(Minus(x))],
            ],
            _ => [],
        };

    private IEnumerable<Syntax[]> PositiveParts(Syntax x, bool isNegated)
    {
        Syntax Part(Syntax y, bool flips = false) => Pos(isNegated != flips ? Minus(y) : y);
        bool HasOneSign(Syntax y) => (SignsOf(y) & Signs.NotZero) != Signs.NotZero;
        return x switch
        {
            NegationSyntax negation => PositiveParts(negation.Operand, !isNegated),
            NameSyntax when Form.Meaning(x) is { } meaning =>
            [
                [Part(meaning)],
            ],
            BinarySyntax { Op: Op.Add or Op.Subtract } b =>
            [
                [Part(b.Left), Part(b.Right, b.Op == Op.Subtract)],
            ],
            BinarySyntax { Op: Op.Multiply or Op.Divide } b when HasOneSign(b.Right) =>
            [
                [Part(b.Left, SignsOf(b.Right).HasFlag(Signs.Negative)).Join(b.Op, b.Right)],
            ],
            BinarySyntax { Op: Op.Multiply } b when HasOneSign(b.Left) =>
            [
                [b.Left.Join(b.Op, Part(b.Right, SignsOf(b.Left).HasFlag(Signs.Negative)))],
            ],
            CallSyntax { Arguments: [var a, var b] } when x.IsCall(isNegated ? "max" : "min") =>
            [
                [Part(a)],
                [Part(b)],
            ],
            CallSyntax { Arguments: [.., var a, var b] } when x.IsCall("max") || x.IsCall("min") || x.IsCall("if") =>
            [
                [Part(a), Part(b)],
            ],
            _ => [],
        };
    }
}
