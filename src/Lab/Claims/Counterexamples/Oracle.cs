using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Functions;
using CgFunctional.Lab.Precision;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Claims;

/// <summary>Where a replay's values and gradients come from.</summary>
internal abstract class Oracle
{
    public abstract Walk<Ball> Walk { get; }

    public abstract string Description { get; }

    /// <summary>The function of the steps taken so far.</summary>
    public abstract SmoothFunction Function { get; }

    /// <summary>Takes the next step, and returns what it is not shown to meet, if anything.</summary>
    public abstract string? Step(double alpha);
}

internal sealed class FunctionOracle(SmoothFunction function, Hypothesis hypothesis, CompiledClaim statement, Turn<Ball> turn) : Oracle
{
    public override FunctionWalk<Ball> Walk { get; } = new(function, hypothesis, statement, turn);

    public override string Description =>
        function.Text + (statement.Tape.Reads(Slot.Lipschitz) ? $", L = {function.LipschitzIn<Ball>().ToString(10)}" : "");

    public override SmoothFunction Function => function;

    public override string? Step(double alpha) =>
        Walk.Step(
            hypothesis.Kind switch
            {
                StepKind.Exact => ExactStepNear(Walk, alpha),
                StepKind.Backtracking => Walk.Backtrack(),
                _ => Ball.From(alpha),
            }
        )
            ? null
            : $"the hypothesis ({hypothesis})";

    /// <summary>Refines a stationary step by the secant method, and returns a ball in which φ′ certainly changes sign.</summary>
    private static Ball ExactStepNear(FunctionWalk<Ball> walk, double guess)
    {
        Ball older = Ball.From(guess * (1 + 1e-7));
        Ball newer = Ball.From(guess);
        Ball olderSlope = walk.Probe(older).Slope.Centre;
        for (var i = 0; i < 12; i++)
        {
            var slope = walk.Probe(newer).Slope.Centre;
            var next = (newer - slope * (newer - older) / (slope - olderSlope)).Centre;
            if (double.IsNaN(next.Approximation))
                break;
            older = newer;
            olderSlope = slope;
            newer = next;
        }

        var zero = Ball.From(0);
        for (var width = 1e-70 * guess; width > 0 && width < 1e-6 * guess; width *= 1e3)
        {
            if (
                Ball.Apply(Op.Less, walk.Probe(newer - Ball.From(width)).Slope, zero).IsTrue
                && Ball.Apply(Op.Less, zero, walk.Probe(newer + Ball.From(width)).Slope).IsTrue
            )
            {
                return newer.Widen(2 * width);
            }
        }

        return Ball.Undefined;
    }
}

internal sealed class TableOracle : Oracle
{
    private readonly StoredTable table;
    private readonly Hypothesis hypothesis;
    private readonly List<Triple<Ball>> points = [];
    private readonly Ball convexity;
    private readonly Ball lipschitz;
    private readonly bool startSuits;

    public TableOracle(StoredTable table, IEnumerable<double> x, Hypothesis hypothesis, CompiledClaim statement, Turn<Ball> turn)
    {
        this.table = table;
        this.hypothesis = hypothesis;
        convexity = Ball.From(table.Convexity);
        lipschitz = Ball.From(table.Lipschitz);
        if (table.Minimum is { } minimum)
            points.Add(new Triple<Ball>(Exactly(minimum.X), Ball.From(minimum.Value), Exactly(minimum.X.Select(_ => 0.0))));
        var start = new Triple<Ball>(Exactly(x), Ball.From(table.Values[0]), Exactly(table.Gradients[0]));
        Constants<Ball> constants = new(
            lipschitz,
            table.Convexity > 0 ? convexity : Ball.Undefined,
            Ball.From(table.Minimum?.Value ?? double.NaN)
        );
        Walk = new Walk<Ball>(start, constants, hypothesis, statement, turn);
        startSuits = Add(start);
    }

    public override Walk<Ball> Walk { get; }

    public override string Description =>
        $"any through these points with {Numbers.Write(table.Convexity)} <= Hessian <= {Numbers.Write(table.Lipschitz)}"
        + (
            table.Minimum is { } at
                ? $" and its minimum {Numbers.Write(at.Value)} at ({string.Join(", ", at.X.Select(Numbers.Write))})"
                : ""
        )
        + "; one exists, by the interpolation inequality for each pair";

    public override SmoothFunction Function =>
        new(
            new Interpolant(
                [.. points.Select(p => (Plain(p.X), p.Value.Approximation, Plain(p.Gradient)))],
                table.Convexity,
                table.Lipschitz
            ),
            [.. Plain(points[table.Minimum is null ? 0 : 1].X)]
        );

    public override string? Step(double alpha)
    {
        var value = Ball.From(table.Values[Walk.Steps + 1]);
        var gradient = Exactly(table.Gradients[Walk.Steps + 1]);
        var admitted = Walk.Arrive(
            Ball.From(alpha),
            value,
            hypothesis.Kind == StepKind.Exact ? Interpolation.Across(gradient, Walk[Basis.DNew]) : gradient
        );
        return !(Add(Walk.Here) && startSuits) ? "the interpolation conditions"
            : admitted && (hypothesis.Kind != StepKind.Backtracking || alpha == 1) ? null
            : $"the hypothesis ({hypothesis})";
    }

    private static Ball[] Exactly(IEnumerable<double> values) => [.. values.Select(Ball.From)];

    private static double[] Plain(Ball[] values) => [.. values.Select(value => value.Approximation)];

    /// <summary>Whether one function can pass through this point and all before it.</summary>
    private bool Add(Triple<Ball> point)
    {
        static bool Rises(Triple<Ball> from, Triple<Ball> at, Ball least) =>
            Ball.Apply(Op.LessOrEqual, least, at.Value - from.Value).IsTrue;
        bool Suits(Triple<Ball> from, Triple<Ball> at) => Rises(from, at, Interpolation.LeastRise(from, at, convexity, lipschitz));
        var suits =
            points.TrueForAll(earlier => Suits(earlier, point) && Suits(point, earlier))
            && (table.Minimum is null || Rises(points[0], point, Interpolation.LeastHeight(point.Gradient, lipschitz)));
        points.Add(point);
        return suits;
    }
}
