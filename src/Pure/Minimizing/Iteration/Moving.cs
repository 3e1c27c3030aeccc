using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Ends a step at its new point, with the products that the next rule will need.</summary>
internal static class Moving
{
    public static Next<Arrived> ToTrial(Run run, scoped in OnLine line, scoped in SearchResult found) =>
        run.Objective.Box is { } box ? AmongFree(run, box, line, found) : Along(run, line, found, line.SharedDirection, line.At.Point.G);

    /// <summary>The sums are those of a <see cref="ProductsKernel"/> on the new gradient, g0 and the direction. They give the gradient's norms.</summary>
    public static Next<Arrived> To(
        Run run,
        scoped in OnLine line,
        scoped in SearchResult found,
        scoped in Point end,
        scoped in Sums sums,
        Shared<SearchDirection> direction,
        double[] g0
    )
    {
        ref readonly var at = ref line.At;
        var alpha = found.Move.Step;
        var step = run.Workspace.NewProducts();
        step.Value = new Products(sums, g0.Length, alpha, end.Value, at.Point.Value, at.Progress.Iteration + 1);
        var point = end with { Gradient = new Norms(step.Value.GG, sums[Sums.Largest]) };
        var distance = alpha * line.Direction.Length.Max;
        var progress = at.Progress.After(step.Value, found.Conditions, found.Best.Merit.Value * at.Scale, point.Gradient.Max, distance);
        var interpolation = found.Move.Interpolation with { WasEstimate = at.Interpolation.IsEstimate };
        var baseline = run.Method.LineSearch.Remember(at.Baseline, at.Point.Value / at.Scale, end.Value / at.Scale);
        var next = run.Workspace.NewIterate<Iterate>();
        next.Value = new Iterate(
            point,
            found.Best,
            found.Counts,
            progress,
            new(step),
            at.Background,
            at.SharedMemory,
            interpolation,
            baseline,
            at.Past
        );
        // Every variable that moved has reached a bound, which leaves the rule no direction to build on.
        var isCornered = step.Value.DD == 0 && end.Projected is not null;
        var course = isCornered ? Continuation.Restart(RestartReason.Bounded) : Continuation.After(direction, g0);
        return run.Next(new Arrived(new(next), course));
    }

    /// <summary>Brings what depends on the gradient up to date with a newly evaluated one.</summary>
    public static Next<Arrived> Remeasure(Run run, scoped in Iterate at, scoped in Continuation course)
    {
        if (course.Step is { } step)
        {
            var products = ProductsKernel.Measure(at.Point.G, step.G0, step.Direction.D, run.Vectors.Threads).Products;
            var last = products with { Alpha = at.LastStep.Alpha, F = at.Point.Value, F0 = at.LastStep.F0, K = at.LastStep.K };
            return run.Arrive(at with { LastProducts = run.Workspace.Share(last) }, course);
        }

        if (course.Direction is not { } direction)
            return run.Arrive(at, course);
        var slope = run.Vectors.Dot(at.Point.G, direction.D);
        return slope < 0
            ? run.Arrive(at, Continuation.Along(run.Share(direction with { Slope = slope })))
            : Restarting.From(run, at, RestartReason.NotDescent);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Next<Arrived> AmongFree(Run run, Box box, scoped in OnLine line, scoped in SearchResult found)
    {
        var (direction, g0) = Projecting.AmongFree(run, box, line, found.Trial);
        return Along(run, line, found, run.Share(direction), g0);
    }

    private static Next<Arrived> Along(
        Run run,
        scoped in OnLine line,
        scoped in SearchResult found,
        Shared<SearchDirection> direction,
        double[] g0
    )
    {
        Blocks.Run(new ProductsKernel(found.Trial.G, g0, direction.Value.D), g0.Length, run.Vectors.Threads, out var sums);
        return To(run, line, found, found.Trial, sums, direction, g0);
    }
}
