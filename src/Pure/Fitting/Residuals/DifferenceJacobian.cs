using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>The columns of a Jacobian at one point, by differences that stay within the bounds. Several may be taken at once.</summary>
/// <param name="call">Gives the residuals at a point, in a new array.</param>
/// <param name="box">The bounds.</param>
/// <param name="x">The point.</param>
/// <param name="residuals">The residuals there.</param>
/// <param name="kind">Which differences.</param>
/// <param name="cancellation">Ends the calls.</param>
internal sealed class DifferenceJacobian(
    Func<double[], double[]> call,
    Box box,
    double[] x,
    double[] residuals,
    JacobianKind kind,
    CancellationToken cancellation
)
{
    /// <summary>A column's interval is changed at most this often, to see any effect at all or to keep clear of curvature.</summary>
    private const int Retries = 4;

    /// <summary>A central difference is taken again if the slope changes by more than this share over its interval.</summary>
    private const double MostSlopeChange = 1e-3;

    /// <summary>It then aims at this share.</summary>
    private const double AimedSlopeChange = 1e-4;

    /// <summary>One retry widens an interval that showed nothing by this factor.</summary>
    private const double Widening = 100;

    /// <summary>And narrows one by at most this factor.</summary>
    private const double Narrowing = 1e-3;

    /// <summary>The first interval, as a share of the parameter's size: about √ε, ∛ε, or enough for a model of six digits.</summary>
    private double RelativeInterval =>
        kind switch
        {
            JacobianKind.Forward => 2e-8,
            JacobianKind.Central => Differences.RelativeStep,
            _ => 1e-3,
        };

    public (double[] Slopes, int Calls) Column(int j, double size)
    {
        var room = box.RoomOf(j, x[j]);
        var slopes = new double[residuals.Length];
        var calls = 0;
        double? next = room.Wider > 0 ? size * RelativeInterval : null;
        for (var attempt = 0; attempt <= Retries && next is { } wanted && !cancellation.IsCancellationRequested; attempt++)
        {
            var interval = Math.Max(wanted, Differences.LeastStep(x[j]));
            var steps = room.StepsFor(interval);
            var first = Sample(j, steps.First);
            var needsSecond = kind != JacobianKind.Forward || first.Rises is null;
            var second = needsSecond ? Sample(j, steps.Second) : default;
            calls += needsSecond ? 2 : 1;
            next = BetterInterval(interval, Fill(slopes, first, second));
        }

        return (slopes, calls);
    }

    /// <summary>Writes the slopes, and returns the largest slope and curvature in size.</summary>
    private static (double Slope, double Curvature) Fill(double[] slopes, Change a, Change b)
    {
        var largestSlope = 0.0;
        var largestCurvature = 0.0;
        for (var i = 0; i < slopes.Length; i++)
        {
            var (slope, curvature) = Derivatives(i, a, b);
            slopes[i] = slope;
            largestSlope = Math.Max(largestSlope, Math.Abs(slope));
            largestCurvature = Math.Max(largestCurvature, Math.Abs(curvature));
        }

        return (largestSlope, largestCurvature);
    }

    /// <summary>Of one residual, from whichever samples were finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Slope, double Curvature) Derivatives(int i, Change a, Change b)
    {
        if (a.Rises is null)
            return (b.Rises?[i] / b.Step ?? double.NaN, 0);
        if (b.Rises is null || a.Step == b.Step)
            return (a.Rises[i] / a.Step, 0);
        return Differences.Parabola(a.Step, a.Rises[i], b.Step, b.Rises[i]);
    }

    /// <summary>Null if this one will do.</summary>
    private double? BetterInterval(double interval, (double Slope, double Curvature) largest)
    {
        var slopeChange = largest.Curvature * interval;
        if (largest.Slope == 0 && slopeChange == 0)
            return interval * Widening;
        var isTooCurved = kind == JacobianKind.Central && slopeChange > MostSlopeChange * largest.Slope;
        if (!isTooCurved && !double.IsNaN(largest.Slope))
            return null;
        return interval * (largest.Slope > 0 ? Math.Max(AimedSlopeChange * largest.Slope / slopeChange, Narrowing) : Narrowing);
    }

    private Change Sample(int j, double step)
    {
        double[] moved = [.. x];
        moved[j] = Math.Clamp(x[j] + step, box.Lower[j], box.Upper[j]);
        var rises = call(moved);
        TensorPrimitives.Subtract(rises, residuals, rises);
        var isUsable = moved[j] != x[j] && double.IsFinite(Reductions.Sum(rises));
        return new Change(moved[j] - x[j], isUsable ? rises : null);
    }

    /// <summary>The step that was really made, and the change in each residual; null if there was no step, or one is not finite.</summary>
    private readonly record struct Change(double Step, double[]? Rises);
}
