namespace CgFunctional.Pure.Linear;

/// <summary>
/// With no preconditioner named, a solve starts with Jacobi's, and moves to a stronger one once that will pay. It decides from counts, so the
/// bits are the same on any machine. Solves with one matrix share what is built.
/// </summary>
internal sealed class Escalation(LinearOperator matrix, int threads)
{
    /// <summary>What multigrid costs in all, set-up included, in steps with Jacobi's preconditioner.</summary>
    private const int MultigridCost = 150;

    /// <summary>On a smaller matrix everything is in cache, and those steps are cheaper still.</summary>
    private const int MultigridFrom = 20_000;

    /// <summary>A factorization is less sure to help, so it is built only when so many steps lie behind, and as many ahead.</summary>
    private const int FactorAfter = 2048;

    /// <summary>Up to here the Lanczos estimate foretells the steps. From then on, the rate so far does.</summary>
    private const int LanczosSteps = 64;

    private readonly Lazy<Preconditioner?> multigrid = new(() =>
        matrix.Order >= MultigridFrom && Multigrid.Suits(matrix.PositiveEntries()) ? Preconditioners.Multigrid(matrix, null, threads) : null
    );

    private readonly Lazy<Preconditioner?> factor = new(() =>
        matrix.Order < 10 * MultigridFrom ? Preconditioners.IncompleteCholesky(matrix, fill: 1) : Preconditioners.IncompleteCholesky(matrix)
    );

    public static Next<LinearIterate> Consider(LinearRun run, in LinearIterate at)
    {
        var k = at.Iteration;
        if (
            run.System.Escalation is not { } choices
            || at.Stronger is not null
            || at.Direction is null
            || (k > LanczosSteps && k % LanczosSteps != 0)
        )
        {
            return at;
        }

        if (run.B.Length < MultigridFrom && k < FactorAfter)
            return at;
        var next = k <= LanczosSteps ? at with { Coefficients = (at.Coefficients ?? []).Add((Math.Abs(at.Last.Alpha), at.Last.Beta)) } : at;
        var left = PortableMath.Log(run.Relative(at.RR) / Math.Max(run.System.Tolerance, 1e-16));
        var ahead =
            k % 8 != 0 ? 0
            : k <= LanczosSteps ? left * Math.Sqrt(Condition([.. next.Coefficients ?? []])) / 2
            : left * k / Math.Max(-PortableMath.Log(run.Relative(at.RR)), 1);
        var stronger = !(ahead > MultigridCost)
            ? null
            : choices.multigrid.Value ?? (Math.Min(k, ahead) >= FactorAfter ? choices.factor.Value : null);
        return run.Next(
            stronger is { DisprovesMatrix: false } ? next with { Stronger = (stronger, k), Direction = null, Stiffest = 0 } : next
        );
    }

    /// <summary>The Lanczos estimate rises towards the truth from below, so its growth so far is carried on to twice the steps.</summary>
    private static double Condition((double Alpha, double Beta)[] steps) =>
        Lanczos.ConditionEstimate([.. steps]) is var now
        && Lanczos.ConditionEstimate([.. steps[..(steps.Length / 2)]]) is var before and > 0
            ? now * now / before
            : now;
}
