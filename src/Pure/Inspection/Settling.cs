using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.Kernels;

namespace CgFunctional.Pure.Inspection;

/// <summary>What a run must remember to tell, whatever the units, when it is near its end. Values are in the caller's units.</summary>
/// <param name="StartValue">f at the start.</param>
/// <param name="StartSize">‖x‖∞ there.</param>
/// <param name="StartGradient">‖g‖∞ there.</param>
/// <param name="LastDistance">The length of the last step.</param>
/// <param name="Drift">The length of the recent steps: roughly the last twentieth of them.</param>
/// <param name="Inspections">Inspections that found a lower point.</param>
/// <param name="InspectedAt">The iteration that the last of them made.</param>
internal readonly record struct History(
    double StartValue,
    double StartSize,
    double StartGradient,
    double LastDistance,
    double Drift,
    int Inspections,
    int InspectedAt
)
{
    public static History From(in Point start, double size) => new(start.Value, size, start.Gradient.Max, 0, 0, 0, 0);

    public History After(int iteration, double distance) =>
        this with
        {
            LastDistance = distance,
            Drift = Drift * (iteration / (iteration + 20.0)) + distance,
        };
}

/// <summary>Cheap signs that a run has gone as far as it can, and is worth an inspection.</summary>
internal static class Settling
{
    /// <summary>The way still to go, judged by the recent steps, is small beside x, or worth nothing in f.</summary>
    public static bool LooksSettled(Run run, in Iterate at)
    {
        if (at.Point.Gradient.Max == 0)
            return true;
        var (last, history) = (at.Progress.Last, at.History);
        if (last.K == 0)
            return false;
        var (size, isSmall) = (run.Vectors.Measure(at.Point.X).Max, at.Point.X.Length <= Inspecting.AlwaysInFull);

        // With few variables the inspection is thorough, so a hint is enough.
        var drift = isSmall ? Math.Min(history.Drift, 100 * history.LastDistance) : history.Drift;
        var (unit, share) = (SizeOfZero(at, size), Math.Abs(at.Point.Value) / Fall(at));

        // With many variables the gradient's tolerance is part of the evidence. Where f is so small that it says nothing, x must say more.
        var curvature = Math.Sqrt(last.YY / last.DD) / last.Alpha / at.Scale;
        var isStrict =
            !isSmall
            && (
                history.StartGradient < 1e-2
                || curvature * Math.Max(size, unit) < 1e-4 && (share > 1e-8 || at.Point.Gradient.Max < 1e-8 * at.Scale)
            );
        var remaining = isStrict || !(last.G0G0 > 0) ? drift : drift * Math.Min(1, 10 * Math.Sqrt(last.GG / last.G0G0));
        if (
            remaining <= (isStrict ? 1e-7 : 1e-5) * size
            || remaining * at.Point.Gradient.Euclidean <= 4 * Rounding.Epsilon * Math.Abs(at.Point.Value)
            || HasDiedAway(at)
        )
        {
            return true;
        }

        // Where f vanishes, x may be heading for 0. At a singular minimum it comes slowly, long after f and the gradient.
        var left = remaining / unit;
        var isSingular =
            at.Point.X.Length > Inspecting.MostInFull && at.Point.Gradient.Max <= 1e-3 * left * history.StartGradient * at.Scale;
        return share <= 1e-16 && left <= (isSmall ? 1e-5 : 1e-3)
            || !isSmall && !isStrict && share <= 1e-8 && left <= (isSingular ? 1e-1 : 1e-5);
    }

    /// <summary>f has fallen to 0 as far as rounding of its range can tell, and the gradient with it, wherever x may be heading.</summary>
    public static bool HasDiedAway(in Iterate at) =>
        at.Point.Value >= 0
        && at.Point.Value <= 1e-16 * Fall(at)
        && at.Point.Gradient.Max <= 1e-16 * at.Scale * Math.Min(1, at.History.StartGradient);

    /// <summary>The next step, if it shrinks as the gradient just did, would still change x.</summary>
    public static bool IsStillMoving(Run run, in Iterate at) =>
        at.History.LastDistance * at.Progress.Last.Q > 1e-3 * Math.Max(run.Vectors.Measure(at.Point.X).Max, at.History.StartSize);

    /// <summary>Rounding or noise hides what the steps gain in f, and an exact gradient has stopped falling too.</summary>
    public static bool IsHidden(Run run, in Iterate at)
    {
        var (last, waited) = (at.Progress.Last, at.Progress.Iteration - at.Progress.LastGain);
        var isHurried = run.Objective.IsDifferenced && at.Stencil.IsCentral && !run.Stop.HasTolerance;
        if (isHurried ? last.K == at.History.InspectedAt : waited <= 5 + last.K / 4)
            return false;
        return -last.Alpha * last.G0D <= 16 * Rounding.Epsilon * Math.Abs(last.F) + at.Noise.Measured
            || !isHurried && Math.Abs(last.F) <= 1e-24 * Fall(at);
    }

    /// <summary>The decrease since the start.</summary>
    public static double Fall(in Iterate at) => Math.Max(0, at.History.StartValue * at.Scale - at.Point.Value);

    /// <summary>The length that stands in for the size of a variable whose best value is 0.</summary>
    public static double SizeOfZero(in Iterate at, double size) =>
        Math.Max(at.History.StartSize, size) is var extent and > 0 and < 1 ? extent : 1;
}
