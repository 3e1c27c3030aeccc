namespace CgFunctional.Pure.Minimizing;

/// <summary>Takes a run from a point that is not a minimum to the lowest one that its inspection can find.</summary>
internal static class Escaping
{
    /// <summary>
    /// Backtracks along Newton's step, and then goes along whichever ray gave the lowest sample for as long as f falls. False if no sample
    /// is lower by more than noise could make it.
    /// </summary>
    public static bool Descend(ref Sampler sampler, NewtonStep newton, double noise)
    {
        var along = Ray.Along(newton.Step);
        var band = Decrement.NoiseBand / 2 * noise;
        var step = Math.Min(1, sampler.Longest(along));
        for (
            var tries = 0;
            tries < 20 && step * newton.Promise > noise && !(sampler.Rise(along, step) < -0.2 * step * newton.Promise);
            tries++
        )
        {
            step /= 4;
        }

        for (var tries = 0; tries < 40 && sampler.Lowest is var (ray, length, rise) && rise < -band; tries++)
        {
            var longer = length * (ray == along ? 2 : 4);
            if (Math.Abs(longer) > sampler.Longest(ray) || !(sampler.Rise(ray, longer) < rise))
                break;
        }

        return sampler.Refusal is null && sampler.Lowest.Rise < -band;
    }

    /// <summary>
    /// The step to the lowest sample. The memory that led here begins again from the measured diagonal, or else from the variables' sizes,
    /// unless CG found nothing wrong with it.
    /// </summary>
    public static Next<Arrived> GoOn(
        Run run,
        Stopped stopped,
        scoped in Iterate at,
        scoped in Sampler sampler,
        double[]? diagonal,
        TruncatedNewton? cg
    )
    {
        var evaluator = sampler.Evaluator;
        var (ray, step, rise) = sampler.Lowest;
        var refusal =
            at.Progress.Iteration >= run.Stop.MaxIterations
                ? MinimizeStatus.IterationLimit
                : evaluator.Refusal(Need.Both, at.Point.X.Length);
        if (refusal is { } cause)
            return stopped with { Status = cause, Counts = evaluator.Counts };
        var point = evaluator.At(sampler.Place(ray, step, run.Workspace.New()));
        if (!point.IsFinite || evaluator.WasInterrupted)
        {
            return stopped with
            {
                Status = evaluator.WasInterrupted ? MinimizeStatus.Cancelled : MinimizeStatus.Stalled,
                Counts = evaluator.Counts,
            };
        }

        var distance = Math.Abs(step) * (ray.Vector is { } vector ? run.Vectors.Measure(vector).Max : 1);
        var last = new Products
        {
            Alpha = 1,
            GG = point.Gradient.Squared,
            G0G0 = at.Point.Gradient.Squared,
            G0D = 2 * rise,
            F = point.Value,
            F0 = at.Point.Value,
            K = at.Progress.Iteration + 1,
            N = point.X.Length,
        };
        var next = at with
        {
            Point = point,
            Counts = evaluator.Counts,
            Progress = at.Progress.After(last, StepConditions.None, point.Value, point.Gradient.Max, distance).Anew(point),
            History = at.History.After(last.K, distance) with { Inspections = at.History.Inspections + 1, InspectedAt = last.K },
            Interpolation = at.Interpolation.Unproven,
            Past = null,
        };
        if (cg is not { Doubts: [] } || Array.Exists(cg.Lagging, entry => entry != 0) || run.Method.Memory == 0)
        {
            var memory =
                run.Method is not { Adapts: true, Preconditioner: null } ? default
                : diagonal is null ? VariableScaling.Of(run, point, Sizes(run, next), 1)
                : new CurvatureMemory(default, 1, [.. diagonal.Select(entry => entry > 0 ? Math.Clamp(entry, 1e-200, 1e200) : 1)]);
            next = next with { Memory = memory };
        }

        if (next.Here.Merit.Beats(at.Best.Merit))
            next = next with { Best = next.Here };
        return run.Objective.IsDifferenced && at.Stencil.Roughness > stopped.State.At.Stencil.Roughness
            ? Differencing.Refit(run, stopped.State, next, Continuation.Restart(RestartReason.Inspected), isCentral: true)
            : run.Next(new Arrived(run.Share(next), Continuation.Restart(RestartReason.Inspected)));
    }

    /// <summary>The size of each variable. For one near 0, it is what the learnt diagonal suggests, in proportion to the others.</summary>
    public static double[] Sizes(Run run, in Iterate at)
    {
        var x = at.Point.X;
        var diagonal = at.Memory.Diagonal;
        double[] sizes = [.. x.Select((_, i) => Math.Sqrt(diagonal?[i] ?? 1))];
        var exponents = 0.0;
        var count = 0;
        for (var i = 0; i < x.Length; i++)
            (exponents, count) = x[i] == 0 ? (exponents, count) : (exponents + Math.ILogB(x[i]) - Math.ILogB(sizes[i]), count + 1);
        var zero = Decrement.SizeOfZero(at, run.Vectors.Measure(x).Max);
        var unit = Math.Max(count > 0 ? Math.ScaleB(1, (int)(exponents / count)) : 0, 1e-2 * zero / sizes.Max());
        for (var i = 0; i < x.Length; i++)
            sizes[i] = Math.Max(Math.Abs(x[i]), run.Objective.Sizes?[i] ?? Math.Min(unit * sizes[i], 10 * Math.Max(Math.Abs(x[i]), zero)));
        return sizes;
    }
}
