using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>The honest test for convergence: CG's own residual drifts below the true one, so the true one decides.</summary>
/// <param name="Verified">The point of least true residual so far.</param>
/// <param name="CheckAt">The relative residual at which the true one is next computed.</param>
/// <param name="Base">During a round of iterative refinement, the point that the iterate corrects.</param>
/// <param name="Rounds">Times that the true residual has replaced the recurrence's.</param>
/// <param name="IdleRounds">Rounds in a row that gained little.</param>
internal readonly record struct Refinement(Candidate Verified, double CheckAt, double[]? Base = null, int Rounds = 0, int IdleRounds = 0)
{
    public bool HasStalled => IdleRounds >= 3;

    /// <summary>
    /// Computes the true residual when it is due and, if that is not small enough, begins a round. The round solves for a correction,
    /// kept apart so that x is rounded once, from a residual in twice the precision where the entries are known.
    /// </summary>
    public static Next<LinearIterate> ReplaceResidual(LinearRun run, in LinearIterate at)
    {
        var before = at.Refinement;
        if (at.IsRecomputed || !(run.Relative(at.RR) <= before.CheckAt && run.Shortfall(at.R, at.RR) <= before.CheckAt))
            return at;
        var x = before.Whole(at.X, run.Workspace);
        var (r, rr, _) = run.Residual(x);
        var here = run.Judged(x, r, rr);
        var relative = run.Relative(here.RR);
        var next = new LinearIterate(
            x,
            r,
            rr,
            here,
            new Refinement(here.RR < before.Verified.RR ? here : before.Verified, 0, null, before.Rounds + 1)
        )
        {
            Last = at.Last,
            Stiffest = at.Stiffest,
            Stronger = at.Stronger,
            Iteration = at.Iteration,
            IsRecomputed = true,
        };
        if (relative <= run.System.Tolerance)
            return run.Next(next);
        var zero = run.Workspace.New();
        Array.Clear(zero);

        // Most often the first check has only just missed. After that, rounding is in the way, and each round aims far lower.
        return run.Next(
            next with
            {
                X = zero,
                R = AccurateResidual(run, x) ?? r,
                Lowest = here with { X = zero },
                Refinement = next.Refinement with
                {
                    Base = x,
                    CheckAt = Math.Max(before.Rounds == 0 ? run.System.Tolerance / 2 : 0, relative / 1000),
                    IdleRounds = relative < 0.8 * run.Relative(before.Verified.RR) ? 0 : before.IdleRounds + 1,
                },
            }
        );
    }

    /// <summary>The point that an iterate stands for.</summary>
    public double[] Whole(double[] x, Workspace workspace) => Base is null ? x : workspace.Sum(Base, 1, x);

    private static double[]? AccurateResidual(LinearRun run, double[] x)
    {
        var r = run.Workspace.New();
        if (!run.System.Matrix.TryAccurateResidual(run.B, x, r))
            return null;
        run.System.Subspace.Project(r, run.Vectors);
        return run.Vectors.Measure(r).Squared > 0 ? r : null;
    }
}
