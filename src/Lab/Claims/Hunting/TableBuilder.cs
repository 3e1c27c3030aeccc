using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Claims;

/// <summary>
/// Where one step of a table lands. Any numbers give a step that meets the search's conditions and suits the point before.
/// </summary>
/// <param name="Slope">Where the new slope lies in the range that the search allows. At ±1 it is on an edge.</param>
/// <param name="Value">The same, for the new value.</param>
/// <param name="Curvature">The same, for the mean curvature between m and L.</param>
/// <param name="Length">The logarithm of the step, where nothing else fixes it.</param>
/// <param name="Sideways">How far the gradient moves across the line.</param>
/// <param name="Angle">Which way it moves there; at 0 it stays in the plane of d and g0.</param>
internal readonly record struct TableStep(double Slope, double Value, double Curvature, double Length, double Sideways, double Angle)
{
    public const int Freedom = 6;

    public double[] Genes => [Slope, Value, Curvature, Length, Sideways, Angle];

    public static TableStep Of(ReadOnlySpan<double> g) => new(g[0], g[1], g[2], g[3], g[4], g[5]);
}

/// <summary>Turns the choices of a <see cref="TableExperiment"/> into a run's data, one step at a time.</summary>
internal sealed class TableBuilder
{
    private readonly TableExperiment plan;
    private readonly Hypothesis hypothesis;
    private readonly List<Triple<Binary64>> points = [];
    private readonly List<double> alphas = [];
    private readonly List<Binary64[]> written = [];
    private readonly double lipschitz;
    private readonly double convexity;
    private readonly double inset;
    private readonly bool hasMinimum;
    private readonly bool isBounded;

    public TableBuilder(TableExperiment plan)
    {
        var tape = plan.Setting.Statement.Tape;
        var n = plan.Dimension;
        this.plan = plan;
        hypothesis = plan.Setting.Hypothesis;
        hasMinimum = tape.Reads(Slot.LeastValue);
        isBounded = plan.IsConvex || hasMinimum || tape.Reads(Slot.Lipschitz);

        // Edges are approached from inside, by more than the numbers are then rounded.
        inset = Math.Max(isBounded ? 1e-7 : 1e-9, PortableMath.Pow(10, 0.5 - plan.Digits));
        lipschitz = Round(PortableMath.Exp(plan.Units.Stiffness));
        convexity = plan.IsConvex ? Round(lipschitz / (1.001 + PortableMath.Exp(Math.Min(plan.Units.Condition, 25)))) : -lipschitz;
        var size = Round(PortableMath.Exp(plan.Units.Gradient));
        var start = new Triple<Binary64>(new Binary64[n], new Binary64(Round(plan.Units.Level * size * size / lipschitz)), new Binary64[n]);
        if (hasMinimum)
        {
            points.Add(start);
            start = AwayFrom(Round(size / lipschitz));
        }
        else
        {
            start.Gradient[0] = new Binary64(-size);
        }

        points.Add(start);
        written.Add(start.Gradient);
        Constants<Binary64> constants = new(
            new(lipschitz),
            new(plan.IsConvex ? convexity : double.NaN),
            hasMinimum ? points[0].Value : new(double.NaN)
        );
        Walk = new Walk<Binary64>(start, constants, hypothesis, plan.Setting.Statement, plan.Setting.Turn);
    }

    public Walk<Binary64> Walk { get; }

    /// <summary>Takes the step, unless the earlier points leave no value for it.</summary>
    public bool TryStep(TableStep step)
    {
        var direction = Walk[Basis.DNew];
        var g0 = Walk[Basis.G];
        double length = Walk.Length(Basis.DNew);
        double size = Walk.Length(Basis.G);
        double slope0 = Walk.Slope.Approximation;
        if (!(length > 0) || (hypothesis.Kind != StepKind.Any && !(slope0 < 0)))
            return false;
        var (alpha, slope, curvature) = AlongLine(step, slope0, length, size);
        var unit = Divided(direction, length);
        var sideways = Sideways(unit, g0, step.Angle);
        double[] gradient = isBounded
            ? Combine((1, g0), ((slope - slope0) / length, unit), (Reach(step, curvature) * alpha * length, sideways))
            : Combine((slope / length, unit), (size * PortableMath.Sinh(Math.Clamp(step.Sideways, -14, 14)), sideways));
        var rounded = Array.ConvertAll(gradient, entry => new Binary64(Round(Math.Abs(entry) < 1e-15 * size ? 0 : entry)));
        var point = new Triple<Binary64>(
            Moved(Walk.X, alpha, direction),
            default,
            hypothesis.Kind == StepKind.Exact ? Interpolation.Across(rounded, direction) : rounded
        );
        point = point with
        {
            Value = new Binary64(ValueAt(point, step.Value, Ceiling(alpha, slope0, slope, length), alpha * size * length)),
        };
        if (double.IsNaN(point.Value.Approximation) || !Walk.Arrive(new Binary64(alpha), point.Value, point.Gradient))
            return false;
        points.Add(point);
        written.Add(rounded);
        alphas.Add(alpha);
        return true;
    }

    public StoredRun Record()
    {
        static ImmutableArray<double> Plain(IEnumerable<Binary64> values) => [.. values.Select(value => value.Approximation)];
        var run = points[(hasMinimum ? 1 : 0)..];

        // Without L in the claim, any points that are apart will do, and L follows from them.
        var least = run.SelectMany((a, i) => run[..i].Select(b => Interpolation.LeastLipschitz(a, b))).Append(1e-300).Max();
        var ample = isBounded ? lipschitz : double.Exp10(Math.Ceiling(PortableMath.Log10(2 * least)));
        var table = new StoredTable(
            ample,
            isBounded ? convexity : -ample,
            Plain(run.Select(point => point.Value)),
            [.. written.Select(Plain)],
            hasMinimum ? new StoredMinimum(Plain(points[0].X), points[0].Value.Approximation) : null
        );
        return new StoredRun(Plain(run[0].X), [.. alphas], Table: table);
    }

    private static double[] Combine(params ReadOnlySpan<(double Weight, Binary64[] Vector)> terms)
    {
        var sum = new double[terms[0].Vector.Length];
        foreach (var (weight, vector) in terms)
        {
            for (var i = 0; i < sum.Length; i++)
                sum[i] += weight * vector[i].Approximation;
        }

        return sum;
    }

    private static Binary64[] Moved(Binary64[] from, double step, Binary64[] direction)
    {
        var to = new Binary64[from.Length];
        for (var i = 0; i < to.Length; i++)
            to[i] = from[i] + new Binary64(step) * direction[i];
        return to;
    }

    private static Binary64[] Divided(Binary64[] vector, double by) => Array.ConvertAll(vector, entry => entry / new Binary64(by));

    private static Binary64[] Axis(int index, int length)
    {
        var axis = new Binary64[length];
        axis[index] = new Binary64(1);
        return axis;
    }

    private static Binary64[] Across(List<Binary64[]> frame, Binary64[] vector)
    {
        foreach (var direction in frame)
            vector = Interpolation.Across(vector, direction);
        return vector;
    }

    /// <summary>A unit vector across the line, or zero in one dimension.</summary>
    private static Binary64[] Sideways(Binary64[] unit, Binary64[] gradient, double angle)
    {
        List<Binary64[]> frame = [unit];
        for (var axis = -1; axis < unit.Length && frame.Count < Math.Min(3, unit.Length); axis++)
        {
            var own = axis < 0 ? gradient : Axis(unit.Length - 1 - axis, unit.Length);
            var rest = Across(frame, own);
            var left = Math.Sqrt(Walk<Binary64>.Dot(rest, rest).Approximation);
            if (left > 1e-6 * Math.Sqrt(Walk<Binary64>.Dot(own, own).Approximation))
                frame.Add(Divided(Across(frame, rest), left));
        }

        return frame.Count switch
        {
            1 => new Binary64[unit.Length],
            2 => frame[1],
            _ => Array.ConvertAll(Combine((PortableMath.Cos(angle), frame[1]), (PortableMath.Sin(angle), frame[2])), Binary64.From),
        };
    }

    /// <summary>From just above 0 at a gene of −1 to just below 1 at +1, and back again.</summary>
    private double Share(double gene) => inset + (1 - 2 * inset) * (1 + PortableMath.Sin(gene * Math.PI / 2)) / 2;

    /// <summary>From just above 0, through 1, to very large.</summary>
    private double Odds(double gene) => Share(gene) / (1.000001 - Share(gene));

    private double Round(double value) =>
        plan.Digits < TableExperiment.AllDigits && double.IsFinite(value)
            ? Numbers.Parse(Numbers.Write(value, plan.Digits), "a table")
            : value;

    private double CurvatureAt(double gene, bool mustBePositive) =>
        plan.IsConvex || mustBePositive
            ? lipschitz * PortableMath.Pow(plan.IsConvex ? convexity / lipschitz : 1e-5, 1 - Share(gene))
            : lipschitz * (2 * Share(gene) - 1);

    /// <summary>
    /// The gradient's change per unit of distance across the line: y lies in the ball whose diameter runs from m·s to L·s.
    /// </summary>
    private double Reach(TableStep step, double curvature) =>
        Math.Sqrt((curvature - convexity) * (lipschitz - curvature)) * (2 * Share(step.Sideways) - 1);

    private (double Alpha, double Slope, double Curvature) AlongLine(TableStep step, double slope0, double length, double size)
    {
        // A table has no values at the steps that backtracking refused, so its steps are all 1.
        var free =
            hypothesis.Kind == StepKind.Backtracking
                ? 1
                : Round(PortableMath.Exp(Math.Clamp(step.Length, -30, 30)) * size / (length * lipschitz));
        double? slope = hypothesis.Kind switch
        {
            StepKind.Exact => 0,
            StepKind.StrongWolfe => hypothesis.C2 * slope0 * (1 - 2 * Share(step.Slope)),
            StepKind.Wolfe or StepKind.ApproximateWolfe => hypothesis.C2 * slope0 * (1 - Odds(step.Slope)),
            _ => null,
        };
        var curvature = CurvatureAt(step.Curvature, mustBePositive: slope is not null);
        return !isBounded
                ? (
                    free,
                    slope ?? Math.Max(Math.Abs(slope0), 1e-3 * size * length) * PortableMath.Sinh(Math.Clamp(3 * step.Slope, -14, 14)),
                    0
                )
            : slope is { } chosen ? (Round((chosen - slope0) / (curvature * length * length)), chosen, curvature)
            : (free, slope0 + curvature * free * length * length, curvature);
    }

    /// <summary>
    /// The largest change in f that the search allows. An exact step gains at least what the best step on a parabola would.
    /// </summary>
    private double Ceiling(double alpha, double slope0, double slope, double length) =>
        hypothesis.Kind switch
        {
            StepKind.Any => double.PositiveInfinity,
            StepKind.Exact => isBounded ? -slope0 * slope0 / (2 * lipschitz * length * length) : 0,
            StepKind.ApproximateWolfe when slope < (2 * hypothesis.C1 - 1) * slope0 => 1e-6 * Math.Abs(Walk[Slot.F].Approximation),
            _ => hypothesis.C1 * alpha * slope0,
        };

    private double ValueAt(Triple<Binary64> point, double gene, double ceiling, double scale)
    {
        var before = points[^1].Value.Approximation;
        if (isBounded)
            return Within(point, gene, before + ceiling);
        var line = Math.Abs(Walk<Binary64>.Dot(points[^1].Gradient, Moved(point.X, -1, points[^1].X)).Approximation);
        return Round(
            before
                + (double.IsFinite(ceiling) ? ceiling - line * Odds(-gene) / 2 : scale * PortableMath.Sinh(Math.Clamp(3 * gene, -14, 14)))
        );
    }

    /// <summary>A value that suits every earlier point, or NaN.</summary>
    private double Within(Triple<Binary64> point, double gene, double most)
    {
        Binary64 m = new(convexity);
        Binary64 l = new(lipschitz);
        var least = hasMinimum ? (points[0].Value + Interpolation.LeastHeight(point.Gradient, l)).Approximation : double.NegativeInfinity;
        foreach (var earlier in points)
        {
            least = Math.Max(least, (earlier.Value + Interpolation.LeastRise(earlier, point, m, l)).Approximation);
            most = Math.Min(most, (earlier.Value - Interpolation.LeastRise(point, earlier, m, l)).Approximation);
        }

        var value = Round(least + (most - least) * Math.Clamp(Share(gene), 1e-4, 1 - 1e-4));
        return value > least && value < most ? value : double.NaN;
    }

    /// <summary>The start, placed by a step outwards from the minimizer.</summary>
    private Triple<Binary64> AwayFrom(double distance)
    {
        var step = plan.Approach;
        var n = plan.Dimension;
        var curvature = CurvatureAt(step.Curvature, mustBePositive: true);
        var start = new Triple<Binary64>(new Binary64[n], default, new Binary64[n]);
        start.X[0] = new Binary64(distance);
        start.Gradient[0] = new Binary64(Round(curvature * distance));
        if (n > 1)
            start.Gradient[1] = new Binary64(Round(Reach(step, curvature) * distance));
        return start with { Value = new Binary64(Within(start, step.Value, double.PositiveInfinity)) };
    }
}
