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
    private const int MostIdleRounds = 3;

    /// <summary>A round is idle if it leaves more than this share of the true residual.</summary>
    private const double IdleShare = 0.8;

    /// <summary>A round aims to lower the residual by this factor.</summary>
    private const double RoundGain = 1000;

    public bool HasStalled => IdleRounds >= MostIdleRounds;

    /// <summary>The recurrence cannot be trusted below ε of the first residual, so the true one is computed there at the latest.</summary>
    public static Refinement From(LinearRun run, double[] x, double[] r, double rr) =>
        new(run.Judged(x, r, rr), Math.Max(run.System.Tolerance, Rounding.Epsilon * run.Relative(rr)));

    /// <summary>
    /// Computes the true residual when it is due and, if that is not small enough, begins a round. The round solves for a correction,
    /// kept apart so that x is rounded once, from a residual in twice the precision where the entries are known.
    /// </summary>
    public static Next<LinearIterate> ReplaceResidual(LinearRun run, in LinearIterate at)
    {
        if (at.IsRecomputed || !run.IsWithin(at, at.Refinement.CheckAt))
            return at;
        var recomputed = Recomputed(run, at);
        var meetsTolerance = run.Relative(recomputed.Lowest.RR) <= run.System.Tolerance;
        return run.Next(meetsTolerance ? recomputed : NewRound(run, recomputed, at.Refinement));
    }

    /// <summary>The point that an iterate stands for.</summary>
    public double[] Whole(double[] x, Workspace workspace) => Base is null ? x : workspace.Sum(Base, 1, x);

    private static LinearIterate Recomputed(LinearRun run, in LinearIterate at)
    {
        var before = at.Refinement;
        var x = before.Whole(at.X, run.Workspace);
        var (r, rr, _) = run.Residual(x);
        var here = run.Judged(x, r, rr);
        var best = here.RR < before.Verified.RR ? here : before.Verified;
        return new LinearIterate(x, r, rr, here, new Refinement(best, CheckAt: 0, Rounds: before.Rounds + 1))
        {
            Last = at.Last,
            LargestRayleighQuotient = at.LargestRayleighQuotient,
            Stronger = at.Stronger,
            Iteration = at.Iteration,
            IsRecomputed = true,
        };
    }

    /// <summary>
    /// Most often the first check has only just missed. After that, rounding is in the way, and each round aims far lower.
    /// </summary>
    private static LinearIterate NewRound(LinearRun run, in LinearIterate at, in Refinement before)
    {
        var zero = run.Workspace.New();
        Array.Clear(zero);
        var relative = run.Relative(at.Lowest.RR);
        var refinement = at.Refinement with
        {
            Base = at.X,
            CheckAt = Math.Max(before.Rounds == 0 ? run.System.Tolerance / 2 : 0, relative / RoundGain),
            IdleRounds = relative < IdleShare * run.Relative(before.Verified.RR) ? 0 : before.IdleRounds + 1,
        };
        return at with { X = zero, R = AccurateResidual(run, at.X) ?? at.R, Lowest = at.Lowest with { X = zero }, Refinement = refinement };
    }

    private static double[]? AccurateResidual(LinearRun run, double[] x)
    {
        var r = run.Workspace.New();
        if (!run.System.Matrix.TryAccurateResidual(run.B, x, r))
            return null;
        run.System.Subspace.Project(r, run.Vectors);
        return run.Vectors.Measure(r).Squared > 0 ? r : null;
    }
}
