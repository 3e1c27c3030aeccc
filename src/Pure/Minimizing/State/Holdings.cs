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
    public static Shared<Iterate> Share(this Run run, scoped in Iterate at)
    {
        var place = run.Workspace.NewIterate<Iterate>();
        place.Value = at;
        return new Shared<Iterate>(place);
    }

    /// <summary>The same with another memory, in one copy.</summary>
    public static Shared<Iterate> Share(this Run run, scoped in Iterate at, scoped in CurvatureMemory memory)
    {
        var place = run.Workspace.NewIterate<Iterate>();
        place.Value = at with { Memory = memory };
        return new Shared<Iterate>(place);
    }

    /// <summary>The run at an iterate, and how it is to go on.</summary>
    public static Next<Arrived> Arrive(this Run run, scoped in Iterate at, scoped in Continuation course) =>
        run.Next(new Arrived(run.Share(at), course));

    public static Next<Arrived> Next(this Run run, scoped in Arrived state)
    {
        if (Hold(run.Workspace, state.At))
        {
            Hold(run.Workspace, state.Continuation.Direction);
            run.Workspace.Hold(state.Continuation.G0);
        }

        return run.Workspace.Placed(Place.Arrived, state);
    }

    public static Next<Preconditioned> Next(this Run run, scoped in Preconditioned state)
    {
        if (Hold(run.Workspace, state.At))
        {
            run.Workspace.Hold(state.Last?.Z0);
            run.Workspace.Hold(state.Gradient.Z == state.At.Point.G ? null : state.Gradient.Z);
            run.Workspace.Hold(run.Method.Rule.Context is null ? null : state.Last?.D);
            run.Workspace.Offer(state.Last?.D);
        }

        return run.Workspace.Placed(Place.Preconditioned, state);
    }

    public static Next<OnLine> Next(this Run run, scoped in OnLine state)
    {
        if (Hold(run.Workspace, state.At))
            Hold(run.Workspace, state.Direction);
        return run.Workspace.Placed(Place.OnLine, state);
    }

    public static Next<Unevaluated> Next(this Run run, scoped in Unevaluated state)
    {
        if (HoldParts(run.Workspace, state.Line.At))
        {
            Hold(run.Workspace, state.Line.Direction);
            run.Workspace.Hold(state.Line.At.Point.G);
            run.Workspace.Hold(state.Step.Best.X);
            run.Workspace.Offer(state.TrialGradient, state.Line.At.Point.X);
        }

        return run.Workspace.Placed(Place.Unevaluated, state);
    }

    public static Next<Iterate> Next(this Run run, scoped in Iterate at)
    {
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

    private static bool Hold(Workspace workspace, in Iterate at)
    {
        if (!HoldParts(workspace, at))
            return false;
        workspace.Hold(at.Point.X);
        workspace.Hold(at.Point.G);
        workspace.Hold(at.Best.X == at.Point.X ? null : at.Best.X);
        return true;
    }

    private static bool HoldParts(Workspace workspace, in Iterate at)
    {
        if (!workspace.ReleaseAll(lasting: 2 * at.Memory.Pairs.Count + at.Memory.Packed.Count))
            return false;
        workspace.HoldTable(at.Memory.Packed.Count > 0 ? at.Memory.Packed.Array : at.Memory.Pairs.Array);
        workspace.Hold(at.Memory.Diagonal);
        workspace.Hold(at.Retrace.Saved?.X);
        workspace.Hold(at.Stencil.Intervals);
        foreach (var step in at.Past.AsSpan())
            step.HoldIn(workspace);

        return true;
    }

    private static void Hold(Workspace workspace, in SearchDirection? direction)
    {
        workspace.Hold(direction?.D);
        workspace.Hold(direction?.Metric?.Z);
    }
}
