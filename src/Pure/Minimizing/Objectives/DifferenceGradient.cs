using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>One gradient by differences, within any bounds. It moves one entry of x at a time, and puts it back.</summary>
internal ref struct DifferenceGradient(Objective objective, Stencil stencil, Span<double> x, double value, CancellationToken cancellation)
{
    private readonly Span<double> x = x;
    private long calls;

    /// <summary>What f and its gradient can cost together: the value, and two more for each variable.</summary>
    public static long MostCalls(int length) => 2L * length + 1;

    /// <summary>Returns the calls made, at most 2n. After a cancellation the gradient is NaN.</summary>
    public long Fill(Span<double> gradient)
    {
        for (var i = 0; i < x.Length; i++)
            gradient[i] = Derivative(i);
        if (cancellation.IsCancellationRequested)
            gradient.Fill(double.NaN);
        return calls;
    }

    private static double Slope(Change a, Change b)
    {
        if (a.Step == 0 && b.Step == 0)
            return 0;

        // At the edge of the domain, one side has to do.
        if (a.Step == 0 || a.Step == b.Step || !double.IsFinite(a.Rise))
            return b.Rise / b.Step;
        return double.IsFinite(b.Rise) ? Differences.Parabola(a.Step, a.Rise, b.Step, b.Rise).Slope : a.Rise / a.Step;
    }

    private double Derivative(int i)
    {
        var central = objective.Steps?[i] ?? stencil.Intervals?[i] ?? Differences.StepAt(x[i]);
        var interval = Math.Max(stencil.IsCentral ? central : central * stencil.Forward, Differences.LeastStep(x[i]));
        var steps = objective.RoomOf(i, x[i]).StepsFor(interval);
        var first = Sample(i, steps.First);
        var needsSecond = stencil.IsCentral || !double.IsFinite(first.Rise);
        return Slope(first, needsSecond ? Sample(i, steps.Second) : new Change(0, double.NaN));
    }

    private Change Sample(int i, double step)
    {
        var centre = x[i];
        var moved = objective.Inside(i, centre + step);
        if (moved == centre || cancellation.IsCancellationRequested || objective.Value is not { } f)
            return new Change(moved - centre, double.NaN);
        x[i] = moved;
        var rise = f(x) - value;
        x[i] = centre;
        calls++;
        return new Change(moved - centre, rise);
    }

    /// <summary>The step that rounding and the bounds really made, and how much f rose over it.</summary>
    private readonly record struct Change(double Step, double Rise);
}
