using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>How often a run has been sent on from a point that was not a minimum.</summary>
/// <param name="Count">The times that an inspection found a lower point.</param>
/// <param name="Iteration">The iteration at which the run was last moved, by that or by going back to its start.</param>
internal readonly record struct Escapes(int Count, int Iteration);

/// <summary>
/// Takes a run from a point that is not a minimum to the lower one that its inspection found. That counts as an iteration.
/// </summary>
internal static class Escaping
{
    /// <summary>Entries of a diagonal are kept within this factor of 1, so that their products stay finite.</summary>
    private const double LargestEntry = 1e200;

    /// <inheritdoc cref="LargestEntry"/>
    private const double SmallestEntry = 1e-200;

    public static Next<Arrived> To(Run run, Stopped stopped, Evidence evidence, Descent.Found step)
    {
        var at = evidence.At;
        if (at.Progress.Iteration >= run.Stop.MaxIterations)
            return stopped with { Status = MinimizeStatus.IterationLimit };
        var evaluator = run.EvaluatorAt(at);
        if (evaluator.Refusal(Need.Both, step.X.Length) is { } refusal)
            return stopped with { Status = refusal };
        var point = evaluator.At(step.X);
        if (evaluator.WasInterrupted)
            return stopped with { Status = MinimizeStatus.Cancelled, Counts = evaluator.Counts };
        if (!point.IsFinite)
            return stopped with { Status = MinimizeStatus.Stalled, Counts = evaluator.Counts };

        var moved = Moved(at, point, step) with { Counts = evaluator.Counts };
        var next = moved.WithMemory(MemoryAfter(run, moved, evidence)).WithBestConsidered();
        var restart = Continuation.Restart(RestartReason.Inspected);
        if (evidence.Model.Basis is not { IsRough: true } rough)
            return run.Arrive(next, restart);

        // From now on the roughness counts as noise, and differences must be wide enough for it.
        var stencil = at.Stencil with { Roughness = rough.Noise / at.Scale };
        next = next with { Background = next.Background with { Stencil = stencil } };
        return run.Objective.IsDifferenced && stencil.Roughness > at.Stencil.Roughness
            ? Differencing.Refit(run, stopped.State, next, restart, isCentral: true)
            : run.Arrive(next, restart);
    }

    private static Iterate Moved(in Iterate at, in Point point, Descent.Found step)
    {
        // As if by an exact search on a parabola, whose first slope is twice the change in f.
        var products = new Products
        {
            Alpha = 1,
            GG = point.Gradient.Squared,
            G0G0 = at.Point.Gradient.Squared,
            G0D = 2 * step.Rise,
            F = point.Value,
            F0 = at.Point.Value,
            K = at.Progress.Iteration + 1,
            N = point.X.Length,
        };
        return at with
        {
            Point = point,
            LastProducts = new Shared<Products>(products),
            Progress = at.Progress.After(products, StepConditions.None, point.Value, point.Gradient.Max, step.Distance).Anew(point),
            Background = at.Background with { Escapes = new Escapes(at.Escapes.Count + 1, products.K) },
            Interpolation = at.Interpolation.Unproven,
            Past = null,
        };
    }

    /// <summary>
    /// The quasi-Newton matrix led to a false minimum, so it begins again from the measured diagonal, or else from the variables' sizes. It
    /// is kept only if CG, which it preconditioned, found nothing wrong with it.
    /// </summary>
    private static CurvatureMemory MemoryAfter(Run run, in Iterate next, Evidence evidence)
    {
        if (run.Method.Memory > 0 && evidence.Model is QuadraticModel.Subspace { Cg.IsWellPreconditioned: true })
            return next.Memory;
        if (!run.Method.MayScaleVariables)
            return default;
        if (evidence is not { Model: QuadraticModel.Dense dense, Obstacle: null })
            return VariableScaling.Of(run, next.Point, VariableSizes.Of(run, next), sizeOfZero: 1);
        var diagonal = dense.Axes.InverseDiagonal.Select(entry => entry > 0 ? Math.Clamp(entry, SmallestEntry, LargestEntry) : 1);
        return new CurvatureMemory(default, 1, [.. diagonal]);
    }
}
