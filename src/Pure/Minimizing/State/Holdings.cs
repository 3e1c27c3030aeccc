using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Hands a new state to the driver, which keeps the vectors that it holds and takes back the rest. A new vector in a state needs a
/// line here, or the property that compares <c>Minimize</c> with folded steps fails.
/// </summary>
/// <remarks>
/// Where the next transition reads a vector only in the pass that makes its successor, entry by entry, the vector is offered to be that
/// successor. Updating in place moves a fifth less memory.
/// </remarks>
internal static class Holdings
{
    /// <summary>The run at an iterate, and how it is to go on.</summary>
    public static Next<Arrived> Arrive(this Run run, scoped in Iterate at, scoped in Continuation course) =>
        run.Next(new Arrived(run.Share(at), course));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Next<Arrived> Next(this Run run, scoped in Arrived state)
    {
        var next = run.Workspace.Placed(Place.Arrived, state);
        if (run.Workspace.IsDue)
            Hold(run.Workspace, next.State);
        return next;
    }

    /// <summary>Within a step, only long vectors are taken back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pass(this Run run, in Preconditioned state)
    {
        if (run.Workspace.IsTight)
            Hold(run, state);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pass(this Run run, in OnLine line)
    {
        if (run.Workspace.IsTight)
            Hold(run, line);
    }

    /// <summary>A search has ended in a step that is to be interpolated through its last trial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pass(this Run run, in OnLine line, in SearchResult found)
    {
        if (run.Workspace.IsTight)
            Hold(run, line, found);
    }

    public static Next<Iterate> Next(this Run run, scoped in Iterate at)
    {
        if (run.Workspace.IsTight)
            Hold(run.Workspace, at);
        return run.Workspace.Placed(Place.Last, at);
    }

    /// <summary>Takes over the bulk of a state that was read from a file, so that a resumed run needs no second set of vectors.</summary>
    public static void Adopt(this Run run, in Arrived state)
    {
        var pairs = state.At.Memory.Pairs.AsSpan().ToArray().SelectMany(pair => new[] { pair.S, pair.Y });
        foreach (var vector in pairs.Concat(state.At.Memory.Packed.AsSpan().ToArray().Select(pair => pair.Entries)))
            run.Workspace.Adopt(vector, isLasting: true);
        run.Workspace.Adopt(state.At.Point.X);
        run.Workspace.Adopt(state.At.Point.G);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Hold(Workspace workspace, in Arrived state)
    {
        Hold(workspace, state.At);
        workspace.Hold(state.Continuation.Direction?.D);
        workspace.Hold(state.Continuation.Direction?.Metric.Z);
        workspace.Hold(state.Continuation.G0);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Hold(Run run, in Preconditioned state)
    {
        Hold(run.Workspace, state.At);
        run.Workspace.Hold(state.Last?.Z0);
        run.Workspace.Hold(state.Z == state.At.Point.G ? null : state.Z);
        run.Workspace.Hold(run.Method.Rule.Context is null ? null : state.Last?.D);
        run.Workspace.Offer(state.Last?.D);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Hold(Run run, in OnLine line)
    {
        Hold(run.Workspace, line.At);
        run.Workspace.Hold(line.Direction.D);
        run.Workspace.Hold(line.Direction.Metric.Z);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Hold(Run run, in OnLine line, in SearchResult found)
    {
        HoldParts(run.Workspace, line.At);
        run.Workspace.Hold(line.Direction.D);
        run.Workspace.Hold(line.Direction.Metric.Z);
        run.Workspace.Hold(line.At.Point.G);
        run.Workspace.Hold(found.Best.X);
        run.Workspace.Offer(found.Trial.G, line.At.Point.X);
    }

    private static void Hold(Workspace workspace, in Iterate at)
    {
        HoldParts(workspace, at);
        workspace.Hold(at.Point.X);
        workspace.Hold(at.Point.G);
        workspace.Hold(at.Best.X == at.Point.X ? null : at.Best.X);
    }

    private static void HoldParts(Workspace workspace, in Iterate at)
    {
        workspace.ReleaseAll(lasting: 2 * at.Memory.Pairs.Count + at.Memory.Packed.Count);

        workspace.Hold(at.Memory.Diagonal);
        workspace.Hold(at.Retrace.Saved?.X);
        workspace.Hold(at.Stencil.Intervals);
        foreach (var step in at.Past.AsSpan())
            step.HoldIn(workspace);
    }
}
