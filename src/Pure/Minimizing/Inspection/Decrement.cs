using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Newton's step −H⁻¹·g, and the decrease g·H⁻¹·g/2 that it promises.</summary>
internal readonly record struct NewtonStep(double[] Step, double Promise);

/// <summary>The one test of a minimum: the decrease that Newton's step promises is lost in the noise of f.</summary>
internal static class Decrement
{
    /// <summary>The difference of two values that noise alone can make, in units of the typical error of one.</summary>
    public const double NoiseBand = 8;

    /// <summary>The whole Hessian of more variables than this would take more time than most runs, whatever f costs.</summary>
    public const int MostDense = 400;

    /// <summary>The share of f that counts as rounding: about fifty units in its last place.</summary>
    private const double Fine = 1e-14;

    /// <summary>
    /// The share that does for a large problem which has earned its gradient tolerance. More digits would double the run.
    /// </summary>
    private const double Coarse = 1e-5;

    /// <summary>A gradient that began less than this far above its tolerance meets it by its units, which shows nothing.</summary>
    private const double EarnedFall = 1e3;

    /// <summary>
    /// Where f tends to 0 its rounding does too, and no promise is ever lost in it. There the fall since the start gives the scale, and
    /// the step must also be small beside x.
    /// </summary>
    /// <param name="run">The run.</param>
    /// <param name="at">The point.</param>
    /// <param name="promise">The decrease.</param>
    /// <param name="noise">The typical error of one value.</param>
    /// <param name="length">The step, as a share of the size of x.</param>
    public static bool IsNegligible(Run run, in Iterate at, double promise, double noise, double length)
    {
        var isEasy = at.Point.X.Length > MostDense && HasEarnedTolerance(run, at);
        var (share, hasDiedAway) = isEasy ? (Coarse, promise <= Coarse * Coarse * Fall(at)) : (Fine, HasDiedAway(at));
        return promise <= NoiseBand * noise
            || (promise <= share * Fall(at) && (promise <= share * Math.Abs(at.Point.Value) || length * length <= share || hasDiedAway));
    }

    public static bool HasEarnedTolerance(Run run, in Iterate at) =>
        run.MeetsTolerance(at.Point, at.Scale)
        && at.Stencil.Resolution <= run.Stop.GradientTolerance
        && at.History.StartGradient >= EarnedFall * run.Stop.GradientTolerance;

    /// <summary>f and the gradient have both fallen below the rounding of their first values, wherever x may be heading.</summary>
    public static bool HasDiedAway(in Iterate at) =>
        at.Point.Value >= 0
        && HasVanished(at)
        && at.Point.Gradient.Max <= Rounding.Epsilon * at.Scale * Math.Min(1, at.History.StartGradient);

    /// <summary>f is 0 to within the rounding of its fall, so its size no longer says what a small change is.</summary>
    public static bool HasVanished(in Iterate at) => Math.Abs(at.Point.Value) <= Rounding.Epsilon * Fall(at);

    /// <summary>The decrease since the start.</summary>
    public static double Fall(in Iterate at) => Math.Max(0, at.History.StartValue * at.Scale - at.Point.Value);

    /// <summary>The length that stands in for the size of a variable whose best value is 0, where x has the given size.</summary>
    public static double SizeOfZero(in Iterate at, double size) =>
        Math.Max(at.History.StartSize, size) is var extent and > 0 and < 1 ? extent : 1;
}
