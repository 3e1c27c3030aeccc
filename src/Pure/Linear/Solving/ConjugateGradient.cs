namespace CgFunctional.Pure.Linear;

/// <summary><see cref="CgStep"/> on a caller's system, with the checks that its matrix and preconditioner are what CG needs.</summary>
internal sealed class ConjugateGradient : LinearMethod
{
    /// <summary>The state between the halves lets a driver take back A·p and the old residual before x and p move.</summary>
    internal override Next<LinearIterate> Advance(LinearRun run, in LinearIterate at) => Descend(run, at).Then(Turn, run);

    private static Next<Descended> Descend(LinearRun run, in LinearIterate at)
    {
        var along = at.Direction ?? Steepest(run, at.R);
        if (Breakdown.OfPreconditioner(run, at, along) is { } fault)
            return fault;
        var image = run.Multiply(along.P);
        if (Breakdown.Along(run, at, image, along.PMP) is { } breakdown)
            return breakdown;
        var residual = CgStep.Descend(run, at.R, along, image);
        var next = at with
        {
            R = residual.R,
            RR = residual.RR,
            Direction = along,
            Earlier = Breakdown.ChecksSymmetryAfter(run, at.Iteration) ? image : null,
            LargestRayleighQuotient = Math.MaxMagnitude(at.LargestRayleighQuotient, image.Curvature / Math.Abs(along.PMP)),
            IsRecomputed = false,
        };
        return run.Next(new Descended(next, along, residual));
    }

    private static Next<LinearIterate> Turn(LinearRun run, in Descended half)
    {
        var (x, direction, beta) = CgStep.Turn(run, half.At.X, half.Along, half.Residual);
        return run.Next(half.At.MovedTo(x) with { Direction = direction, Last = (half.Residual.Alpha, beta) });
    }

    private static Conjugate Steepest(LinearRun run, double[] r)
    {
        var (z, rz) = run.Precondition(r);
        return new Conjugate(z, rz, rz);
    }
}
