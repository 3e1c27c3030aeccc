namespace CgFunctional.Pure.Linear;

/// <summary>
/// With no preconditioner named, a solve starts with Jacobi's, and moves to a stronger one once that will pay. It decides from counts, so
/// the bits are the same on any machine. Solves with one matrix share what is built.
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

    private const int StepsBetweenForecasts = 8;

    private readonly Lazy<Preconditioner?> multigrid = new(() => MultigridIfSuited(matrix, threads));

    private readonly Lazy<Preconditioner?> factor = new(() =>
        matrix.Order < 10 * MultigridFrom ? Preconditioners.IncompleteCholesky(matrix, fill: 1) : Preconditioners.IncompleteCholesky(matrix)
    );

    public static Next<LinearIterate> Consider(LinearRun run, in LinearIterate at)
    {
        if (run.System.Escalation is not { } choices || !IsWatching(run, at))
            return at;
        var k = at.Iteration;
        var next = k <= LanczosSteps ? at with { Coefficients = (at.Coefficients ?? []).Add((Math.Abs(at.Last.Alpha), at.Last.Beta)) } : at;
        if (k % StepsBetweenForecasts == 0 && choices.For(k, StepsAhead(run, next)) is { DisprovesMatrix: false } stronger)
            next = next with { Stronger = (stronger, k), Direction = null, LargestRayleighQuotient = 0 };
        return run.Next(next);
    }

    private static bool IsWatching(LinearRun run, in LinearIterate at)
    {
        var k = at.Iteration;
        var hasChoice = run.B.Length >= MultigridFrom || k >= FactorAfter;
        return hasChoice && at.Stronger is null && at.Direction is not null && (k <= LanczosSteps || k % LanczosSteps == 0);
    }

    private static Preconditioner? MultigridIfSuited(LinearOperator matrix, int threads)
    {
        if (matrix.Order < MultigridFrom)
            return null;
        var survey = new Survey(matrix.PositiveEntries());
        return survey.SuitsMultigrid ? Multigrid.Build(matrix, survey, given: null, threads) : null;
    }

    /// <summary>A forecast: √κ/2 steps for each factor of e still to gain, or later on as many as each has taken so far.</summary>
    private static double StepsAhead(LinearRun run, in LinearIterate at)
    {
        var left = PortableMath.Log(run.Relative(at.RR) / Math.Max(run.System.Tolerance, 1e-16));
        return at.Iteration <= LanczosSteps
            ? left * Math.Sqrt(Condition([.. at.Coefficients ?? []])) / 2
            : left * at.Iteration / Math.Max(-PortableMath.Log(run.Relative(at.RR)), 1);
    }

    private Preconditioner? For(int stepsBehind, double stepsAhead)
    {
        if (!(stepsAhead > MultigridCost))
            return null;
        return multigrid.Value ?? (Math.Min(stepsBehind, stepsAhead) >= FactorAfter ? factor.Value : null);
    }

    /// <summary>The Lanczos estimate rises towards the truth from below, so its growth so far is carried on to twice the steps.</summary>
    private static double Condition((double Alpha, double Beta)[] steps)
    {
        var now = Lanczos.ConditionEstimate(steps);
        var halfWay = Lanczos.ConditionEstimate(steps.AsSpan(0, steps.Length / 2));
        return halfWay > 0 ? now * now / halfWay : now;
    }
}
