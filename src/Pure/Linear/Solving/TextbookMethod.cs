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
        var (q, curvature) = run.Multiply(p);
        var pp = run.Vectors.Dot(p, p);
        var image = new Image(p, q, curvature);
        if (Breakdown.Along(run, at, image, pp) is { } halt)
            return halt;

        var alpha = run.Vectors.Dot(at.R, p) / curvature; // α = r·p / p·Ap
        var x = run.Workspace.Sum(at.X, alpha, p);
        var (r, rr, _) = run.Residual(x);
        var beta = -run.Vectors.Dot(r, q) / curvature; // β = −r·Ap / p·Ap

        // The residual is the true one, so it cannot fall below rounding; a run that stops gaining has stalled.
        var refinement = at.Refinement;
        var patience = 100 + x.Length;
        return run.Next(
            (at with { R = r, RR = rr }).MovedTo(x) with
            {
                Direction = new Conjugate(run.Workspace.Sum(r, beta, p), rr, double.NaN),
                Earlier = Breakdown.ChecksSymmetryAfter(run, at.Iteration) ? image : null,
                Last = (alpha, beta),
                Stiffest = Math.MaxMagnitude(at.Stiffest, curvature / pp),
                Refinement =
                    rr < refinement.Verified.RR
                        ? refinement with
                        {
                            Verified = new Candidate(x, rr),
                            IdleRounds = 0,
                        }
                        : refinement with
                        {
                            IdleRounds = refinement.IdleRounds + ((at.Iteration + 1) % patience == 0 ? 1 : 0),
                        },
            }
        );
    }
}
