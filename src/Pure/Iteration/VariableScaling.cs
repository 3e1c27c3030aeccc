using CgFunctional.Pure.QuasiNewton;
using CgFunctional.Pure.Storage;

namespace CgFunctional.Pure.Iteration;

/// <summary>
/// The part that takes units from the start. Where the entries of x differ widely in size and the large ones have the small derivatives,
/// the sizes are units, not chance. Then diag(x²) preconditions the run, and each variable moves in proportion to itself.
/// </summary>
internal static class VariableScaling
{
    public static Next<Arrived> AtStart(Run run, in Arrived state) =>
        state.At.Progress.Iteration == 0
        && state.Course is { Reason: RestartReason.None, Direction: null }
        && state.At.Memory.Diagonal is null
        && run.Method is { Adapts: true, Preconditioner: null }
        && MeanExponent(state.At.Point) is { } exponent
            ? run.Next(
                new Arrived(run.Share(state.At with { Memory = Sizes(run, state.At.Point, Math.ScaleB(1, exponent)) }), state.Course)
            )
            : state;

    /// <summary>The mean binary exponent of x, if those of the gradient fall with them at a slope of more than a half.</summary>
    private static int? MeanExponent(in Point at)
    {
        double count = 0,
            sumX = 0,
            sumG = 0,
            sumXX = 0,
            sumXG = 0;
        for (var i = 0; i < at.X.Length; i++)
        {
            if (at.X[i] == 0 || at.G[i] == 0)
                continue;
            double x = Math.ILogB(at.X[i]),
                g = Math.ILogB(at.G[i]);
            if (Math.Abs(x) > 200)
                return null;
            (count, sumX, sumG, sumXX, sumXG) = (count + 1, sumX + x, sumG + g, sumXX + x * x, sumXG + x * g);
        }

        var (variance, covariance) = ((sumXX - sumX * sumX / count) / count, (sumXG - sumX * sumG / count) / count);
        return variance > 1 && covariance < -variance / 2 ? (int)(sumX / count) : null;
    }

    /// <summary>The diagonal, and the multiple of it that changes no variable by more than 1%.</summary>
    private static CurvatureMemory Sizes(Run run, in Point at, double sizeOfZero)
    {
        var (diagonal, most) = (run.Workspace.New(), 0.0);
        for (var i = 0; i < diagonal.Length; i++)
        {
            var size = Math.Abs(at.X[i]) is > 1e-100 and < 1e100 ? Math.Abs(at.X[i]) : sizeOfZero;
            (diagonal[i], most) = (size * size, Math.Max(most, size * Math.Abs(at.G[i])));
        }

        return new CurvatureMemory(default, 0.01 / most, diagonal);
    }
}
