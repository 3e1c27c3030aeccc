using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.Kernels;
using CgFunctional.Pure.Objectives;
using static System.FormattableString;

namespace CgFunctional.Pure.Inspection;

/// <summary>
/// The part that decides, for a caller who set no tolerance, whether a run has stopped at a minimum. It looks for a lower point, and goes
/// on from one. It judges by the step and the decrease that a local model predicts, beside the size of x and the noise in f.
/// </summary>
internal static class Inspecting
{
    /// <summary>With so few variables, the whole Hessian is always measured.</summary>
    public const int AlwaysInFull = 12;

    /// <summary>With up to so many, it is measured if there is any doubt.</summary>
    public const int MostInFull = 100;

    private const int MostInFullByValues = 30;

    private const int MostInspections = 300;

    public static Next<Arrived> Judge(Run run, Stopped stopped)
    {
        if (stopped.Status is not (MinimizeStatus.Converged or MinimizeStatus.Stalled))
            return stopped;
        var at = stopped.State.At with { Counts = stopped.Counts, Best = stopped.Best };
        if (stopped.Status == MinimizeStatus.Converged && Settling.HasDiedAway(at) && Settling.IsStillMoving(run, at))
        {
            return stopped with
            {
                Status = MinimizeStatus.ConvergedToPrecision,
                Finding =
                    "f has fallen to 0, to within rounding of its start. x was still moving, so it is poorly determined, and may lie at infinity.",
            };
        }

        var (sampler, n) = (new Sampler(run, at), at.Point.X.Length);
        var isFull = n <= (run.Objective.IsDifferenced ? MostInFullByValues : MostInFull);
        List<double[]> doubts = [];
        if (n > AlwaysInFull && !run.Objective.IsDifferenced)
        {
            doubts = Screen.Of(ref sampler, at, products: (int)Math.Clamp(at.Counts.Gradients / 12, 2, 40)).Doubts;
            var hasFallen = at.Point.Gradient.Max <= 1e-3 * at.History.StartGradient * at.Scale;
            if (sampler.Refusal is null && stopped.Status == MinimizeStatus.Converged && doubts.Count == 0 && hasFallen)
                return stopped with { Counts = sampler.Evaluator.Counts };
        }
        else if (!isFull)
        {
            doubts = Screen.Of(ref sampler, at, products: 3, reach: 1e-4).Doubts;
        }

        var noise = NoiseEstimate.Of(ref sampler, new double[n]);
        var rays = isFull ? Axes(run, at) : Span(run, stopped.State, doubts);
        var model = new LocalModel(sampler, rays, noise);

        // A jump so small is noise that the estimate missed.
        if (
            model.Obstacle == Obstacle.Wall
            && Math.Abs(model.Culprit.Bend) is var jump
            && jump > noise
            && jump < 1e-9 * (Math.Abs(at.Point.Value) + sampler.Fall)
            && !model.Culprit.MetWall
        )
        {
            model = new LocalModel(model.Sampler, rays, noise = jump);
        }

        return Decide(run, stopped, at, model, noise, isFull);
    }

    private static List<(Ray, double)> Axes(Run run, Iterate at) =>
        [.. at.Point.X.Select((x, i) => (new Ray(i), at.Stencil.Widths?[i] ?? Differences.RelativeStep * run.Objective.SizeOf(i, x)))];

    /// <summary>The doubtful directions, and the steepest one in the variables' own sizes.</summary>
    private static List<(Ray, double)> Span(Run run, in Arrived state, List<double[]> doubts)
    {
        var (sizes, widths) = (new Screen.Sizes(run, state.At), state.At.Stencil.Widths);
        double[] steepest = [.. state.At.Point.G.Select((g, i) => -g * (widths?[i] ?? sizes[i]) * (widths?[i] ?? sizes[i]))];
        double[] scattered = [.. steepest.Select((_, i) => sizes[i] * Sampler.Scatter(i))];
        return
        [
            .. doubts
                .Append(steepest)
                .Append(scattered)
                .Select(vector =>
                    (Ray: Ray.Along(vector), Speed: vector.Select((entry, i) => Math.Abs(entry) / sizes.Unbounded(i)).Max())
                )
                .Where(ray => ray.Speed > 0 && double.IsFinite(ray.Speed))
                .Select(ray => (ray.Ray, Differences.RelativeStep / ray.Speed)),
        ];
    }

    private static Next<Arrived> Decide(Run run, Stopped stopped, scoped in Iterate at, LocalModel model, double noise, bool isFull)
    {
        var sampler = model.Sampler;
        var obstacle = model.Obstacle == Obstacle.None && Findings.IsKinkAtZero(ref sampler, at) ? Obstacle.Kink : model.Obstacle;
        var isNear =
            Findings.IsNear(at, model, sampler, isFull)
            && sampler.Lowest.Rise >= -Math.Max(4 * model.Decrease, model.IsConvex ? Section.Target(at.Point.Value, noise) : 6 * noise);
        var meetsTolerance = run.MeetsTolerance(at.Point, at.Scale) && at.Stencil.Resolution <= run.Stop.GradientTolerance;
        var isDone = obstacle == Obstacle.None && isNear && meetsTolerance;
        if (!isDone && obstacle is (Obstacle.None or Obstacle.Plateau or Obstacle.Wall))
        {
            Escaping.Descend(ref sampler, model, noise);
            if (
                sampler.Refusal is null
                && sampler.Lowest.Rise < -6 * noise
                && at.History.Inspections < (obstacle == Obstacle.Wall ? 3 : MostInspections)
            )
            {
                return Escaping.GoOn(run, stopped, at, ref sampler, isFull ? model.First : null, noise);
            }
        }

        var ended = stopped with { Counts = sampler.Evaluator.Counts };
        if (sampler.Refusal is { } refusal)
            return ended with { Status = refusal };

        // A disagreement along a mixed direction is left to the audit, which finds the coordinate.
        if (obstacle == Obstacle.WrongGradient && model.Culprit.Ray.Vector is not null)
            return ended with { Status = MinimizeStatus.Stalled };

        var isExact = at.History.Inspections < MostInspections && Findings.IsExactFit(at, model, sampler, obstacle);
        if (obstacle != Obstacle.None && !isExact)
        {
            return ended with
            {
                Status = obstacle == Obstacle.WrongGradient ? MinimizeStatus.GradientMismatch : MinimizeStatus.Stalled,
                Finding = Findings.Describe(obstacle, model.Culprit, at),
            };
        }

        if (!isDone && !isExact && (sampler.Lowest.Rise < -6 * noise || !isNear && !(model.Decrease <= 100 * noise)))
            return ended with { Status = MinimizeStatus.Stalled };
        var isNoisy = noise > 1e4 * Rounding.Epsilon * Math.Abs(at.Point.Value) && !sampler.HasVanished;
        return meetsTolerance
            ? ended with
            {
                Status = MinimizeStatus.Converged,
            }
            : ended with
            {
                Status = MinimizeStatus.ConvergedToPrecision,
                Finding = Invariant(
                    $"This is a local minimum as far as {(isNoisy ? "noise" : "rounding")} of about {noise / at.Scale:G2} in f lets one tell. The gradient norm is {at.Here.Merit.GradientNorm(run.Stop.Norm):G3}."
                ),
            };
    }
}
