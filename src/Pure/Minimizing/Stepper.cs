using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Nonlinear conjugate gradients: start, step, stop. This one algorithm serves both the pure <see cref="Solver"/> and the facade. The lines
/// marked "part" are additions, and without them it is Algorithm 5.4 of Nocedal and Wright, "Numerical Optimization", for any β.
/// </summary>
internal static class Stepper
{
    /// <summary>The first state; and the halt, if a cancellation cut its differences short.</summary>
    public static (Arrived State, Stopped? Halt) Start(Run run, ReadOnlySpan<double> x)
    {
        var first = Starting.Evaluate(run, x);
        var next = Differencing.Calibrate(run, run.Next(first)); // part: steps for differences
        next = Scaling.KeepInRange(run, next); // part: a power of two against overflow
        return next.Halt is Stopped cancelled ? (first, cancelled) : (Starting.From(run, next.State.At), null);
    }

    /// <summary>One iteration. An attempt that ends in a restart or a second look has not moved, and another follows it.</summary>
    public static Next<Arrived> Step(Run run, Next<Arrived> at)
    {
        var iteration = at.State.At.Progress.Iteration;
        while (at.Halt is null && at.State.At.Progress.Iteration == iteration)
        {
            at = Interpolating.ConfirmConvergence(run, at); // part: only an evaluated gradient may end a run
            at = Differencing.Calibrate(run, at); // part: steps for differences
            at = Stop(run, at); // is ‖g‖ small enough, or a budget spent?
            at = Scaling.KeepInRange(run, at); // part: a power of two against overflow
            at = VariableScaling.AtStart(run, at); // part: units from the start
            at = Retracing.IfLost(run, at); // part: a second attempt without memory
            if (at.Halt is null)
                at = Advance(at.State.At.Retrace.IsUnderWay ? run.WithoutMemory : run, at.State); // x ← x + α·d
            if (at.Halt is Stopped stopped && !run.Stop.HasTolerance)
                at = Inspecting.Judge(run, stopped); // part: is this a minimum?
        }

        return at;
    }

    public static OnLine ChooseDirection(Run run, in Arrived at)
    {
        if (at.Continuation.IsUnsearched)
            return Conjugating.Keep(at);
        return run.Method.Memory > 0
            ? Conjugating.Combine(run, Lbfgs.Apply(run, at)) // part: z ← H·g
            : Conjugating.Combine(run, Preconditioning.Apply(run, at)); // z ← M⁻¹·g, or g itself
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Next<Arrived> Advance(Run run, in Arrived at)
    {
        var line = ChooseDirection(run, at); // d ← −g + β·d
        run.Pass(line);
        var found = LineSearching.Run(run, line); // the step length α
        return found.Move.Kind switch
        {
            MoveKind.Accept => Moving.ToTrial(run, line, found),
            MoveKind.Interpolate => Interpolating.ToMinimizer(run, line, found), // part: the line is a parabola
            _ => WithoutStep(run, line, found),
        };
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Next<Arrived> WithoutStep(Run run, scoped in OnLine line, scoped in SearchResult found) =>
        found.Move.Kind switch
        {
            MoveKind.Fail when line.At.Interpolation.IsEstimate => Interpolating.Retry(run, line, found), // part
            MoveKind.Fail when NoiseHandling.Explains(run, line, found) => NoiseHandling.Retry(run, line, found), // part
            MoveKind.Fail when Differencing.CanImprove(run, line.At) => Differencing.Retry(run, line, found), // part
            _ => Restarting.Recover(run, line, found), // d ← −g, or halt
        };

    private static Next<Arrived> Stop(Run run, Next<Arrived> next)
    {
        if (next.Halt is not null)
            return next;
        ref readonly var at = ref next.State.At;
        var status = Stopping.Fault(at) ?? Stopping.Verdict(run, at) ?? Stopping.Limit(run, at);
        return status is { } cause ? new Stopped(cause, next.State) : next;
    }
}
