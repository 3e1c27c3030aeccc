using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The part that takes units from the start. Where the entries of x differ widely in size and the large ones have the small derivatives,
/// the sizes are units, not chance. Then diag(x²) preconditions the run, and each variable moves in proportion to itself. The caller's
/// sizes come first, and calibrated differences last.
/// </summary>
internal static class VariableScaling
{
    /// <summary>The first trial changes no variable by more than this share of its size.</summary>
    private const double FirstChange = 0.01;

    /// <summary>Difference intervals are far shorter than sizes, so there it may change one by this many.</summary>
    private const double FirstChangeInIntervals = 1e3;

    /// <summary>Intervals that differ by more than this factor show units.</summary>
    private const double UnevenIntervals = 100;

    /// <summary>A start with entries beyond 2^±this is left alone, since their squares would come near the ends of the range.</summary>
    private const int LargestExponent = 200;

    public static Next<Arrived> AtStart(Run run, Next<Arrived> next) =>
        next.Halt is null && next.State.At.Progress.Iteration == 0 ? Choose(run, next.State) : next;

    /// <summary>diag(sizes²), and the multiple of it that changes no variable by more than so many of its sizes.</summary>
    public static CurvatureMemory Of(Run run, in Point at, double[] sizes, double sizeOfZero, double change = FirstChange)
    {
        var diagonal = run.Workspace.New();
        var largestSlope = 0.0;
        for (var i = 0; i < diagonal.Length; i++)
        {
            var size = Math.Abs(sizes[i]) is > 1e-100 and < 1e100 ? Math.Abs(sizes[i]) : sizeOfZero;
            diagonal[i] = size * size;
            largestSlope = Math.Max(largestSlope, size * Math.Abs(at.G[i]));
        }

        return new CurvatureMemory(default, largestSlope > 0 ? change / largestSlope : 1, diagonal);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Next<Arrived> Choose(Run run, in Arrived state)
    {
        var isFirstAttempt = state.Continuation is { Reason: RestartReason.None, Direction: null };
        if (!isFirstAttempt || !run.Method.MayScaleVariables || Units(run, state.At) is not { } memory)
            return state;
        return run.Arrive(state.At.WithMemory(memory), state.Continuation);
    }

    private static CurvatureMemory? Units(Run run, in Iterate at)
    {
        if (run.Objective.Sizes is { } sizes)
            return Of(run, at.Point, sizes, sizeOfZero: 1);
        if (MeanExponent(at.Point) is { } exponent)
            return Of(run, at.Point, at.Point.X, Math.ScaleB(1, exponent));
        if (
            at.Stencil.Intervals is { } intervals
            && TensorPrimitives.Max<double>(intervals) > UnevenIntervals * TensorPrimitives.Min<double>(intervals)
        )
        {
            return Of(run, at.Point, intervals, Differences.RelativeStep, FirstChangeInIntervals);
        }
        return null;
    }

    /// <summary>
    /// The mean binary exponent of x, if a regression shows those of the gradient to fall with them at a slope of more than a half.
    /// </summary>
    private static int? MeanExponent(in Point at)
    {
        var count = 0.0;
        var sumX = 0.0;
        var sumG = 0.0;
        var sumXX = 0.0;
        var sumXG = 0.0;
        for (var i = 0; i < at.X.Length; i++)
        {
            if (at.X[i] == 0 || at.G[i] == 0)
                continue;
            double x = Math.ILogB(at.X[i]);
            double g = Math.ILogB(at.G[i]);
            if (Math.Abs(x) > LargestExponent)
                return null;
            count++;
            sumX += x;
            sumG += g;
            sumXX += x * x;
            sumXG += x * g;
        }

        var variance = (sumXX - sumX * sumX / count) / count;
        var covariance = (sumXG - sumX * sumG / count) / count;
        return variance > 1 && covariance < -variance / 2 ? (int)(sumX / count) : null;
    }
}
