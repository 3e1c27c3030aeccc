namespace CgFunctional.Pure.Fitting;

/// <summary>What the residuals and the Jacobian at the end of a fit say of its parameters: the covariance is σ²·(JᵀJ)⁻¹.</summary>
/// <param name="SumOfSquares">Of the weighted residuals, whatever the loss.</param>
/// <param name="DegreesOfFreedom">The rows, less the rank of J.</param>
/// <param name="Uncertainty">The covariance, where it is known.</param>
/// <param name="IsAbsolute">σ² was taken as 1, and not estimated from the residuals.</param>
/// <param name="IsFactored">J was small enough to factor.</param>
internal sealed record FitStatistics(double SumOfSquares, int DegreesOfFreedom, Uncertainty Uncertainty, bool IsAbsolute, bool IsFactored)
{
    public static FitStatistics Of(FitRun run, FitState at, bool absoluteSigmas)
    {
        var isSquared = run.Weighting.Loss == Loss.Squared;
        var plain = isSquared ? at.Model : WithSquaredLoss(run).Linearize(at.X, at.Kind, at.Model);
        var states = Uncertainty.StatesIn(at.X, run.Box);
        var (svd, scales) = at.HasSucceeded && plain is FactoredJacobian factored ? Decompose(factored, states) : (null, []);
        var rank = svd?.Rank ?? states.Count(state => state == ParameterState.Estimated);
        var degrees = Math.Max(0, Rows(run) - rank);
        var isAbsolute = absoluteSigmas && isSquared;
        var variance = isAbsolute ? 1 : ResidualVariance(run, at, degrees);
        int? studentDegrees = isAbsolute ? null : degrees;
        var uncertainty =
            svd is not null && double.IsFinite(variance)
                ? Uncertainty.Of(at.X, states, svd, scales, square => variance / square, studentDegrees)
                : Uncertainty.Unknown(at.X, states);
        return new FitStatistics(plain.Cost, degrees, uncertainty, isAbsolute, plain is FactoredJacobian);
    }

    /// <summary>The SVD of the free parameters' columns, each scaled to norm 1.</summary>
    public static (Svd Svd, double[] Scales) Decompose(FactoredJacobian model, ParameterState[] states)
    {
        double[] scales = [.. model.ColumnNorms.Select((norm, j) => states[j] == ParameterState.Estimated && norm > 0 ? 1 / norm : 0)];
        return (Svd.Of(model.Factor.Rows, scales, model.Precision), scales);
    }

    private static FitRun WithSquaredLoss(FitRun run) => run with { Weighting = run.Weighting with { Loss = Loss.Squared } };

    private static int Rows(FitRun run) => run.Weighting.Factors?.Count(factor => factor > 0) ?? run.Residuals.Count;

    /// <summary>
    /// σ². Under a robust loss it is that of an M-estimate, mean ψ² over (mean ψ′)²: see Huber, "Robust Statistics", section 7.6.
    /// </summary>
    private static double ResidualVariance(FitRun run, FitState at, int degrees)
    {
        var loss = run.Weighting.Loss;
        if (degrees == 0)
            return double.NaN;
        if (loss == Loss.Squared)
            return at.Model.Cost / degrees;
        double Sum(Func<double, double> measure) => run.Residuals.Cost(at.X, run.Weighting with { Measure = measure });
        var meanSquare = Sum(r => r * loss.Weight(r) * (r * loss.Weight(r))) / degrees;
        var meanSlope = Math.Max(Sum(loss.Curvature), 0) / Rows(run);
        return meanSquare / PortableMath.Pow(meanSlope, 2);
    }
}
