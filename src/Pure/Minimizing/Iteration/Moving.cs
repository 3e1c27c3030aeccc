using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>The step length that a search chose, and what else it leaves behind.</summary>
internal readonly record struct ChosenStep(
    double Alpha,
    StepConditions Conditions,
    Incumbent Best,
    Counts Counts,
    InterpolationState Interpolation
);

/// <summary>Ends a step at its new point, with the products that the next rule will need.</summary>
internal static class Moving
{
    public static Next<Arrived> ToTrial(Run run, in OnLine line, scoped in SearchResult found)
    {
        if (run.Objective.Box is { } box)
        {
            var (direction, g0) = Projecting.AmongFree(run, box, line, found.Trial);
            return Along(run, line, found, direction, g0);
        }

        return Along(run, line, found, line.Direction, line.At.Point.G);
    }

    private static Next<Arrived> Along(
        Run run,
        scoped in OnLine line,
        scoped in SearchResult found,
        scoped in SearchDirection direction,
        double[] g0
    )
    {
        var (products, largest) = ProductsKernel.Measure(found.Trial.G, g0, direction.D, run.Vectors.Threads);
        return To(run, line, found.Chosen, found.Trial with { Gradient = new Norms(products.GG, largest) }, products, direction, g0);
    }

    public static Next<Arrived> To(
        Run run,
        scoped in OnLine line,
        scoped in ChosenStep step,
        scoped in Point point,
        scoped in Products products,
        scoped in SearchDirection direction,
        double[] g0
    )
    {
        ref readonly var at = ref line.At;
        var shared = run.Workspace.Share(
            products with
            {
                Alpha = step.Alpha,
                F = point.Value,
                F0 = at.Point.Value,
                K = at.Progress.Iteration + 1,
            }
        );
        ref readonly var last = ref shared.Value;
        var distance = step.Alpha * line.Direction.Length.Max;
        var progress = at.Progress.After(last, step.Conditions, step.Best.Merit.Value * at.Scale, point.Gradient.Max, distance);
        var next = new Iterate(point, step.Best, step.Counts, progress, shared, at.Background)
        {
            Memory = at.Memory,
            Interpolation = step.Interpolation with { WasEstimate = at.Interpolation.IsEstimate },
            Baseline = run.Method.LineSearch.Remember(at.Baseline, last.F0 / at.Scale, last.F / at.Scale),
            Past = at.Past,
        };

        // Every variable that moved has reached a bound, which leaves the rule no direction to build on.
        var isCornered = products.DD == 0 && point.Projected is not null;
        return run.Arrive(next, isCornered ? Continuation.Restart(RestartReason.Bounded) : Continuation.After(direction, g0));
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
            ? run.Arrive(at, Continuation.Along(direction with { Slope = slope }))
            : Restarting.From(run, at, RestartReason.NotDescent);
    }
}
