using CgFunctional.Pure.Fitting;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Fitting;

/// <summary>
/// Along the null space of the Jacobian, the linear model cannot tell a minimum from a saddle or a plateau. The general minimizer, which
/// measures curvature, can.
/// </summary>
internal static class SecondOpinion
{
    /// <summary>Residuals within this multiple of their rounding are 0, which is a minimum whatever the Jacobian.</summary>
    private const double ExactFit = 10;

    public static bool IsNeeded(FitRun run, FitState at)
    {
        if (!at.HasSucceeded)
            return at.Status == MinimizeStatus.Stalled;
        return at.Model.Cost > ExactFit * ExactFit * at.ResidualRounding * at.ResidualRounding && IsRankDeficient(run, at);
    }

    /// <summary>By differences, the minimizer cannot even start without the calls for one gradient.</summary>
    public static bool IsAffordable(FitRun run, FitOptions options) =>
        !run.Residuals.IsDifferenced || CallsLeft(run, options) >= DifferenceGradient.MostCalls(run.Start.Length);

    public static MinimizeResult Of(FitRun run, FitOptions options, FitState at)
    {
        var settings = new MinimizeOptions
        {
            Bounds = Bounds.From(run.Box.Lower, run.Box.Upper),
            MaxIterations = Math.Max(options.MaxIterations - at.Iteration, 0),
            MaxEvaluations = Math.Max(CallsLeft(run, options), 1),
        };
        return Cg.Minimize(CostOf(run).With(names: options.NameOf), at.X, settings, run.Cancellation);
    }

    private static long CallsLeft(FitRun run, FitOptions options) => options.MaxEvaluations - run.Residuals.Values;

    /// <summary>The rank of a matrix-free Jacobian is not known. It is doubted only where a fit never moved, and a column is 0.</summary>
    private static bool IsRankDeficient(FitRun run, FitState at)
    {
        if (at.Model is not FactoredJacobian model)
            return at.Iteration == 0 && at.Model.ColumnNorms.Contains(0);
        var states = Uncertainty.StatesIn(at.X, run.Box);
        return FitStatistics.Decompose(model, states).Svd.Rank < states.Count(state => state == ParameterState.Estimated);
    }

    private static Objective CostOf(FitRun run)
    {
        return run.Residuals.IsDifferenced ? Objective.FromValue(Cost) : Objective.From(CostAndGradient, Cost);

        double Cost(ReadOnlySpan<double> x) => run.Cost([.. x]);

        double CostAndGradient(ReadOnlySpan<double> x, Span<double> gradient)
        {
            var model = run.Linearize([.. x], JacobianKind.Exact, near: null);
            for (var j = 0; j < x.Length; j++)
                gradient[j] = 2 * model.Gradient[j];
            return model.Cost;
        }
    }
}
