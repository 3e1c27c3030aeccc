namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The one algorithm behind both the pure <see cref="Solver"/> and the facade. The lines marked "part" are the default method's own.
/// Without them it is nonlinear CG as the sources print it.
/// </summary>
internal static class Stepper
{
    /// <summary>One iteration. An attempt that ends in a restart or a second look has not moved, and another follows it.</summary>
    public static Next<Arrived> Step(Run run, Next<Arrived> at)
    {
        for (var iteration = at.State.At.Progress.Iteration; at.Halt is null && at.State.At.Progress.Iteration == iteration; )
        {
            at = at.Then(Interpolating.ConfirmConvergence, run) // part: only an evaluated gradient may end a run
                .Then(Differencing.Calibrate, run) // part: steps for differences
                .Then(Stopping.Check, run) // is ‖g‖ small enough, or a budget spent?
                .Then(Scaling.KeepInRange, run)
                .Then(VariableScaling.AtStart, run) // part: units from the start
                .Then(Retracing.IfLost, run); // part: a second attempt without memory
            var by = at.Halt is null && at.State.At.Retrace.IsUnderWay ? run.WithoutMemory : run;
            at = at.Then(ChooseDirection, by) // d ← −g + β·d
                .Then(Search, by); // x ← x + α·d
            if (at.Halt is Stopped stopped && !run.Stop.HasTolerance)
                at = Inspecting.Judge(run, stopped); // part: is this a minimum?
        }

        return at;
    }

    public static Next<OnLine> ChooseDirection(Run run, in Arrived at) =>
        at.Continuation.IsUnsearched ? Conjugating.Keep(run, at)
        : run.Method.Memory > 0 ? Lbfgs.Apply(run, at).Then(Conjugating.Combine, run) // part: z ← H·g
        : Preconditioning.Apply(run, at).Then(Conjugating.Combine, run); // z ← M⁻¹·g, or g itself

    private static Next<Arrived> Search(Run run, in OnLine line)
    {
        var found = LineSearching.Run(run, line);
        return found.Move.Kind switch
        {
            MoveKind.Accept => Moving.ToTrial(run, line, found),
            MoveKind.Interpolate => Interpolating.ToMinimizer(run, line, found), // part: the line is a parabola
            MoveKind.Fail when line.At.Interpolation.IsEstimate => Interpolating.Retry(run, line, found), // part
            MoveKind.Fail when NoiseHandling.Explains(run, line, found) => NoiseHandling.Retry(run, line, found), // part
            MoveKind.Fail when Differencing.CanImprove(run, line.At) => Differencing.Retry(run, line, found), // part
            _ => Restarting.Recover(run, line, found), // d ← −g, or halt
        };
    }
}
