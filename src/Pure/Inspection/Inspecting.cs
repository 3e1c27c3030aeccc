using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.Kernels;
using CgFunctional.Pure.LineSearches;
using CgFunctional.Pure.Objectives;
using CgFunctional.Pure.QuasiNewton;
using CgFunctional.Pure.Storage;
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
        if (
            stopped.Status == MinimizeStatus.Converged
            && at.Point.Value > 0
            && Settling.HasDiedAway(at)
            && at.History.LastDistance > 1e-3 * run.Vectors.Measure(at.Point.X).Max
        )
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
                    (Ray: Ray.Along(vector), Speed: vector.Select((entry, i) => sizes[i] > 0 ? Math.Abs(entry) / sizes[i] : 0).Max())
                )
                .Where(ray => ray.Speed > 0 && double.IsFinite(ray.Speed))
                .Select(ray => (ray.Ray, Differences.RelativeStep / ray.Speed)),
        ];
    }

    private static Next<Arrived> Decide(Run run, Stopped stopped, scoped in Iterate at, LocalModel model, double noise, bool isFull)
    {
        var sampler = model.Sampler;
        var obstacle = model.Obstacle == Obstacle.None && IsKinkAtZero(ref sampler, at) ? Obstacle.Kink : model.Obstacle;
        var isNear =
            IsNear(at, model, sampler, isFull)
            && sampler.Lowest.Rise >= -Math.Max(4 * model.Decrease, model.IsConvex ? Section.Target(at.Point.Value, noise) : 6 * noise);
        var isFlat = run.MeetsTolerance(at.Point, at.Scale) && at.Stencil.Resolution <= run.Stop.GradientTolerance;
        var isDone = obstacle == Obstacle.None && isNear && isFlat;
        if (!isDone && obstacle is Obstacle.None or Obstacle.Plateau or Obstacle.Wall)
        {
            Descend(ref sampler, model, noise);
            if (
                sampler.Refusal is null
                && sampler.Lowest.Rise < -6 * noise
                && at.History.Inspections < (obstacle == Obstacle.Wall ? 3 : MostInspections)
            )
            {
                return GoOn(run, stopped, at, ref sampler, isFull ? model.First : null, noise);
            }
        }

        var ended = stopped with { Counts = sampler.Evaluator.Counts };
        if (sampler.Refusal is { } refusal)
            return ended with { Status = refusal };

        // A disagreement along a mixed direction is left to the audit, which finds the coordinate.
        if (obstacle == Obstacle.WrongGradient && model.Culprit.Ray.Vector is not null)
            return ended with { Status = MinimizeStatus.Stalled };

        // At an exact fit, sections show little but rounding.
        var isExact =
            at.Point.Value is >= 0 and var value
            && value <= 1e-20 * sampler.Fall
            && sampler.Lowest.Rise >= -value
            && at.History.Inspections < MostInspections
            && at.Point.Gradient.Max <= 1e-8 * at.History.StartGradient * at.Scale
            && (
                obstacle == Obstacle.None
                || at.Point.Gradient.Max > 0 && value > 0 && obstacle != Obstacle.WrongGradient && model.Culprit.Ray.Vector is not null
            );
        if (obstacle != Obstacle.None && !isExact)
        {
            return ended with
            {
                Status = obstacle == Obstacle.WrongGradient ? MinimizeStatus.GradientMismatch : MinimizeStatus.Stalled,
                Finding = Describe(obstacle, model.Culprit, at),
            };
        }

        if (!isDone && !isExact && (sampler.Lowest.Rise < -6 * noise || !isNear && !(model.Decrease <= 100 * noise)))
            return ended with { Status = MinimizeStatus.Stalled };
        var isNoisy = noise > 1e4 * Rounding.Epsilon * Math.Abs(at.Point.Value) && !sampler.HasVanished;
        return isFlat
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

    /// <summary>Newton's step is a millionth of each variable, or well inside its section; or it takes what little is left of f.</summary>
    private static bool IsNear(in Iterate at, LocalModel model, in Sampler sampler, bool isFull)
    {
        var (x, size) = (at.Point.X, sampler.Run.Vectors.Measure(at.Point.X).Max);
        var longest = sampler.Run.Vectors.Measure(model.Step).Max;
        if (!isFull)
        {
            return longest <= 1e-7 * size
                || Math.Abs(at.Point.Value) <= 1e-12 * sampler.Fall && longest <= 1e-3 * Settling.SizeOfZero(at, size);
        }

        return model.IsQuadratic
                && model
                    .Step.Select((step, i) => Math.Abs(step) <= Math.Max(1e-6 * Math.Abs(x[i]), 0.1 * model.First[i].Width))
                    .All(holds => holds)
            || sampler.HasVanished && model.Decrease >= 0.2 * Math.Abs(at.Point.Value) && longest <= (x.Length <= AlwaysInFull ? 1e-6 : 1e-3) * Settling.SizeOfZero(at, size);
    }

    /// <summary>Towards a kink at x = 0 and f = 0, every section is straight. It shows only at widths that dwarf x.</summary>
    private static bool IsKinkAtZero(ref Sampler sampler, in Iterate at)
    {
        if (!sampler.HasVanished || at.Point.Gradient.Max <= 1e-5 * at.History.StartGradient * at.Scale)
            return false;
        var (ray, distance) = (Ray.Along(at.Point.G), Math.Abs(at.Point.Value) / at.Point.Gradient.Squared);
        var (below, above, least) = sampler.Room(ray);
        var width = Math.Max(1e3 * distance, 1e3 * least);
        return 4 * width <= Math.Min(below, above)
            && LocalModel.Sharpness(
                Section.Sample(ref sampler, ray, width, 0).Section,
                Section.Sample(ref sampler, ray, 4 * width, 0).Section
            ) > 2.9;
    }

    /// <summary>Samples along Newton's step, and then along whichever ray gave the lowest sample, for as long as f falls.</summary>
    private static void Descend(ref Sampler sampler, LocalModel model, double noise)
    {
        var newton = Ray.Along(model.Step);
        var step = Math.Min(1, sampler.Longest(newton));
        for (
            var tries = 0;
            tries < 20 && step * model.Decrease > noise && !(sampler.Rise(newton, step) < -0.2 * step * model.Decrease);
            tries++
        )
        {
            step /= 4;
        }

        for (var tries = 0; tries < 40 && sampler.Lowest is var (ray, length, rise) && rise < -6 * noise; tries++)
        {
            var longer = length * (ray == newton ? 2 : 4);
            if (Math.Abs(longer) > sampler.Longest(ray) || !(sampler.Rise(ray, longer) < rise))
                break;
        }
    }

    private static Next<Arrived> GoOn(
        Run run,
        Stopped stopped,
        scoped in Iterate at,
        scoped ref Sampler sampler,
        Section[]? axes,
        double noise
    )
    {
        var (evaluator, (ray, step, _)) = (sampler.Evaluator, sampler.Lowest);
        var refusal =
            at.Progress.Iteration >= run.Stop.MaxIterations
                ? MinimizeStatus.IterationLimit
                : evaluator.Refusal(Need.Both, at.Point.X.Length);
        if (refusal is { } cause)
            return stopped with { Status = cause, Counts = evaluator.Counts };
        var point = evaluator.At(sampler.Place(ray, step, run.Workspace.New()));
        if (!point.IsFinite)
        {
            return stopped with
            {
                Status = run.Workspace.Cancellation.IsCancellationRequested ? MinimizeStatus.Cancelled : MinimizeStatus.Stalled,
                Counts = evaluator.Counts,
            };
        }

        var distance = Math.Abs(step) * (ray.Vector is { } vector ? run.Vectors.Measure(vector).Max : 1);
        var last = new Products
        {
            Alpha = 1,
            F = point.Value,
            F0 = at.Point.Value,
            K = at.Progress.Iteration + 1,
            N = point.X.Length,
        };
        var next = at with
        {
            Point = point,
            Counts = evaluator.Counts,
            Progress = at.Progress.After(last, StepConditions.None, point.Value, point.Gradient.Max, distance).Anew(point),
            History = at.History.After(last.K, distance) with { Inspections = at.History.Inspections + 1, InspectedAt = last.K },
            Interpolation = at.Interpolation.Unproven,
            Past = null,
            Memory =
                run.Method is not { Adapts: true, Preconditioner: null } ? default
                : axes is not null ? Curvatures(run, axes, Section.Target(at.Point.Value, noise))
                : Proportions(run, at, point),
        };
        next = next.Here.Merit.Beats(at.Best.Merit) ? next with { Best = next.Here } : next;
        return run.Next(new Arrived(run.Share(next), Course.Restart(RestartReason.Inspected)));
    }

    /// <summary>The inverse of the Hessian's diagonal, so that the run goes on in the variables' own units.</summary>
    private static CurvatureMemory Curvatures(Run run, Section[] axes, double target)
    {
        var diagonal = run.Workspace.New();
        for (var i = 0; i < diagonal.Length; i++)
            diagonal[i] = Math.Clamp(axes[i].Width / Math.Max(Math.Abs(axes[i].Bend), target / 10) * axes[i].Width, 1e-200, 1e200);
        return diagonal.All(double.IsFinite) ? new CurvatureMemory(default, 1, diagonal) : default;
    }

    /// <summary>The squares of the sizes, where no curvatures were measured.</summary>
    private static CurvatureMemory Proportions(Run run, in Iterate at, in Point point)
    {
        var (sizes, diagonal) = (new Screen.Sizes(run, at with { Point = point }), run.Workspace.New());
        for (var i = 0; i < diagonal.Length; i++)
            diagonal[i] = sizes.Unbounded(i);
        return VariableScaling.Of(run, point, diagonal, 1);
    }

    private static string Describe(Obstacle obstacle, in Section culprit, in Iterate at)
    {
        var axis = culprit is { Width: > 0, Ray.Vector: null } ? culprit.Ray.Axis : -1;
        var where = axis < 0 ? "here" : Invariant($"at coordinate {axis} (counting from 0)");
        return obstacle switch
        {
            Obstacle.Kink =>
                $"f looks to have a kink {where}: its slope jumps. This may not be a minimum. Smooth f, or use a method for nonsmooth functions.",
            Obstacle.Wall =>
                $"The run is cut off by a wall {where}: f is not finite, or jumps, just beyond. This may not be a minimum. Give the limit as a bound.",
            Obstacle.Plateau =>
                $"f is level on one side {where}: this looks like a plateau, not a minimum. Start elsewhere, or bound the variables.",
            _ when axis >= 0 && Math.Abs(at.Point.G[axis] - culprit.Slope) * culprit.Width > Math.Abs(culprit.Bend) => Invariant(
                $"The gradient disagrees with f {where}: it is {at.Point.G[axis] / at.Scale:G6}, but differences give {culprit.Slope / at.Scale:G6}. Check its formula."
            ),
            _ => $"The gradient disagrees with f {where}: it does not change as the values of f say that it must. Check its formula.",
        };
    }
}
