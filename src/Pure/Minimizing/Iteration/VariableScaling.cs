using System.Numerics.Tensors;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The part that takes units from the start. Where the entries of x differ widely in size and the large ones have the small derivatives,
/// the sizes are units, not chance. Then diag(x²) preconditions the run, and each variable moves in proportion to itself. The caller's
/// sizes come first, and calibrated differences last.
/// </summary>
internal static class VariableScaling
{
    public static Next<Arrived> AtStart(Run run, in Arrived state) => state.At.Progress.Iteration == 0 ? Choose(run, state) : state;

    private static Next<Arrived> Choose(Run run, in Arrived state)
    {
        ref readonly var at = ref state.At;
        if (
            state.Continuation is not { Reason: RestartReason.None, Direction: null }
            || run.Method is not { Adapts: true, Preconditioner: null }
        )
        {
            return state;
        }

        var memory =
            run.Objective.Sizes is { } sizes ? Of(run, at.Point, sizes, 1)
            : MeanExponent(at.Point) is { } exponent ? Of(run, at.Point, at.Point.X, Math.ScaleB(1, exponent))
            : at.Stencil.Widths is { } widths && AreUneven(widths) ? Of(run, at.Point, widths, Differences.RelativeStep, change: 1e3)
            : (CurvatureMemory?)null;
        return memory is { } first ? run.Next(new Arrived(run.Share(at with { Memory = first }), state.Continuation)) : state;
    }

    private static bool AreUneven(double[] widths) => TensorPrimitives.Max<double>(widths) > 100 * TensorPrimitives.Min<double>(widths);

    /// <summary>The mean binary exponent of x, if those of the gradient fall with them at a slope of more than a half.</summary>
    private static int? MeanExponent(in Point at)
    {
        double count = 0;
        double sumX = 0;
        double sumG = 0;
        double sumXX = 0;
        double sumXG = 0;
        for (var i = 0; i < at.X.Length; i++)
        {
            if (at.X[i] == 0 || at.G[i] == 0)
                continue;
            double x = Math.ILogB(at.X[i]);
            double g = Math.ILogB(at.G[i]);
            if (Math.Abs(x) > 200)
                return null;
            count += 1;
            sumX += x;
            sumG += g;
            sumXX += x * x;
            sumXG += x * g;
        }

        var variance = (sumXX - sumX * sumX / count) / count;
        var covariance = (sumXG - sumX * sumG / count) / count;
        return variance > 1 && covariance < -variance / 2 ? (int)(sumX / count) : null;
    }

    /// <summary>diag(sizes²), and the multiple of it that changes no variable by more than so many of its sizes.</summary>
    public static CurvatureMemory Of(Run run, in Point at, double[] sizes, double sizeOfZero, double change = 0.01)
    {
        var diagonal = run.Workspace.New();
        var most = 0.0;
        for (var i = 0; i < diagonal.Length; i++)
        {
            var size = Math.Abs(sizes[i]) is > 1e-100 and < 1e100 ? Math.Abs(sizes[i]) : sizeOfZero;
            diagonal[i] = size * size;
            most = Math.Max(most, size * Math.Abs(at.G[i]));
        }

        return new CurvatureMemory(default, most > 0 ? change / most : 1, diagonal);
    }
}
