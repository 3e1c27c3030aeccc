using System.Collections.Immutable;
using System.Runtime.InteropServices;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Pure;

/// <summary>Minimization as pure functions: given a pure objective, the same arguments give the same bits.</summary>
public static class Solver
{
    /// <summary>Evaluates the objective at a finite start, which is copied.</summary>
    public static State Start(Objective objective, ReadOnlySpan<double> start, StopRule? stop = null)
    {
        var run = FreshRun(Method.Default, objective, stop, start.Length);
        return new State(Stepper.Start(run, start).State, run.Stop.Norm);
    }

    /// <inheritdoc cref="Start(Objective, ReadOnlySpan{double}, StopRule?)"/>
    public static State Start(Objective objective, double[] start, StopRule? stop = null) => Start(objective, start.AsSpan(), stop);

    /// <summary>One iteration: the next state, or the outcome if the run ends at this one.</summary>
    public static StepResult Step(Method method, Objective objective, State state, StopRule? stop = null)
    {
        ArgumentNullException.ThrowIfNull(state);
        var run = FreshRun(method, objective, stop, state.X.Length);
        var next = Stepper.Step(run, run.Next(state.Arrived));
        return next.Halt is Stopped stopped ? Ending.Conclude(run, stopped) : new State(next.State, run.Stop.Norm);
    }

    /// <summary>The lazy unfold of <see cref="Step"/>: <paramref name="state"/> and every state after it.</summary>
    public static IEnumerable<State> Run(Method method, Objective objective, State state, StopRule? stop = null)
    {
        for (StepResult next = state; next is State current; next = Step(method, objective, current, stop))
            yield return current;
    }

    /// <summary>The fold of <see cref="Step"/>: the outcome of running on from <paramref name="state"/>.</summary>
    public static Outcome Finish(Method method, Objective objective, State state, StopRule? stop = null)
    {
        StepResult next = state;
        while (next is State current)
            next = Step(method, objective, current, stop);
        return (Outcome)next;
    }

    /// <summary>The direction that <see cref="Step"/> would search along, uphill or not, if the last step had these products.</summary>
    internal static (double Beta, ImmutableArray<double> D) DirectionAt(Method method, Objective objective, State state, Products last)
    {
        var run = FreshRun(method, objective, stop: null, state.X.Length);
        var at = state.Arrived.At;
        var gradient = at.Point.Gradient with { Squared = last.GG };
        at = at with
        {
            Point = at.Point with { Gradient = gradient },
            Progress = at.Progress with { Iteration = last.K },
            LastProducts = new Shared<Products>(last),
        };
        var direction = Stepper.ChooseDirection(run, new Arrived(run.Share(at), state.Arrived.Continuation)).Direction;
        return (direction.Beta, ImmutableCollectionsMarshal.AsImmutableArray(direction.D));
    }

    private static Run FreshRun(Method method, Objective objective, StopRule? stop, int length)
    {
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(objective);
        method.Preconditioner?.RequireLength(length);
        objective.RequireLength(length);
        return new Run(method, objective.For(length), stop ?? StopRule.Default, Workspace.Fresh(length));
    }
}
