using System.Collections.Immutable;
using CgFunctional.Checkpoints;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Minimizing;

/// <summary>Drives the core's step with recycled vectors, and adds the effects: progress, the trace and checkpoints.</summary>
internal sealed class Minimization
{
    private readonly Run run;
    private readonly MinimizeOptions options;
    private readonly ImmutableArray<StepReport>.Builder? trace;
    private readonly CheckpointSaver? saver;
    private Arrived at;

    private Minimization(Run run, MinimizeOptions options, CheckpointSaver? saver, Arrived first)
    {
        this.run = run;
        this.options = options;
        this.saver = saver;
        at = first;
        trace = options.Trace ? ImmutableArray.CreateBuilder<StepReport>() : null;
    }

    private Stopped? HaltAtStart { get; init; }

    public static MinimizeResult Complete(
        Objective objective,
        ReadOnlySpan<double> start,
        MinimizeOptions options,
        CancellationToken cancellation
    )
    {
        var store = SpareStore.Take(start.Length);
        var result = Start(objective, start, store, options, cancellation).Finish();
        SpareStore.Leave(store);
        return result;
    }

    public static Minimization Start(
        Objective objective,
        ReadOnlySpan<double> start,
        Store store,
        MinimizeOptions options,
        CancellationToken cancellation
    )
    {
        var run = Prepare(objective, store, options, cancellation);
        var saver = CheckpointSaver.For(options.Checkpoint, run);
        var (first, halt) = Stepper.Start(run, start);
        return new Minimization(run, options, saver, first) { HaltAtStart = halt };
    }

    public static Minimization Resume(Objective objective, Checkpoint checkpoint, MinimizeOptions options, CancellationToken cancellation)
    {
        var run = Prepare(objective, new Store(checkpoint.Length), options, cancellation);
        checkpoint.RequireMatch(run);
        run.Adopt(checkpoint.State);
        return new Minimization(run, options, CheckpointSaver.For(options.Checkpoint, run), checkpoint.State);
    }

    public MinimizeResult Finish()
    {
        var next = run.Next(at);
        while (next.Halt is null)
            next = Step(next, Observe(next.State));
        return Conclude((Stopped)next.Halt);
    }

    public IEnumerable<MinimizeStep> Steps()
    {
        while (true)
        {
            var goOn = Observe(at);
            var step = new MinimizeStep([.. at.At.Point.X], at.Report(options.Norm), null);
            yield return step;
            var next = Step(run.Next(at), goOn);
            if (next.Halt is Stopped stopped)
            {
                yield return new MinimizeStep(step.X, step.Report, Conclude(stopped));
                yield break;
            }

            at = next.State;
        }
    }

    public static Run Prepare(Objective objective, Store store, MinimizeOptions options, CancellationToken cancellation)
    {
        var length = store.Length;
        ArgumentNullException.ThrowIfNull(objective);
        Require.AtLeast(options.Threads, 1, nameof(options.Threads));
        options.Preconditioner?.RequireLength(length);
        objective = options.Apply(objective).For(length).OnThreads(options.Threads);
        objective.RequireLength(length);
        return new Run(options.ToMethod(), objective, options.ToStopRule(), Workspace.Recycling(store, options.Threads, cancellation));
    }

    private bool Observe(in Arrived state)
    {
        saver?.SaveIfDue(state);
        if (trace is null && options.Progress is null)
            return true;
        var report = state.Report(options.Norm);
        trace?.Add(report);
        return options.Progress?.Invoke(report) ?? true;
    }

    private Next<Arrived> Step(Next<Arrived> from, bool goOn)
    {
        if (HaltAtStart is not null)
            return HaltAtStart;
        return goOn ? Stepper.Step(run, from) : new Stopped(MinimizeStatus.Cancelled, from.State);
    }

    private MinimizeResult Conclude(Stopped stopped)
    {
        saver?.Save(stopped.State);
        return new MinimizeResult(Ending.Conclude(run, stopped), trace?.ToImmutable() ?? [], saver?.Failure) { Objective = run.Objective };
    }
}
