using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>Algorithms 5.2 and 5.3 of the Notes, in three passes over memory. A diagonal preconditioner is applied in passing.</summary>
internal sealed class ConjugateGradient : LinearMethod
{
    internal override Next<LinearIterate> Advance(LinearRun run, in LinearIterate at) => Descend(run, at).Then(Turn, run);

    /// <summary>α = r·z / p·Ap, and r ← r − α·Ap.</summary>
    private static Next<Descended> Descend(LinearRun run, in LinearIterate at)
    {
        var along = at.Direction ?? Steepest(run, at.R);
        var isTurned = (run.System.Matrix.Structure?.Sign ?? Math.Sign(at.Stiffest)) < 0;
        if (!double.IsFinite(along.RZ))
            return new LinearHalt(at, SolveStatus.NotFinite);

        // The preconditioner of a negative definite matrix may be negative too, but cannot change its sign.
        if (!(along.RZ > 0 || (isTurned && along.RZ < 0 && (at.Direction is null || at.Last.Beta > 0))))
            return new LinearHalt(at, SolveStatus.PreconditionerNotPositiveDefinite);
        var (q, curvature) = run.Multiply(along.P);
        var image = new Image(along.P, q, curvature);
        if (Breakdown.Along(run, at, image, along.PMP) is { } halt)
            return halt;

        var alpha = along.RZ / curvature;
        var r = run.Workspace.New();
        var inverse = run.System.InverseDiagonal;
        var sums = Blocks.Run(new ResidualKernel(at.R, alpha, q, inverse, r), r.Length, run.Vectors.Threads);
        var next = at with
        {
            R = r,
            RR = sums[0],
            Direction = along,
            Earlier = Breakdown.ChecksSymmetryAfter(run, at.Iteration) ? image : null,
            Stiffest = Math.MaxMagnitude(at.Stiffest, curvature / Math.Abs(along.PMP)),
            IsRecomputed = false,
        };
        return run.Next(
            new Descended(
                next,
                along,
                alpha,
                inverse is not null ? sums[1]
                    : run.System.Preconditioner == Preconditioners.None ? sums[0]
                    : null
            )
        );
    }

    /// <summary>x ← x + α·p, z = M⁻¹r, β = r·z / the last r·z, and p ← z + β·p.</summary>
    private static Next<LinearIterate> Turn(LinearRun run, in Descended half)
    {
        var (at, along, alpha, known) = half;
        var (z, rz) = known is { } inPassing ? (at.R, inPassing) : run.Precondition(at.R);
        var beta = rz / along.RZ;
        double[] x = run.Workspace.New();
        double[] p = run.Workspace.New();
        Blocks.Run(new MoveKernel(at.X, alpha, along.P, z, run.System.InverseDiagonal, beta, x, p), x.Length, run.Vectors.Threads);
        return run.Next(at.MovedTo(x) with { Direction = new Conjugate(p, rz, rz + beta * beta * along.PMP), Last = (alpha, beta) });
    }

    private static Conjugate Steepest(LinearRun run, double[] r)
    {
        var (z, rz) = run.Precondition(r);
        return new Conjugate(z, rz, rz);
    }
}
