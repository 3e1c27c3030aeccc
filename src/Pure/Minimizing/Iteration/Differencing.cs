using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The part that keeps differences fitted to each variable and to the noise in f, as a run moves. They are forward ones until their error
/// matters (Shi, Xie, Xuan and Nocedal, "Adaptive finite-difference interval estimation for noisy derivative-free optimization").
/// </summary>
internal static class Differencing
{
    /// <summary>A second call changes nothing, so a resumed run takes the same path.</summary>
    public static Next<Arrived> Calibrate(Run run, in Arrived state) =>
        run.Objective.IsDifferenced && double.IsFinite(state.At.Point.Value) ? IfDue(run, state) : state;

    private static Next<Arrived> IfDue(Run run, in Arrived state)
    {
        ref readonly var at = ref state.At;
        var stencil = at.Stencil;
        var last = at.Progress.Last;
        if (stencil.Widths is null)
            return Refit(run, state, at, state.Continuation, isCentral: false).Then(Calibrate, run);
        if ((stencil.Iteration == last.K && stencil.IsCentral) || state.Continuation.IsUnsearched)
            return state;
        if (
            Stopping.Verdict(run, at) is MinimizeStatus.Converged or MinimizeStatus.Stalled
            || (!stencil.IsCentral && last.K > 0 && last.F0 - last.F <= 1e3 * at.Noise.Measured)
        )
        {
            return Refit(run, state, at, state.Continuation, isCentral: true);
        }

        var change = Math.Abs(at.Point.Value / at.Scale / stencil.Value);
        return last.K - stencil.Iteration > 10 + stencil.Iteration / 4 || (last.K > stencil.Iteration && change is < 1e-3 or > 1e3)
            ? Refit(run, state, at, state.Continuation, stencil.IsCentral).Then(Calibrate, run)
            : state;
    }

    public static bool CanImprove(Run run, in Iterate at) =>
        run.Objective.IsDifferenced && !(at.Stencil.IsCentral && at.Stencil.Iteration == at.Progress.Iteration);

    /// <summary>After a failed search, the best differences there are.</summary>
    public static Next<Arrived> Retry(Run run, in OnLine line, scoped in SearchResult failed) =>
        Refit(
            run,
            new Arrived(line.Iterate, Continuation.Along(line.Direction)),
            failed.Recorded(line.At),
            Continuation.Restart(RestartReason.Recalibrated),
            isCentral: true
        );

    /// <summary>A bracket this narrow, or this stubborn, comes from errors in the slopes, and each trial costs n calls.</summary>
    public static bool IsHopeless(in Line line, in Bracket bracket) =>
        bracket.IsClosed
        && (
            (bracket.Trials >= 2 && -line.Slope * bracket.High.Step <= line.Noise.Measured)
            || (bracket.Trials >= 10 && bracket.Width < 1e-2 * bracket.Low.Step)
        );

    public static Next<Arrived> Refit(
        Run run,
        scoped in Arrived before,
        scoped in Iterate at,
        scoped in Continuation course,
        bool isCentral
    )
    {
        // A first state suits every method, so none may shape it.
        if (at.Progress.Iteration == 0)
            run = new Run(Method.Default, run.Objective, run.Stop, run.Workspace);
        var x = at.Point.X;
        var value = at.Point.Value;
        var sampler = new Sampler(run, at);
        var widths = run.Workspace.New();
        var g = run.Workspace.New();
        var isAffordable = sampler.Evaluator.CallsLeft >= 16L * x.Length + 60 || at.Stencil.Widths is not null;
        var noise = isAffordable ? NoiseEstimate.Of(ref sampler, at, g) : Rounding.Epsilon * Math.Abs(value);
        var resolution = 0.0;
        for (var i = 0; i < x.Length && sampler.Refusal is null; i++)
        {
            var guess = run.Objective.Steps?[i] ?? at.Stencil.Widths?[i] ?? Differences.RelativeStep * run.Objective.SizeOf(i, x[i]);
            var section =
                isAffordable && run.Objective.Steps is null
                    ? Section.Fit(ref sampler, new Ray(i), guess, noise)
                    : new Section(new Ray(i), guess, 0, 0, 0);
            (widths[i], g[i]) = section.IsFlat ? (guess, 0) : (section.Width, section.Slope);
            resolution = section.IsFlat ? resolution : Math.Max(resolution, noise / (2 * section.Width));
        }

        var forward =
            isCentral || run.Objective.Steps is not null || !isAffordable ? 0 : 2 * Math.Sqrt(noise / Section.Target(value, noise));
        var next = at with
        {
            Stencil = new Stencil(widths, forward, resolution / at.Scale, value / at.Scale, at.Progress.Iteration)
            {
                Roughness = at.Stencil.Roughness,
            },
            Counts = sampler.Evaluator.Counts with
            {
                Gradients = at.Counts.Gradients + (isAffordable && run.Objective.Steps is null ? 1 : 0),
            },
            Noise = at.Noise with { Measured = 4 * noise },
        };
        var evaluator = run.EvaluatorAt(next);
        var refusal = sampler.Refusal;
        if ((!isAffordable || run.Objective.Steps is not null) && (refusal ??= evaluator.Refusal(Need.Both, x.Length, reserve: -1)) is null)
            evaluator.Differentiate(x, value, g);
        if ((refusal ?? (evaluator.WasInterrupted ? MinimizeStatus.Cancelled : null)) is { } cause)
            return new Stopped(cause, before, evaluator.Counts, at.Best);
        run.Objective.Box?.Reduce(x, g);
        next = next with { Point = evaluator.Measured(x, value, g), Counts = evaluator.Counts };
        if (at.Progress.Iteration == 0)
        {
            next = next with
            {
                Progress = next.Progress.Anew(next.Point),
                History = next.History with { StartGradient = next.Point.Gradient.Max / at.Scale },
            };
        }

        return Moving.Remeasure(run, at.Best.X == x ? next with { Best = next.Here } : next, course);
    }
}
