namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The part that keeps differences fitted to each variable and to the noise in f, as a run moves. They are forward ones until their error
/// matters (Shi, Xie, Xuan and Nocedal, "Adaptive finite-difference interval estimation for noisy derivative-free optimization").
/// </summary>
internal static class Differencing
{
    /// <summary>A step that gains less than this many times the noise is steered by the error of forward differences.</summary>
    private const double ForwardGain = 1e3;

    /// <summary>Intervals depend on the size of f, so they are chosen again once it has changed by this factor.</summary>
    private const double StaleChange = 1e3;

    /// <summary>And after this many steps, plus a quarter of the run so far, which keeps their share of the cost bounded.</summary>
    private const int StaleSteps = 10;

    /// <summary>A second call changes nothing, so a resumed run takes the same path.</summary>
    public static Next<Arrived> Calibrate(Run run, Next<Arrived> next) =>
        next.Halt is null && run.Objective.IsDifferenced && double.IsFinite(next.State.At.Point.Value) ? IfDue(run, next.State) : next;

    public static bool CanImprove(Run run, in Iterate at) => run.Objective.IsDifferenced && !IsFreshAndCentral(at);

    /// <summary>After a failed search, the best differences there are.</summary>
    public static Next<Arrived> Retry(Run run, scoped in OnLine line, scoped in SearchResult failed) =>
        Refit(run, line.Unsearched, failed.Recorded(line.At), Continuation.Restart(RestartReason.Recalibrated), isCentral: true);

    /// <summary>A bracket this narrow, or this stubborn, comes from errors in the slopes, and each trial costs n calls.</summary>
    public static bool IsSearchFutile(in Line line, in Bracket bracket)
    {
        var isWithinNoise = bracket.Trials >= 2 && -line.Slope * bracket.High.Step <= line.Noise.Measured;
        var isStubborn = bracket.Trials >= 10 && bracket.Width < 1e-2 * bracket.Low.Step;
        return bracket.IsClosed && (isWithinNoise || isStubborn);
    }

    /// <summary>
    /// Chooses the intervals again, and takes the gradient with them. A refusal leaves the run at <paramref name="before"/>.
    /// </summary>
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
        var calibration = Calibration.Measure(run, at, isCentral);
        var next = at with { Counts = calibration.Counts, Background = calibration.Background };
        var evaluator = run.EvaluatorAt(next);
        var refusal = calibration.Refusal;
        if (refusal is null && !calibration.HasGradient)
        {
            // f is known here, which saves one call.
            refusal = evaluator.Refusal(Need.Both, x.Length, reserve: -1);
            if (refusal is null)
                evaluator.Differentiate(x, at.Point.Value, calibration.Gradient);
        }

        if (refusal is not null || evaluator.WasInterrupted)
            return new Stopped(refusal ?? MinimizeStatus.Cancelled, before, evaluator.Counts, at.Best);
        run.Objective.Box?.Reduce(x, calibration.Gradient);
        next = next with { Point = evaluator.Measured(x, at.Point.Value, calibration.Gradient), Counts = evaluator.Counts };
        return Moving.Remeasure(run, WithRecordsRevised(next), course);
    }

    private static Next<Arrived> IfDue(Run run, in Arrived state)
    {
        ref readonly var at = ref state.At;
        if (at.Stencil.Intervals is null)
            return Calibrate(run, Refit(run, state, at, state.Continuation, isCentral: false));
        if (IsFreshAndCentral(at) || state.Continuation.IsUnsearched)
            return state;
        if (NeedsFreshCentral(run, at))
            return Refit(run, state, at, state.Continuation, isCentral: true);
        return IsStale(at) ? Calibrate(run, Refit(run, state, at, state.Continuation, at.Stencil.IsCentral)) : state;
    }

    private static bool IsFreshAndCentral(in Iterate at) => at.Stencil.IsCentral && at.Stencil.Iteration == at.Progress.Iteration;

    /// <summary>The run is about to end, or forward differences have stopped serving.</summary>
    private static bool NeedsFreshCentral(Run run, in Iterate at)
    {
        var gainsLittle = at.Progress.Iteration > 0 && at.LastStep.F0 - at.LastStep.F <= ForwardGain * at.Noise.Measured;
        return Stopping.Verdict(run, at) is MinimizeStatus.Converged or MinimizeStatus.Stalled || (gainsLittle && !at.Stencil.IsCentral);
    }

    private static bool IsStale(in Iterate at)
    {
        var age = at.Progress.Iteration - at.Stencil.Iteration;
        var change = Math.Abs(at.Point.Value / at.Scale / at.Stencil.Value);
        return age > StaleSteps + at.Stencil.Iteration / 4 || (age > 0 && change is < 1 / StaleChange or > StaleChange);
    }

    /// <summary>What was recorded of this point's gradient was less exact.</summary>
    private static Iterate WithRecordsRevised(Iterate at)
    {
        if (at.Progress.Iteration == 0)
        {
            var start = at.Start with { GradientMax = at.Point.Gradient.Max / at.Scale };
            at = at with { Progress = at.Progress.Anew(at.Point), Background = at.Background with { Start = start } };
        }

        return at.Best.X == at.Point.X ? at with { Best = at.Here } : at;
    }
}
