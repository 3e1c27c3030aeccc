using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The one test of a minimum: Newton's step would lower f by less than its noise or its rounding. It does not depend on units.
/// </summary>
internal static class NewtonDecrement
{
    /// <summary>The whole Hessian of more variables than this would take more time than most runs, whatever f costs.</summary>
    public const int LargestDense = 400;

    /// <summary>The share of f that counts as rounding: about fifty units in its last place.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>The share that does for a large problem whose gradient has fallen far. More digits would double the run.</summary>
    private const double LooseTolerance = 1e-5;

    /// <summary>A gradient that began less than this far above its tolerance meets it by its units, which shows nothing.</summary>
    private const double LeastReduction = 1e3;

    public static bool IsNegligible(Run run, in Iterate at, NewtonStep newton, double noise)
    {
        var x = at.Point.X;
        var sizeOfZero = VariableSizes.OfZero(at, run.Vectors.Measure(x).Max);
        var relativeStep = double.NaN;
        for (var i = 0; i < x.Length; i++)
            relativeStep = double.MaxNumber(relativeStep, Math.Abs(newton.Step[i]) / Math.Max(Math.Abs(x[i]), sizeOfZero));
        return IsNegligible(run, at, newton.Decrease, noise, relativeStep);
    }

    /// <summary>
    /// Where f tends to 0 its rounding does too, and no decrease is ever below it. There the decrease since the start gives the scale, and
    /// the step must also be small beside x.
    /// </summary>
    /// <param name="run">The run.</param>
    /// <param name="at">The point.</param>
    /// <param name="decrease">What the step is predicted to lower f by.</param>
    /// <param name="noise">The typical error of one value.</param>
    /// <param name="relativeStep">The step, as a share of the size of x.</param>
    public static bool IsNegligible(Run run, in Iterate at, double decrease, double noise, double relativeStep)
    {
        if (decrease <= NoiseEstimate.Band * noise)
            return true;
        var isLoose = IsLargeAndReduced(run, at);
        var tolerance = isLoose ? LooseTolerance : Tolerance;
        var isSmallBesideRun = decrease <= tolerance * at.TotalDecrease;
        var isSmallBesideValue = decrease <= tolerance * Math.Abs(at.Point.Value);
        var isShort = relativeStep * relativeStep <= tolerance;
        var hasReachedZero = isLoose ? decrease <= tolerance * tolerance * at.TotalDecrease : ValueAndGradientAreZero(at);
        return isSmallBesideRun && (isSmallBesideValue || isShort || hasReachedZero);
    }

    public static bool IsLargeAndReduced(Run run, in Iterate at) => at.Point.X.Length > LargestDense && HasReducedGradient(run, at);

    /// <summary>The gradient meets the tolerance, and has fallen far to do so.</summary>
    public static bool HasReducedGradient(Run run, in Iterate at) =>
        run.MeetsTolerance(at.Point, at.Scale)
        && at.Stencil.Resolution <= run.Stop.GradientTolerance
        && at.Start.GradientMax >= LeastReduction * run.Stop.GradientTolerance;

    /// <summary>Both have fallen below the rounding of their first values, wherever x may be heading.</summary>
    public static bool ValueAndGradientAreZero(in Iterate at) =>
        at.Point.Value >= 0 && at.ValueIsZero && at.Point.Gradient.Max <= Rounding.Epsilon * at.Scale * Math.Min(1, at.Start.GradientMax);
}
