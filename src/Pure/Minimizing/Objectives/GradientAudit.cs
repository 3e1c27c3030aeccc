using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Compares a gradient with differences of values, and blames it only for what kinks, curvature and noise cannot explain.
/// </summary>
/// <param name="evaluator">Makes the calls. Once it refuses, nothing more is blamed.</param>
/// <param name="point">The point, with the gradient on trial.</param>
/// <param name="workspace">Gives room for nearby points and their gradients.</param>
internal struct GradientAudit(Evaluator evaluator, Point point, Workspace workspace)
{
    private const int CheckedOneByOne = 16;

    private readonly double[] x = point.X;
    private readonly double[] gradient = point.G;
    private readonly double[] moved = workspace.New();
    private readonly double[] unused = workspace.New();
    private readonly double value = point.Value;
    private Evaluator evaluator = evaluator;

    public readonly Counts Counts => evaluator.Counts;

    /// <summary>Looks for a wrong entry in O(log n) calls, by following the half of the coordinates that disagrees more.</summary>
    public GradientError? Find()
    {
        var start = 0;
        var count = x.Length;
        while (count > CheckedOneByOne)
        {
            var half = count / 2;
            (start, count) =
                Disagreement(start, half) >= Disagreement(start + half, count - half) ? (start, half) : (start + half, count - half);
        }

        for (var i = start; i < start + count; i++)
        {
            if (Check(i, 1e-2) is { } error)
                return error;
        }

        return null;
    }

    public GradientError? Check(int index, double relativeTolerance)
    {
        if (Offset(index, 1) == 0)
            return null;
        var step = Differences.StepAt(x[index]);
        var (near, nearBend, grain) = Difference(index, step);
        var error = Math.Abs(near - gradient[index]);
        if (error <= relativeTolerance * Math.Max(Math.Abs(near), Math.Abs(gradient[index])))
            return null;

        // An irrational ratio keeps the two differences from sharing their rounding errors.
        var (far, _, _) = Difference(index, Math.E * step);
        var doubt = 10 * Math.Abs(far - near) + 2 * nearBend + Math.Max(100 * Rounding.Epsilon * Math.Abs(value), 10 * grain) / step;
        if (!double.IsFinite(doubt) || error <= doubt)
            return null;

        // A function that oscillates within the step fools both differences alike, and only a finer one shows it.
        for (var fine = step / 100; fine > 1e-7 * step; fine /= 100)
        {
            if (Math.Abs(Difference(index, fine).Central - gradient[index]) < error / 10)
                return null;
        }

        return new GradientError(index, gradient[index], near);
    }

    /// <summary>The place value of the lowest bit that is set, or infinity for zero.</summary>
    private static double LowestBit(double number) =>
        number == 0 || !double.IsFinite(number)
            ? double.PositiveInfinity
            : Math.ScaleB(1, Math.ILogB(number) - 52 + (int)Math.Min(52, long.TrailingZeroCount(BitConverter.DoubleToInt64Bits(number))));

    /// <summary>
    /// The central difference; the gap between the forward and backward ones; and the grain of the values, which is coarse where f was
    /// computed in single precision or by cancellation.
    /// </summary>
    private (double Central, double Bend, double Grain) Difference(int index, double step)
    {
        var multiple = step / Differences.StepAt(x[index]);
        var above = ValueAt(index, 1, multiple);
        var below = ValueAt(index, 1, -multiple);
        var grain = Math.Min(LowestBit(value), Math.Min(LowestBit(above), LowestBit(below)));
        return ((above - below) / (2 * step), Math.Abs(above - value + (below - value)) / step, double.IsFinite(grain) ? grain : 0);
    }

    private double Disagreement(int start, int count)
    {
        var predicted = 0.0;
        for (var i = start; i < start + count; i++)
            predicted += gradient[i] * Offset(i, count);
        return Math.Abs((ValueAt(start, count, 1) - ValueAt(start, count, -1)) / 2 - predicted);
    }

    /// <summary>Over a range the offsets vary in size, so that errors of opposite sign do not cancel. Near a bound they are 0.</summary>
    private readonly double Offset(int i, int count)
    {
        var step = Differences.StepAt(x[i]);
        if (evaluator.Objective.RoomOf(i, x[i]).Narrower < 4 * step)
            return 0;
        return count == 1 ? step : step * (0.25 + Scatter.Evenly(i));
    }

    private double ValueAt(int start, int count, double multiple)
    {
        if (evaluator.Refusal(Need.Value, x.Length) is not null)
            return double.NaN;
        x.CopyTo(moved, 0);
        for (var i = start; i < start + count; i++)
            moved[i] += multiple * Offset(i, count);
        return evaluator.Evaluate(Need.Value, moved, unused);
    }
}
