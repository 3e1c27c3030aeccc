namespace CgFunctional.Pure.Minimizing;

/// <summary>The second stage of an inspection: from evidence to a diagnosis, without calling f.</summary>
internal static class Diagnosing
{
    /// <summary>
    /// A predicted decrease that no sample shows is put down to noise if it is within this factor of negligible. Both are estimates.
    /// </summary>
    private const double EstimateError = 12;

    /// <summary>A run that has been sent on to a lower point so often is getting nowhere.</summary>
    private const int MostEscapes = 300;

    /// <summary>Along a wall, this many times show that.</summary>
    private const int MostEscapesAlongWall = 3;

    /// <summary>Errors in f of more than so many roundings are called noise.</summary>
    private const double MostRoundings = 1e4;

    public static Diagnosis Of(Run run, Evidence evidence)
    {
        var at = evidence.At;
        return evidence switch
        {
            { Refusal: { } cause } => new Diagnosis.Interrupted(cause),
            { Descent: Descent.Found step } when MayEscape(evidence) => new Diagnosis.LowerPoint(step),
            { Obstacle: Obstacle.Divergence } when Retracing.CanBegin(run, at) => new Diagnosis.MisledByMemory(),
            { Obstacle: Obstacle.Plateau plateau } when HasFallenToZero(run, at) => new Diagnosis.ZeroAtInfinity(plateau),
            { Obstacle: Obstacle.Plateau plateau } when HasZeroGradient(run, at) => new Diagnosis.LevelMinimum(plateau),

            // The audit of a stalled run will find the coordinate.
            { Obstacle: Obstacle.WrongGradient { Axis: null } } => new Diagnosis.Inconclusive(),
            { Obstacle: { } obstacle } => new Diagnosis.Obstructed(obstacle),
            _ when HasNoDescent(run, at, evidence.Model, evidence.Descent) => Minimum(at, evidence.Model.Noise),
            _ => new Diagnosis.Inconclusive(),
        };
    }

    /// <summary>Whether a smooth f has nothing lower nearby.</summary>
    public static bool HasNoDescent(Run run, in Iterate at, QuadraticModel model, Descent descent) =>
        descent switch
        {
            Descent.NotSought => true,
            Descent.NotFound => NewtonDecrement.IsNegligible(run, at, model.Newton.Decrease / EstimateError, model.Noise, relativeStep: 0),
            _ => false,
        };

    private static bool MayEscape(Evidence evidence) =>
        evidence.At.Escapes.Count < (evidence.Obstacle is Obstacle.Wall ? MostEscapesAlongWall : MostEscapes);

    /// <summary>All that is left of f would be a negligible decrease.</summary>
    private static bool HasFallenToZero(Run run, in Iterate at)
    {
        var left = at.Point.Value / EstimateError;
        return at.Point.Value >= 0 && (at.ValueIsZero || NewtonDecrement.IsNegligible(run, at, left, noise: 0, double.PositiveInfinity));
    }

    private static bool HasZeroGradient(Run run, in Iterate at) => at.Point.Gradient.Max == 0 && !run.Objective.IsDifferenced;

    private static Diagnosis.Minimum Minimum(in Iterate at, double noise) =>
        new(noise / at.Scale, IsNoisy: noise > MostRoundings * NoiseEstimate.Least(at) && !at.ValueIsZero);
}
