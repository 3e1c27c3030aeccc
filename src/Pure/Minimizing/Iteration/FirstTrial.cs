using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Guesses where a search should start. Every guess is unchanged by scaling f.</summary>
internal static class FirstTrial
{
    public static double Guess(in OnLine line, Vectors vectors)
    {
        var direction = line.Direction;
        var last = line.At.Progress.Last;
        // Where rounding hides the decrease, the model may be built on noise, and it may promise only twice what it last did.
        if (direction.IsNewtonLike)
        {
            return last.Alpha > 0 && last.G0D < 0 && -direction.Slope < 1e-14 * Math.Abs(line.At.Point.Value)
                ? Math.Min(1, 2 * last.Alpha * last.G0D / direction.Slope)
                : 1;
        }

        if (
            (last.K == 0 || direction.Restart == RestartReason.Inspected)
            && direction.Metric is not null
            && line.At.Memory is { Diagonal: not null, Gamma: { } gamma }
        )
        {
            return gamma;
        }

        var guess = double.NaN;
        if (
            last.Alpha > 0
            && direction.Restart
                is not (
                    RestartReason.SearchFailed
                    or RestartReason.InterpolationFailed
                    or RestartReason.Rescaled
                    or RestartReason.Retraced
                    or RestartReason.Inspected
                )
        )
        {
            // The shorter of two guesses: that this line has the curvature of the last one, or its decrease.
            var sameCurvature = -direction.Slope / direction.Length.Squared * (last.Alpha * last.DD / last.DY);
            var sameDecrease = last.Alpha * last.G0D / direction.Slope;
            guess = last.DY > 0 ? Math.Min(sameCurvature, sameDecrease) : 2 * sameDecrease;
        }

        // With nothing to go on, move the coordinate that moves most by 1% of the size of x, as Hager and Zhang do.
        return guess > 0 && double.IsFinite(guess)
            ? guess
            : 0.01 * Math.Max(1, vectors.Measure(line.At.Point.X).Max) / direction.Length.Max;
    }
}
