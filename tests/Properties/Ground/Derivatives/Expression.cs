using CgFunctional.Lab.Precision;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Ground.Derivatives;

/// <summary>A chain of operations on three inputs. Each takes the last result as a, and any earlier one as b.</summary>
public sealed class Expression : Drawn
{
    private const int Inputs = 3;

    private static readonly Piece[] Arithmetic =
    [
        new("a + b", (a, b) => a + b, (a, b) => a + b),
        new("a - 2b", (a, b) => a - 2 * b, (a, b) => a - Ball.From(2) * b),
        new("a b", (a, b) => a * b, (a, b) => a * b),
        new("a/(2 + b^2)", (a, b) => a / (2 + b * b), (a, b) => a / (Ball.From(2) + b * b)),
        new(
            "(1 + a^2)^tanh(b)",
            (a, b) => Real.Pow(1 + a * a, Real.Tanh(b)),
            (a, b) => Exactly.Apply(Op.Power, Ball.From(1) + a * a, Exactly.Apply(Op.Tanh, b))
        ),
        new("a < b ? a^2 : -b", (a, b) => a < b ? a * a : -b, (a, b) => (a - b).Approximation < 0 ? a * a : Ball.From(-1) * b),
        new(
            "exp(-a^2) + sqrt(1 + b^2)",
            (a, b) => Real.Exp(-a * a) + Real.Sqrt(1 + b * b),
            (a, b) => Exactly.Apply(Op.Exp, Ball.From(-1) * a * a) + Exactly.Apply(Op.Hypot, Ball.From(1), b)
        ),
        new("log(1 + a^2)", (a, _) => Real.Log(1 + a * a), (a, _) => Exactly.Apply(Op.LogP1, a * a)),
    ];

    /// <summary>Each keeps its operands within a modest range, and within its domain.</summary>
    private static readonly Piece[] Pieces =
    [
        .. Arithmetic,
        .. new[] { Op.Min, Op.Max, Op.Hypot, Op.Abs, Op.Sin, Op.Cos, Op.Tan, Op.Atan, Op.Asin, Op.Acos }.Select(op => Function(op, 0)),
        .. new[] { Op.Sinh, Op.Cosh, Op.Asinh, Op.Atanh, Op.ExpM1, Op.LogP1, Op.Erf, Op.Erfc }.Select(op => Function(op, 0)),
        .. new[] { Op.Acosh, Op.Log2, Op.Log10, Op.Cbrt }.Select(op => Function(op, 2)),
    ];

    private readonly (Piece Piece, int Other)[] steps;

    public Expression(Choices draw)
        : base(draw)
    {
        var drawn = draw.List(1, 10, step => (Piece: step.Pick(step.OneIn(2) ? Pieces : Arithmetic), Other: step.Whole(0, 99)));
        steps = [.. drawn.Select((step, k) => (step.Piece, step.Other % (Inputs - 1 + k)))];
    }

    public IEnumerable<string> Steps => steps.Select(step => $"{step.Piece.Name} with b = value {step.Other}");

    internal Real Taped(Real[] inputs) => Run([.. inputs], piece => piece.Taped);

    internal Ball Exact(Ball[] inputs) => Run([.. inputs], piece => piece.Exact);

    /// <summary>The operation on a/(1 + a²) + shift, and on b.</summary>
    private static Piece Function(Op op, double shift) =>
        new(
            $"{op}(a/(1 + a^2) + {shift})",
            (a, b) => Real.Apply(op, a / (1 + a * a) + shift, op is Op.Min or Op.Max or Op.Hypot ? b : 0),
            (a, b) => Exactly.Apply(op, a / (Ball.From(1) + a * a) + Ball.From(shift), b)
        );

    private T Run<T>(List<T> values, Func<Piece, Func<T, T, T>> operation)
    {
        foreach (var (piece, other) in steps)
            values.Add(operation(piece)(values[^1], values[other]));
        return values[^1];
    }

    private sealed record Piece(string Name, Func<Real, Real, Real> Taped, Func<Ball, Ball, Ball> Exact);
}
