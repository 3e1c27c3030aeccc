using System.Collections.Immutable;
using CgFunctional.Checkpoints;
using CgFunctional.Pure;
using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.Kernels;

namespace CgFunctional.Minimizing;

/// <summary>Drives the core's step with recycled vectors, and adds the effects: progress, the trace and checkpoints.</summary>
internal sealed class Minimization
{
    private readonly Run run;
    private readonly MinimizeOptions options;
    private readonly ImmutableArray<StepReport>.Builder? trace;
    private readonly CheckpointSaver? saver;
    private Iterate at;

    private Minimization(Run run, MinimizeOptions options, CheckpointSaver? saver, Iterate first)
    {
        (this.run, this.options, this.saver, at) = (run, options, saver, first);
        trace = options.Trace ? ImmutableArray.CreateBuilder<StepReport>() : null;
    }

    public static Minimization Start(
        Objective objective,
        ReadOnlySpan<double> start,
        MinimizeOptions options,
        CancellationToken cancellation
    )
    {
        var run = Prepare(objective, start.Length, options, cancellation);
        var saver = CheckpointSaver.For(options.Checkpoint, run.Method);
        return new Minimization(run, options, saver, Stepper.Start(run, start));
    }

    public static Minimization Resume(Objective objective, Checkpoint checkpoint, MinimizeOptions options, CancellationToken cancellation)
    {
        var run = Prepare(objective, checkpoint.Iterate.X.Length, options, cancellation);
        checkpoint.RequireMatch(run);
        return new Minimization(run, options, CheckpointSaver.For(options.Checkpoint, run.Method), checkpoint.Iterate);
    }

    public MinimizeResult Finish()
    {
        while (true)
        {
            if (Step(Observe()) is { } result)
                return result;
        }
    }

    public IEnumerable<MinimizeStep> Steps()
    {
        while (true)
        {
            var goOn = Observe();
            var step = new MinimizeStep([.. at.X], at.Report(options.Norm), null);
            yield return step;
            if (Step(goOn) is { } result)
            {
                yield return new MinimizeStep(step.X, step.Report, result);
                yield break;
            }
        }
    }

    public static Run Prepare(Objective objective, int length, MinimizeOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(objective);
        Require.AtLeast(options.Threads, 1, nameof(options.Threads));
        options.Preconditioner?.RequireLength(length);
        return new Run(options.ToMethod(), objective, options.ToStopRule(), Workspace.Recycling(length, options.Threads, cancellation));
    }

    private bool Observe()
    {
        saver?.SaveIfDue(at);
        if (trace is null && options.Progress is null)
            return true;
        var report = at.Report(options.Norm);
        trace?.Add(report);
        return options.Progress?.Invoke(report) ?? true;
    }

    private MinimizeResult? Step(bool goOn)
    {
        if ((goOn ? Stepper.Step(run, ref at) : new Halt(MinimizeStatus.Cancelled, at.Counts)) is not { } halt)
            return null;
        saver?.Save(at);
        return new MinimizeResult(Ending.Conclude(run, at, halt), trace?.ToImmutable() ?? [], saver?.Failure);
    }
}
