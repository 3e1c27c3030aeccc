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
        var last = products with { Alpha = step.Alpha, F = point.Value, F0 = at.Point.Value, K = at.Progress.Iteration + 1 };
        var progress = at.Progress.After(
            last,
            step.Conditions,
            step.Best.Merit.Value * at.Scale,
            point.Gradient.Max,
            step.Alpha * line.Direction.Length.Max
        );
        var next = at with
        {
            Point = point,
            Best = step.Best,
            Counts = step.Counts,
            Progress = progress,
            Baseline = run.Method.LineSearch.Remember(at.Baseline, last.F0 / at.Scale, last.F / at.Scale),
            History = at.History.After(last.K, step.Alpha * line.Direction.Length.Max),
            Interpolation = step.Interpolation with { WasEstimate = at.Interpolation.IsEstimate },
        };
        var isCornered = products.DD == 0 && point.Projected is not null;
        return run.Next(
            new Arrived(run.Share(next), isCornered ? Continuation.Restart(RestartReason.Bounded) : Continuation.After(direction, g0))
        );
    }

    /// <summary>Brings what depends on the gradient up to date with a newly evaluated one.</summary>
    public static Next<Arrived> Remeasure(Run run, scoped in Iterate at, scoped in Continuation course)
    {
        if (course.Step is var (last, g0))
        {
            var products = ProductsKernel.Measure(at.Point.G, g0, last.D, run.Vectors.Threads).Products;
            var before = at.Progress.Last;
            return run.Next(
                new Arrived(
                    run.Share(
                        at with
                        {
                            Progress = at.Progress with
                            {
                                Last = products with { Alpha = before.Alpha, F = at.Point.Value, F0 = before.F0, K = before.K },
                            },
                        }
                    ),
                    course
                )
            );
        }

        return course.Direction is not { } direction ? run.Next(new Arrived(run.Share(at), course))
            : run.Vectors.Dot(at.Point.G, direction.D) is var slope and < 0
                ? run.Next(new Arrived(run.Share(at), Continuation.Along(direction with { Slope = slope })))
            : Restarting.From(run, at, RestartReason.NotDescent);
    }
}
