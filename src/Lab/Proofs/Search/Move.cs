using CgFunctional.Lab.Proofs.Algebra;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>One part of a move: a product of bounds, or a square, times a polynomial that remains to be shown not negative.</summary>
internal sealed record Part(Seq<Bound> Bounds, Polynomial Rest, Option<Polynomial> Square = default)
{
    public bool KeepsStrictness => Square.IsNone && Bounds.ForAll(bound => bound.IsStrict);

    public Combination Known => Bounds.Fold(Square.Match(Combination.SquareOf, Combination.One), (product, bound) => product * bound.Proof);
}

/// <summary>
/// An identity, Multiplier × goal = Σ parts, that lowers the goal's degree in one unknown. The multiplier must be positive.
/// </summary>
internal sealed record Move(int Unknown, Polynomial Multiplier, Seq<Part> Parts)
{
    public int Size => Parts.Sum(part => part.Rest.Count);

    /// <summary>lᵏ·goal = Q·bound + R, where l leads the bound. This is how a paper bounds one quantity by another.</summary>
    public static Move Dividing(Polynomial goal, int x, Bound bound, int leadSign)
    {
        var degree = bound.Value.Degree(x);
        var lead = bound.Value.Coefficients(x)[^1] * leadSign;
        var multiplier = Polynomial.One;
        var quotient = Polynomial.Zero;
        var rest = goal;
        while (rest.Degree(x) is var left && left >= degree)
        {
            var top = rest.Coefficients(x)[^1] * Polynomial.Unknown(x, left - degree) * leadSign;
            (multiplier, quotient, rest) = top.Over(lead)
                .Match(
                    exact => (multiplier, quotient + exact, rest - exact * bound.Value),
                    () => (multiplier * lead, quotient * lead + top, rest * lead - top * bound.Value)
                );
        }

        return new Move(x, multiplier, Seq(new Part(Empty, rest), new Part(Seq1(bound), quotient)));
    }

    /// <summary>The goal in Bernstein's basis on the interval between two bounds that are linear in x^stride.</summary>
    public static Move Between(Polynomial goal, int x, int stride, Bound lower, Bound upper)
    {
        Polynomial[] a = lower.Value.Coefficients(x, stride);
        Polynomial[] b = upper.Value.Coefficients(x, stride);
        Polynomial[] c = goal.Coefficients(x, stride);

        // With w = a₁b₀ − a₀b₁: w = −b₁·lower + a₁·upper and w·x = b₀·lower − a₀·upper. Here x stands in for lower/upper.
        var ratio = Polynomial.Unknown(x);
        var weights = Polynomial.Homogeneous(c, b[0] * ratio - a[0], a[1] - b[1] * ratio).Coefficients(x);
        var n = c.Length - 1;
        return new Move(
            x,
            (a[1] * b[0] - a[0] * b[1]).Power(n),
            toSeq(
                    weights.Select(
                        (weight, i) => new Part(toSeq(Enumerable.Repeat(lower, i).Concat(Enumerable.Repeat(upper, n - i))), weight)
                    )
                )
                .Strict()
        );
    }

    /// <summary>4a·(as²x² + bsx + c) = (2asx + b)² + 4ac − b². Taking out s lets the leading coefficient be zero at times.</summary>
    public static Option<Move> CompletingSquare(Polynomial goal, int x)
    {
        var stride = goal.Degree(x) == 2 ? 1 : goal.Stride(x);
        if (goal.Coefficients(x, stride) is not [var c, { IsZero: false } linear, var square])
            return None;
        var (a, b, s) = square
            .Factor()
            .Factors.Bind(f => toSeq(Enumerable.Repeat(f.Factor, f.Power / 2)))
            .Fold((A: square, B: linear, S: Polynomial.One), (now, factor) =>
                (from less in now.B.Over(factor) from lead in now.A.Over(factor * factor) select (lead, less, now.S * factor)).IfNone(now)
            );
        var root = a * s * Polynomial.Unknown(x, stride) * 2 + b;
        return new Move(x, a * 4, Seq(new Part(Empty, a * c * 4 - b * b), new Part(Empty, Polynomial.One, root)));
    }

    /// <summary>Without its empty parts, its higher powers of roots, or any factor that all of it shares.</summary>
    public Move Simplified(Func<Polynomial, Polynomial> reduce)
    {
        var parts = Parts.Map(part => part with { Rest = reduce(part.Rest) }).Filter(part => !part.Rest.IsZero).Strict();
        return Multiplier
            .Factor()
            .Factors.Bind(f => toSeq(Enumerable.Repeat(f.Factor, f.Power)))
            .Fold(this with { Parts = parts }, (move, factor) =>
                (
                    from rests in move.Parts.Map(part => part.Rest.Over(factor).Map(rest => part with { Rest = rest })).Sequence()
                    from multiplier in move.Multiplier.Over(factor)
                    select new Move(Unknown, multiplier, rests.Strict())
                ).IfNone(move)
            );
    }

    public Move Negated() => new(Unknown, -Multiplier, Parts.Map(part => part with { Rest = -part.Rest }).Strict());
}
