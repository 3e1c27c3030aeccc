using CgFunctional.Pure.Interpolation;
using CgFunctional.Pure.Kernels;
using CgFunctional.Pure.Objectives;
using CgFunctional.Pure.Storage;

namespace CgFunctional.Pure.Iteration;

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
        var (products, largest) = ProductsKernel.Measure(found.Trial.G, line.At.Point.G, line.Direction.D, run.Vectors.Threads);
        return To(run, line, found.Chosen, found.Trial with { Gradient = new Norms(products.GG, largest) }, products);
    }

    public static Next<Arrived> To(
        Run run,
        scoped in OnLine line,
        scoped in ChosenStep step,
        scoped in Point point,
        scoped in Products products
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
            Interpolation = step.Interpolation with { WasEstimate = at.Interpolation.IsEstimate },
        };
        return run.Next(new Arrived(run.Share(next), Course.After(line.Direction, at.Point.G)));
    }
}
