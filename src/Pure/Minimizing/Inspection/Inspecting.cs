using static System.FormattableString;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The part that decides, for a caller who set no tolerance, whether a run has stopped at a minimum. It finds Newton's step as fully as
/// the run can afford, puts it to the test of <see cref="Decrement"/>, and goes on from any lower point that it meets.
/// </summary>
internal static class Inspecting
{
    /// <summary>So many calls are little beside any run.</summary>
    private const int FewCalls = 150;

    /// <summary>
    /// A large run that has earned its gradient tolerance spends this share of its iterations on the check, and at least two.
    /// </summary>
    private const int EasyShare = 16;
    private const int FewestProducts = 2;

    /// <summary>
    /// A promise that no sample keeps is put down to noise if it is within this factor of negligible: both are estimates.
    /// </summary>
    private const double Slack = 12;

    /// <summary>A run that is sent on so often is creeping. Along a wall, three times show that.</summary>
    private const int MostInspections = 300;
    private const int MostAtWall = 3;

    public static Next<Arrived> Judge(Run run, Stopped stopped)
    {
        if (stopped.Status is not (MinimizeStatus.Converged or MinimizeStatus.Stalled))
            return stopped;
        var at = stopped.State.At with { Counts = stopped.Counts, Best = stopped.Best };
        var sampler = new Sampler(run, at);
        var n = at.Point.X.Length;
        var sizes = Escaping.Sizes(run, at);
        var isDense = n <= Decrement.MostDense;
        var isEasy = Decrement.HasEarnedTolerance(run, at);
        var cost = run.Objective.IsDifferenced ? n * (n + 4L) : 4L * n;
        if (isDense && cost <= Math.Max(at.Counts.Calls, FewCalls))
            return BySections(run, stopped, at, sampler, sizes, null);

        var products =
            isEasy && !isDense ? Math.Max(at.Progress.Iteration / EasyShare, FewestProducts) : Math.Max(at.Progress.Iteration, 20);
        var noise = Math.Max(NoiseEstimate.Least(at), at.Noise.Measured / Decrement.NoiseBand);
        var cg = TruncatedNewton.Of(ref sampler, at, sizes, products, noise);
        var canSpan = isDense && !(isEasy && run.Objective.IsDifferenced && cg.Doubts.Count == 0);
        var promise = Math.Max(cg.Newton.Promise, -run.Vectors.Dot(at.Point.G, cg.Lagging) / 2);
        if (cg.Doubts.Count > 0 || !IsNegligible(run, at, cg.Newton with { Promise = promise }, noise) || (canSpan && !cg.IsComplete))
            return BySections(run, stopped, at, sampler, sizes, canSpan ? null : cg);
        var runaway = Obstacle.AtInfinity(ref sampler, cg.Lagging, noise);
        return Conclude(stopped, at, sampler, runaway, noise, cg.IsComplete);
    }

    /// <summary>Sections along every axis; or else along what CG found, if it is given.</summary>
    private static Next<Arrived> BySections(Run run, Stopped stopped, Iterate at, Sampler sampler, double[] sizes, TruncatedNewton? cg)
    {
        var rays = cg is null ? Axes(run, at) : Span([.. cg.Doubts, cg.Lagging, cg.Newton.Step, at.Point.G], sizes);
        var noise = NoiseEstimate.Of(ref sampler, at, new double[sizes.Length]);

        // The errors of all the couplings add up in each direction.
        var spread = run.Objective.IsDifferenced ? Math.Sqrt(rays.Count) : 1;
        var basis = new ConjugateBasis(sampler, spread * noise).Spanning(rays);
        sampler = basis.Sampler;
        var isJagged =
            basis.Obstacle?.Kind == ObstacleKind.Wall || (basis.Obstacle?.Kind == ObstacleKind.Kink && run.Objective.IsDifferenced);
        if (isJagged && NoiseEstimate.Roughness(ref sampler, noise) is var roughness and > 0)
        {
            at = at with { Stencil = at.Stencil with { Roughness = roughness / at.Scale } };
            noise = roughness;
            basis = new ConjugateBasis(sampler, spread * noise).Spanning(rays);
            sampler = basis.Sampler;
        }

        var newton = basis.Newton;
        var obstacle = basis.Obstacle ?? Obstacle.AtZero(ref sampler, at);
        var isLowest = sampler.Lowest.Rise >= -Math.Max(4 * newton.Promise, Section.Target(at.Point.Value, noise) / Section.Resolved);
        var isMinimum = isLowest && IsNegligible(run, at, newton, noise);
        if (obstacle?.Kind is null ? !isMinimum : obstacle.Kind is ObstacleKind.Plateau or ObstacleKind.Wall)
        {
            var isLower = Escaping.Descend(ref sampler, newton, noise);
            if (isLower && at.History.Inspections < (obstacle?.Kind == ObstacleKind.Wall ? MostAtWall : MostInspections))
                return Escaping.GoOn(run, stopped, at, sampler, cg is null && obstacle is null ? basis.InverseDiagonal : null, cg);
            isMinimum = !isLower && Decrement.IsNegligible(run, at, newton.Promise / Slack, noise, length: 0);
        }

        if (obstacle is null && isMinimum && (cg is not null || Decrement.HasDiedAway(at)))
            obstacle = Obstacle.AtInfinity(ref sampler, cg?.Lagging ?? newton.Step, noise);
        if (
            obstacle is null
            && isMinimum
            && (obstacle = Obstacle.AfterGrowth(ref sampler, at, noise)) is not null
            && Retracing.CanBegin(run, at)
        )
        {
            return Retracing.Begin(run, stopped.State, at with { Counts = sampler.Evaluator.Counts });
        }

        var ended = Conclude(stopped, at, sampler, obstacle, noise, cg?.IsComplete ?? true);
        return isMinimum || obstacle is not null || sampler.Refusal is not null
            ? ended
            : ended with
            {
                Status = MinimizeStatus.Stalled,
                Finding = null,
            };
    }

    private static bool IsNegligible(Run run, in Iterate at, NewtonStep newton, double noise)
    {
        var zero = Decrement.SizeOfZero(at, run.Vectors.Measure(at.Point.X).Max);
        var length = at.Point.X.Zip(newton.Step, (x, step) => Math.Abs(step) / Math.Max(Math.Abs(x), zero)).Max();
        return Decrement.IsNegligible(run, at, newton.Promise, noise, length);
    }

    /// <summary>The variables that can move, with those at a bound last.</summary>
    private static List<(Ray, double)> Axes(Run run, Iterate at) =>
        [
            .. from i in Enumerable.Range(0, at.Point.X.Length)
            let room = run.Objective.RoomOf(i, at.Point.X[i])
            where room.Below + room.Above > 0
            orderby room.Below == 0 || room.Above == 0
            select (new Ray(i), at.Stencil.Widths?[i] ?? Differences.RelativeStep * run.Objective.SizeOf(i, at.Point.X[i])),
        ];

    private static List<(Ray, double)> Span(double[][] vectors, double[] sizes) =>
        [
            .. from vector in vectors
            let speed = vector.Zip(sizes, (entry, size) => Math.Abs(entry) / size).Max()
            where speed > 0 && double.IsFinite(speed)
            select (Ray.Along(vector), Differences.RelativeStep / speed),
        ];

    /// <summary>The end of a run whose promise is negligible, unless there is an obstacle.</summary>
    private static Stopped Conclude(Stopped stopped, in Iterate at, in Sampler sampler, Obstacle? obstacle, double noise, bool isComplete)
    {
        var stop = sampler.Run.Stop;
        var ended = stopped with { Counts = sampler.Evaluator.Counts };
        if (sampler.Refusal is { } refusal)
            return ended with { Status = refusal };
        var norm = at.Here.Merit.GradientNorm(stop.Norm);
        var isSmall = Math.Max(norm, at.Stencil.Resolution) <= stop.GradientTolerance;
        var success = isSmall ? MinimizeStatus.Converged : MinimizeStatus.ConvergedToPrecision;
        var blur = noise > 1e4 * NoiseEstimate.Least(at) && !sampler.HasVanished ? "noise" : "rounding";
        var evidence = isSmall
            ? Invariant(
                $"The gradient norm {norm:G3}{(sampler.Run.Objective.IsDifferenced ? ", by differences," : "")} meets the tolerance {stop.GradientTolerance:G3}"
            )
            : Invariant($"The gradient norm is {norm:G3}, but {blur} of about {noise / at.Scale:G2} in f hides any further decrease");
        var isNearZero = sampler.HasVanished || Decrement.IsNegligible(sampler.Run, at, at.Point.Value / Slack, 0, double.PositiveInfinity);
        (MinimizeStatus Status, string? Finding) verdict = obstacle switch
        {
            null when isComplete => (success, $"{evidence}, and the point is a local minimum."),
            null => (success, $"{evidence}. A partial check found no lower point, but did not examine every direction."),
            { Kind: ObstacleKind.Plateau } when at.Point.Value >= 0 && isNearZero => (
                MinimizeStatus.ConvergedToPrecision,
                $"f has fallen to 0, and stays there as {obstacle.Runaways(sampler)}. So x is poorly determined, and may lie at infinity."
            ),
            { Kind: ObstacleKind.Plateau } when at.Point.Gradient.Max == 0 && !sampler.Run.Objective.IsDifferenced => (
                success,
                $"The gradient is 0, but f stays level as {obstacle.Runaways(sampler)}. So x is poorly determined, and may lie at infinity."
            ),

            // The audit of a stalled run finds the coordinate.
            { Kind: ObstacleKind.WrongGradient, Section.Ray.Axis: < 0 } => (MinimizeStatus.Stalled, null),
            { Kind: ObstacleKind.WrongGradient } => (MinimizeStatus.GradientMismatch, obstacle.Describe(sampler, at.Scale)),
            _ => (MinimizeStatus.Stalled, obstacle.Describe(sampler, at.Scale)),
        };
        return ended with
        {
            Status = verdict.Status,
            Finding = verdict.Finding,
            Check = isComplete ? MinimumCheck.Complete : MinimumCheck.Partial,
        };
    }
}
