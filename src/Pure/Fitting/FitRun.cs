using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>What stays the same throughout a fit.</summary>
/// <param name="Residuals">The model less the data.</param>
/// <param name="Weighting">The weights and the loss.</param>
/// <param name="Box">The bounds, equal for a fixed parameter.</param>
/// <param name="Start">The first parameters, whose sizes guide differences.</param>
/// <param name="Stop">The budgets.</param>
/// <param name="Cancellation">Ends the fit at the next step.</param>
internal sealed record FitRun(
    Residuals Residuals,
    Weighting Weighting,
    Box Box,
    double[] Start,
    StopRule Stop,
    CancellationToken Cancellation
)
{
    /// <summary>Where the residuals vanish, this share of the model's values stands in for their size.</summary>
    private const double LeastResidual = 1e-3;

    public double Cost(double[] x) => Residuals.Cost(x, Weighting);

    /// <summary>The linear model at x. One from a point nearby shows how far to move each parameter for its differences.</summary>
    public Linearization Linearize(double[] x, JacobianKind kind, Linearization? near) =>
        Residuals.Linearize(x, Weighting, kind, Residuals.IsDifferenced ? Sizes(x, near) : []);

    /// <summary>
    /// |xⱼ|. For a parameter near 0, it is the change that would alter the residuals by their own size, up to its size at the start.
    /// </summary>
    private double[] Sizes(double[] x, Linearization? near)
    {
        var residual = near is null ? 0 : Math.Sqrt(near.Cost) + LeastResidual * TrustRegion.ScaledNorm(x, near.ColumnNorms);
        var sizes = new double[x.Length];
        for (var j = 0; j < sizes.Length; j++)
        {
            var atStart = Start[j] == 0 ? 1 : Math.Abs(Start[j]);
            var effective = near?.ColumnNorms[j] > 0 ? residual / near.ColumnNorms[j] : atStart;
            sizes[j] = Math.Max(Math.Abs(x[j]), Math.Min(atStart, effective));
        }

        return sizes;
    }
}
