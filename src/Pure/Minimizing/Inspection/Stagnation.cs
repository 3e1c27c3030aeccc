using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Signs, which cost no call, that a run has gone as far as it can and is worth an inspection.</summary>
internal static class Stagnation
{
    /// <summary>The most that the way still to go is taken to exceed the last step by, however long the earlier ones were.</summary>
    private const double MostStepsAhead = 100;

    /// <summary>A gradient that falls by more than this factor in one step shows superlinear convergence, with little left to go.</summary>
    private const double SuperlinearFactor = 10;

    /// <summary>A step that is predicted to gain this share of f, about ε^1.5, follows little but the rounding of the gradient.</summary>
    private const double GradientRounding = 1e-24;

    /// <summary>The trials that a search is worth once f cannot show its gain.</summary>
    private const int MostTrialsInNoise = 4;

    /// <summary>
    /// An exact gradient sees further than f does. So it gets this many steps in which to fall, and a quarter of the run.
    /// </summary>
    private const int Patience = 5;

    /// <summary>The test of a minimum, on a Newton step that is extrapolated from the recent steps.</summary>
    public static bool LooksConverged(Run run, in Iterate at)
    {
        if (at.Point.Gradient.Max == 0)
            return true;
        if (at.Progress.Iteration == 0)
            return false;
        var progress = at.Progress;
        var stepsAhead =
            Math.Min(progress.RecentDistance / progress.LastDistance, MostStepsAhead) * Math.Min(1, SuperlinearFactor * at.LastStep.Q);
        if (!(stepsAhead > 0))
            return true;
        var decrease = LinearDecrease(at.LastStep) / 2 * stepsAhead * Math.Min(1, stepsAhead);
        var size = run.Vectors.Measure(at.Point.X).Max;
        var relativeStep = stepsAhead * progress.LastDistance / Math.Max(size, VariableSizes.OfZero(at, size));
        return NewtonDecrement.IsNegligible(run, at, decrease, Rounding.Epsilon * Math.Abs(at.Point.Value), relativeStep);
    }

    /// <summary>The steps lower f by less than its rounding or noise, and the gradient has had its time to fall.</summary>
    public static bool HasReachedNoise(Run run, in Iterate at)
    {
        ref readonly var last = ref at.LastStep;
        var nextDecrease = LinearDecrease(last) * last.Q * last.Q;
        if (!run.Stop.HasTolerance && last.K > at.Escapes.Iteration && nextDecrease <= GradientRounding * Math.Abs(last.F))
            return true;

        // Central differences see no further than f does, so there is nothing to wait for.
        if (run.Objective.IsDifferenced && at.Stencil.IsCentral && !run.Stop.HasTolerance)
            return last.K != at.Escapes.Iteration && IsBelowNoise(at, LinearDecrease(last));
        if (last.K - at.Progress.LastGain <= Patience + last.K / 4)
            return false;
        return IsBelowNoise(at, LinearDecrease(last)) || Math.Abs(last.F) <= GradientRounding * at.TotalDecrease;
    }

    /// <summary>Without a tolerance to meet, a search among rounding errors is better ended, and the point inspected.</summary>
    public static bool IsSearchFutile(Run run, in Iterate at, in Line line, in Bracket bracket) =>
        bracket.Trials >= MostTrialsInNoise && !run.Stop.HasTolerance && IsBelowNoise(at, -line.Slope * bracket.High.Step);

    /// <summary>−α·φ′(0), which is twice the decrease of an exact step on a parabola.</summary>
    private static double LinearDecrease(in Products step) => -step.Alpha * step.G0D;

    private static bool IsBelowNoise(in Iterate at, double linearDecrease) =>
        linearDecrease <= 2 * NoiseEstimate.Band * Rounding.Epsilon * Math.Abs(at.Point.Value) + at.Noise.Measured;
}
