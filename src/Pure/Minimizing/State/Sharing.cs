using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Writes a large part of a state, once, in a place where the phases of a step can refer to it.</summary>
internal static class Sharing
{
    public static Shared<Iterate> Share(this Run run, scoped in Iterate at)
    {
        var place = run.Workspace.NewIterate<Iterate>();
        place.Value = at;
        return new Shared<Iterate>(place);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shared<SearchDirection> Share(this Run run, scoped in SearchDirection direction)
    {
        var place = run.Workspace.NewDirection<SearchDirection>();
        place.Value = direction;
        return new Shared<SearchDirection>(place);
    }

    /// <summary>
    /// An iterate with another memory, for a transition that cannot halt. When recycling, that takes the old memory's place, and so the
    /// iterate need not be copied.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shared<Iterate> Remember(this Run run, Shared<Iterate> iterate, scoped in CurvatureMemory memory)
    {
        var place = run.Workspace.PlaceOf<CurvatureMemory>(Place.Memory);
        place.Value = memory;
        return iterate.Value.SharedMemory.IsIn(place) ? iterate : Pointed(run, iterate.Value, place);
    }

    /// <summary>The last step's products as the rule is to see them, which only the choice of one direction reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shared<Products> ShareInMetric(this Run run, scoped in Products step)
    {
        var place = run.Workspace.PlaceOf<Products>(Place.ProductsInMetric);
        place.Value = step;
        return new Shared<Products>(place);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Shared<Iterate> Pointed(Run run, in Iterate at, StrongBox<CurvatureMemory> memory) =>
        run.Share(at with { SharedMemory = new(memory) });
}
