namespace CgFunctional.Pure.Fitting;

/// <summary>Gauss and Newton's method in a trust region, with the step projected onto the bounds.</summary>
internal static class GaussNewton
{
    /// <summary>
    /// A fit has converged when the whole step promises this fraction of the cost. With m rows, that step is 3e-9·√m standard errors long.
    /// </summary>
    private const double Promise = 1e-17;

    /// <summary>Below this fraction the errors of forward differences steer the step.</summary>
    private const double ForwardPromise = 1e-7;

    /// <summary>If no step helps, yet no more than this is promised, the errors of the Jacobian or the model hide the rest.</summary>
    private const double HiddenPromise = 1e-10;

    /// <summary>
    /// A step that leaves a parameter this fraction of its effect has run onto a plateau, from which there is no way back.
    /// </summary>
    private const double Evaporation = 1e-4;

    /// <summary>What a step keeps of the metric: enough to restrain a parameter whose effect is fading, but not for ever.</summary>
    private const double Memory = 0.7;

    /// <summary>So many short steps of middling gain mean a curved valley.</summary>
    private const int ValleyAfter = 2;

    public static FitState Start(FitRun run, double[] x, int iteration = 0)
    {
        var kind = run.Residuals.IsDifferenced ? JacobianKind.Forward : JacobianKind.Exact;
        var model = run.At(x, kind, null);
        return Fresh(
            run,
            new FitState(x, model, kind, model.Norms, 0)
            {
                Iteration = iteration,
                Status = model.IsFinite ? null : MinimizeStatus.NotFinite,
            }
        );
    }

    /// <summary>One trial step, which moves or shrinks the region.</summary>
    public static FitState Step(FitRun run, FitState at)
    {
        var proposal = Propose(run, at);
        if (IsSettled(at, proposal) && Judge(run, at, isStuck: false) is { } judged)
            return judged;
        return run.Cancellation.IsCancellationRequested ? at with { Status = MinimizeStatus.Cancelled }
            : at.Iteration >= run.Stop.MaxIterations ? at with { Status = MinimizeStatus.IterationLimit }
            : run.Residuals.Values >= run.Stop.MaxEvaluations ? at with { Status = MinimizeStatus.EvaluationLimit }
            : Try(run, at, proposal);
    }

    /// <summary>The first step may change the parameters by their own size.</summary>
    private static FitState Fresh(FitRun run, FitState at)
    {
        var size = FitRun.Size([.. at.X.Select((x, j) => run.Box.Lower[j] < run.Box.Upper[j] ? x : 0)], at.Metric);
        return at with
        {
            Radius = size > 1e-6 * Math.Sqrt(at.Model.Cost) ? size : 100 * Math.Sqrt(at.Model.Cost),
            Unconfirmed = double.PositiveInfinity,
        };
    }

    /// <summary>A parameter on a bound is held there if the step would take it out.</summary>
    private static Proposal Propose(FitRun run, FitState at)
    {
        var scales = run.Scales(at.X, at.Model.Gradient, at.Metric);
        for (var round = 0; ; round++)
        {
            var proposal = at.Model.Step(scales, at.Radius);
            var isBlocked = false;
            for (var j = 0; j < scales.Length; j++)
            {
                if ((at.X[j] <= run.Box.Lower[j] && proposal.Step[j] < 0) || (at.X[j] >= run.Box.Upper[j] && proposal.Step[j] > 0))
                {
                    scales[j] = 0;
                    isBlocked = true;
                }
            }

            if (!isBlocked || round == 2)
                return proposal;
        }
    }

    private static bool IsSettled(FitState at, Proposal proposal) =>
        proposal.IsWhole
        && double.IsFinite(at.Noise)
        && proposal.Decrease <= (at.Kind == JacobianKind.Forward ? ForwardPromise : Promise) * at.Model.Cost + at.Roundoff * at.Roundoff;

    private static FitState Try(FitRun run, FitState at, Proposal proposal)
    {
        var isFaint = !(proposal.Decrease > at.Noise);
        if (!double.IsNormal(at.Radius) || (isFaint && !(proposal.IsWhole && proposal.Decrease < 0.9 * at.Unconfirmed)))
            return Judge(run, at, isStuck: true) ?? at;
        var (x, isClipped) = Move(run, at.X, proposal.Step);
        var length = Math.MinMagnitude(FitRun.Size(proposal.Step, at.Metric), 1.05 * at.Radius);
        var predicted = isClipped ? at.Model.Decrease([.. x.Select((entry, j) => entry - at.X[j])]) : proposal.Decrease;
        var cost = predicted > 0 ? run.Residuals.Cost(x, run.Weighting) : double.NaN;
        if (at is { Crawl: >= ValleyAfter, Model: Factored } && !proposal.IsWhole && !isClipped && at.Model.Cost - cost < 0.75 * predicted)
            (x, cost) = Correct(run, at, x, cost, length);
        var ratio = isFaint && at.Model.Cost - cost >= -at.Noise ? 1 : (at.Model.Cost - cost) / predicted;
        if (!(ratio > 1e-4 && run.At(x, at.Kind, at.Model) is { IsFinite: true } model && (isClipped || !HasEvaporated(at.Model, model))))
        {
            // The parabola through the two costs and the slope says how far to go back.
            var shrunk = at with
            {
                Radius =
                    length
                    * (
                        ratio < 0 ? Math.Max(0.1, 1 / (2 - ratio))
                        : double.IsNaN(ratio) ? 0.25
                        : 0.5
                    ),
            };

            // An unformed model is spent once another has been taken.
            if (at.Model is Unformed && ratio > 1e-4)
                shrunk = shrunk with { Model = run.At(at.X, at.Kind, at.Model) };
            return at.Kind == JacobianKind.Forward && predicted < 1e3 * ForwardPromise * at.Model.Cost && !isClipped
                ? Sharpen(run, at)
                : shrunk;
        }

        var metric = new double[x.Length];
        for (var j = 0; j < x.Length; j++)
            metric[j] = Math.Max(Memory * at.Metric[j], model.Norms[j]);
        return new FitState(
            x,
            model,
            at.Kind,
            metric,
            ratio < 0.25 ? length / 2
                : ratio > 0.75 ? Math.Max(2 * length, at.Radius)
                : at.Radius
        )
        {
            Iteration = at.Iteration + 1,
            Crawl = proposal.IsWhole ? 0 : at.Crawl + (ratio > 0.75 ? 0 : 1),
            Unconfirmed = isFaint ? proposal.Decrease : double.PositiveInfinity,
        };
    }

    private static (double[] X, bool IsClipped) Move(FitRun run, double[] from, double[] step)
    {
        var x = new double[from.Length];
        var isClipped = false;
        for (var j = 0; j < x.Length; j++)
        {
            x[j] = Math.Clamp(from[j] + step[j], run.Box.Lower[j], run.Box.Upper[j]);
            isClipped |= x[j] != from[j] + step[j];
        }

        return (x, isClipped);
    }

    /// <summary>
    /// A straight step climbs the wall of a curved valley. A short second one comes back to the floor, and the two count as one.
    /// </summary>
    private static (double[] X, double Cost) Correct(FitRun run, FitState at, double[] x, double cost, double length)
    {
        if (run.At(x, at.Kind, at.Model) is not { IsFinite: true } model)
            return (x, cost);
        var floor = Move(run, x, Propose(run, at with { X = x, Model = model, Radius = length / 2 }).Step).X;
        return run.Residuals.Cost(floor, run.Weighting) is var lower && lower < cost ? (floor, lower) : (x, cost);
    }

    /// <summary>Whether one column has all but vanished, beside the residuals and the other columns.</summary>
    private static bool HasEvaporated(Linearization before, Linearization after)
    {
        for (var j = 0; j < before.Norms.Length && before is Factored; j++)
        {
            if (after.Norms[j] < Evaporation * before.Norms[j] * Math.Min(1, Math.Sqrt(after.Cost / before.Cost)))
                return true;
        }

        return false;
    }

    private static FitState Sharpen(FitRun run, FitState at) =>
        run.At(at.X, at.Kind + 1, at.Model) is { IsFinite: true } model
            ? at with
            {
                Kind = at.Kind + 1,
                Model = model,
                Metric = [.. at.Metric.Select((most, j) => Math.Max(most, model.Norms[j]))],
                Unconfirmed = double.PositiveInfinity,
            }
            : at with
            {
                Status = MinimizeStatus.Stalled,
            };

    /// <summary>
    /// The verdict rests on the whole step, with the columns scaled by their present lengths, so that one which has faded still counts.
    /// Null if the fit should simply go on.
    /// </summary>
    private static FitState? Judge(FitRun run, FitState at, bool isStuck)
    {
        if (at.Kind == JacobianKind.Forward)
            return isStuck ? Fresh(run, Sharpen(run, at)) : Sharpen(run, at);
        var whole = at.Model.Step(run.Scales(at.X, at.Model.Gradient, at.Model.Norms), double.PositiveInfinity);
        return IsSettled(at, whole) ? at with { Status = MinimizeStatus.Converged }
            : !isStuck ? null
            : whole.IsWhole && double.IsFinite(at.Noise) && whole.Decrease <= HiddenPromise * at.Model.Cost + 10 * at.Noise
                ? at with
                {
                    Status = MinimizeStatus.ConvergedToPrecision,
                }
            : at.Kind == JacobianKind.Central ? Fresh(run, Sharpen(run, at))
            : at with { Status = MinimizeStatus.Stalled };
    }
}
