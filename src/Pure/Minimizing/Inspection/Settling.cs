using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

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

/// <summary>Signs, which cost no call, that a run has gone as far as it can and is worth an inspection.</summary>
internal static class Settling
{
    /// <summary>The most that the way still to go is taken to exceed the last step by, however long the earlier ones were.</summary>
    private const double MostStepsAhead = 100;

    /// <summary>A gradient that falls by more than this in one step shows superlinear convergence, with little left to go.</summary>
    private const double SuddenFall = 10;

    /// <summary>A step that promises this share of f, about ε^1.5, follows little but the rounding of the gradient.</summary>
    private const double Spent = 1e-24;

    /// <summary>The trials that a search is worth once f cannot show its gain.</summary>
    private const int MostHiddenTrials = 4;

    /// <summary>The test of a minimum, on the step and the promise that the run's recent steps suggest.</summary>
    public static bool LooksSettled(Run run, in Iterate at)
    {
        var last = at.Progress.Last;
        var history = at.History;
        if (at.Point.Gradient.Max == 0 || last.K == 0)
            return at.Point.Gradient.Max == 0;
        var ahead = Math.Min(history.Drift / history.LastDistance, MostStepsAhead) * Math.Min(1, SuddenFall * last.Q);
        var promise = -last.Alpha * last.G0D / 2 * ahead * Math.Min(1, ahead);
        var size = run.Vectors.Measure(at.Point.X).Max;
        var length = ahead * history.LastDistance / Math.Max(size, Decrement.SizeOfZero(at, size));
        return !(ahead > 0) || Decrement.IsNegligible(run, at, promise, Rounding.Epsilon * Math.Abs(at.Point.Value), length);
    }

    /// <summary>
    /// Rounding or noise hides what the steps gain in f. An exact gradient sees further than f, so it gets a few more steps in which to
    /// fall, and a quarter of the run.
    /// </summary>
    public static bool IsHidden(Run run, in Iterate at)
    {
        var last = at.Progress.Last;
        var waited = at.Progress.Iteration - at.Progress.LastGain;
        var isHurried = run.Objective.IsDifferenced && at.Stencil.IsCentral && !run.Stop.HasTolerance;
        if (
            !run.Stop.HasTolerance
            && last.K > at.History.InspectedAt
            && -last.Alpha * last.G0D * last.Q * last.Q <= Spent * Math.Abs(last.F)
        )
        {
            return true;
        }

        if (isHurried ? last.K == at.History.InspectedAt : waited <= 5 + last.K / 4)
            return false;
        return IsHidden(at, -last.Alpha * last.G0D) || (!isHurried && Math.Abs(last.F) <= Spent * Decrement.Fall(at));
    }

    /// <summary>Without a tolerance to meet, a search among rounding errors is better ended, and the point inspected.</summary>
    public static bool IsFutile(Run run, in Iterate at, in Line line, in Bracket bracket) =>
        bracket.Trials >= MostHiddenTrials && !run.Stop.HasTolerance && IsHidden(at, -line.Slope * bracket.High.Step);

    /// <summary>A slope that promises no more than this over a step cannot be told from noise.</summary>
    private static bool IsHidden(in Iterate at, double gain) =>
        gain <= 2 * Decrement.NoiseBand * Rounding.Epsilon * Math.Abs(at.Point.Value) + at.Noise.Measured;
}
