using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Pure.Roots;

/// <summary>The next direction of the projection method. The rule sees y = F(new x) − F(x), and s = α·d.</summary>
internal static class RootDirections
{
    /// <summary>The method converges if F·d ≤ −c·‖F‖² and ‖d‖ ≤ ‖F‖/c for some c. This is that c.</summary>
    private const double LeastDescent = 1e-6;

    /// <summary>The state at the new point. A direction that fails those bounds is replaced by −F, and the report says so.</summary>
    public static RootState Turn(RootRun run, RootState at, in RootTrial trial, in RootPoint next)
    {
        var products = ProductsOf(run, at, trial, next);
        var y = run.Workspace.Sum(next.F, -1, at.Here.F);
        var steps = StepsToRead(run, at, trial, next, y);
        var (beta, d) = ByRule(run, products, next.F, at.D, y, steps);
        var restart = RestartFor(run, d, next, products.GG);
        if (restart != RestartReason.None)
        {
            beta = 0;
            d = run.Workspace.Scaled(-1, next.F);
        }

        var firstStep = Backtracking.NextFirstStep(run.Vectors.Dot(at.Here.F, at.D), trial);
        return new RootState(next, d, firstStep, at.Iteration + 1, at.Calls)
        {
            LastStep = (trial.Alpha, beta, restart),
            Past = run.Rule is { Projected: null, Context: { Lookback: > 0 } context } ? context.Remembered(steps, beta) : [],
        };
    }

    /// <summary>There is no f. A rule that names F(z) or x − x₀ reads them as an earlier step, so it counts one step more.</summary>
    private static Products ProductsOf(RootRun run, RootState at, in RootTrial trial, in RootPoint next) =>
        ProductsKernel.Measure(next.F, at.Here.F, at.D, run.Vectors.Threads).Products with
        {
            Alpha = trial.Alpha,
            K = at.Iteration + (run.Rule.Projected is null ? 1 : 2),
            F = double.NaN,
            F0 = double.NaN,
        };

    private static PastStep[] StepsToRead(RootRun run, RootState at, in RootTrial trial, in RootPoint next, double[] y)
    {
        if ((run.Rule.Projected ?? run.Rule.Context) is not { Lookback: > 0 })
            return [];
        var last = new PastStep(at.Here.F, at.D, y, trial.Alpha, double.NaN, 0);
        if (run.Rule.Projected is null)
            return [last, .. at.Past];
        var move = run.Workspace.Sum(next.X, -1, at.Here.X);
        return [last, new PastStep(trial.Z.F, move, trial.Z.F, double.NaN, double.NaN, 0)];
    }

    /// <summary>a·F + b·d + c·y, and any terms in earlier steps.</summary>
    private static (double Beta, double[] D) ByRule(
        RootRun run,
        in Products products,
        double[] f,
        double[] last,
        double[] y,
        PastStep[] steps
    )
    {
        Span<double> weights = stackalloc double[RuleContext.MostSteps * PastStep.Vectors];
        weights.Clear();
        var (beta, mix) = (run.Rule.Projected ?? run.Rule.Context) is { } context
            ? context.Turn(products, run.Search.Constants, f, steps, run.Vectors, weights)
            : (run.Rule.Beta(products), run.Rule.Direction(products));
        var d = run.Workspace.Scaled(mix.G, f);
        run.Vectors.AddScaled(d, mix.D, last, d);
        run.Vectors.AddScaled(d, mix.Y, y, d);
        if (steps.Length > 1)
            PastStep.AddTerms(d, steps.AsSpan(1), weights, run.Vectors);
        return (beta, d);
    }

    private static RestartReason RestartFor(RootRun run, double[] d, in RootPoint at, double squaredNorm)
    {
        var (slope, length) = run.Vectors.DotAndNorms(d, at.F);
        var descends = -slope >= LeastDescent * squaredNorm;
        var isBounded = LeastDescent * length.Euclidean <= at.Norm;
        return descends && isBounded ? RestartReason.None : Conjugating.WhyNotDescent(slope);
    }
}
