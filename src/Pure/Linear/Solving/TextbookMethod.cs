using System.Collections.Immutable;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// An exact step along a direction, with the residual computed afresh. With given directions it is the conjugate direction method;
/// without, Algorithm 5.1, which makes each new residual conjugate to the last direction.
/// </summary>
internal sealed class TextbookMethod(ImmutableArray<double[]>? directions) : LinearMethod
{
    internal override Next<LinearIterate> Advance(LinearRun run, in LinearIterate at)
    {
        if (at.Iteration >= directions?.Length)
            return new LinearHalt(at, SolveStatus.Stalled);
        var p = directions?[at.Iteration] ?? at.Direction?.P ?? at.R;
        run.System.Matrix.RequireLength(p.Length, "direction");
        var image = run.Multiply(p);
        var (_, q, curvature) = image;
        var pp = run.Vectors.Dot(p, p);

        if (Breakdown.Along(run, at, image, pp) is { } halt)
            return halt;

        var alpha = run.Vectors.Dot(at.R, p) / curvature; // α = r·p / p·Ap
        var x = run.Workspace.Sum(at.X, alpha, p);
        var (r, rr, _) = run.Residual(x);
        var beta = -run.Vectors.Dot(r, q) / curvature; // β = −r·Ap / p·Ap

        var next = (at with { R = r, RR = rr }).MovedTo(x) with
        {
            Direction = new Conjugate(run.Workspace.Sum(r, beta, p), rr, double.NaN),
            Earlier = Breakdown.ChecksSymmetryAfter(run, at.Iteration) ? image : null,
            Last = (alpha, beta),
            LargestRayleighQuotient = Math.MaxMagnitude(at.LargestRayleighQuotient, curvature / pp),
            Refinement = Tracked(at.Refinement, new Candidate(x, rr), at.Iteration + 1),
        };
        return run.Next(next);
    }

    /// <summary>
    /// The residual is the true one, so it cannot fall below rounding. A round of n + 100 steps without a gain is an idle one.
    /// </summary>
    private static Refinement Tracked(in Refinement refinement, Candidate here, int steps)
    {
        if (here.RR < refinement.Verified.RR)
            return refinement with { Verified = here, IdleRounds = 0 };
        var endsRound = steps % (100 + here.X.Length) == 0;
        return endsRound ? refinement with { IdleRounds = refinement.IdleRounds + 1 } : refinement;
    }
}
