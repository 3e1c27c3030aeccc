using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Guesses where a search should start (Nocedal and Wright, "Numerical Optimization", section 3.5). Scaling f changes no guess.
/// </summary>
internal static class FirstTrial
{
    /// <summary>A decrease below this share of f, about fifty units in its last place, is hidden by rounding.</summary>
    private const double HiddenDecrease = 1e-14;

    /// <summary>
    /// With nothing to go on, the coordinate that moves most moves by this share of the size of x, as Hager and Zhang's does.
    /// </summary>
    private const double BlindShare = 0.01;

    public static double Guess(in OnLine line, Vectors vectors)
    {
        if (line.Direction.IsNewtonLike)
            return QuasiNewton(line);
        if (HasNewDiagonal(line) && line.At.Memory.Gamma is { } gamma)
            return gamma;
        var guess = LastStepIsGuide(line) ? FromLastStep(line.At.LastStep, line.Direction) : double.NaN;
        if (guess > 0 && double.IsFinite(guess))
            return guess;
        return BlindShare * Math.Max(1, vectors.Measure(line.At.Point.X).Max) / line.Direction.Length.Max;
    }

    /// <summary>
    /// 1. But where rounding hides the decrease the model may be built on noise, and may predict only twice what it last did.
    /// </summary>
    private static double QuasiNewton(in OnLine line)
    {
        ref readonly var last = ref line.At.LastStep;
        var isHidden = -line.Direction.Slope < HiddenDecrease * Math.Abs(line.At.Point.Value);
        return isHidden && last.Alpha > 0 && last.G0D < 0 ? Math.Min(1, 2 * last.Alpha * last.G0D / line.Direction.Slope) : 1;
    }

    /// <summary>Plain CG has just been given a diagonal preconditioner, which comes with a first step of its own.</summary>
    private static bool HasNewDiagonal(in OnLine line) =>
        (line.At.Progress.Iteration == 0 || line.Direction.Restart == RestartReason.Inspected)
        && line.Direction.Metric.Z is not null
        && line.At.Memory.Diagonal is not null;

    private static bool LastStepIsGuide(in OnLine line) =>
        line.Direction.Restart switch
        {
            RestartReason.SearchFailed or RestartReason.InterpolationFailed => false,
            RestartReason.Rescaled or RestartReason.Retraced or RestartReason.Inspected => false,
            _ => line.At.LastStep.Alpha > 0,
        };

    /// <summary>The shorter of two guesses: that this line has the curvature of the last one, or its decrease.</summary>
    private static double FromLastStep(in Products last, in SearchDirection direction)
    {
        var sameCurvature = -direction.Slope / direction.Length.Squared * (last.Alpha * last.DD / last.DY);
        var sameDecrease = last.Alpha * last.G0D / direction.Slope;
        return last.DY > 0 ? Math.Min(sameCurvature, sameDecrease) : 2 * sameDecrease;
    }
}
