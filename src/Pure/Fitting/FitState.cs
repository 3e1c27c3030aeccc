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
    /// <summary>Linearizes at x. A parameter near 0 is differenced on the scale at which it moves the residuals.</summary>
    public Linearization At(double[] x, JacobianKind how, Linearization? near)
    {
        var sizes = new double[Residuals.IsDifferenced ? x.Length : 0];
        for (var j = 0; j < sizes.Length; j++)
        {
            var usual = Start[j] == 0 ? 1 : Math.Abs(Start[j]);
            var felt = near is { Norms: var norms } && norms[j] > 0 ? (Math.Sqrt(near.Cost) + 1e-3 * Size(x, norms)) / norms[j] : usual;
            sizes[j] = Math.Max(Math.Abs(x[j]), Math.Min(usual, felt));
        }

        return Residuals.Linearize(x, Weighting, how, sizes);
    }

    /// <summary>‖D·x‖. With the columns' lengths for D, it is about the size of the model's values.</summary>
    public static double Size(double[] x, double[] weights)
    {
        var sum = 0.0;
        for (var j = 0; j < x.Length; j++)
            sum += x[j] * weights[j] * (x[j] * weights[j]);
        return Math.Sqrt(sum);
    }

    /// <summary>1/weights, but 0 for a parameter that has no effect, or that the gradient presses against a bound.</summary>
    public double[] Scales(double[] x, double[] gradient, double[] weights)
    {
        var scales = new double[x.Length];
        for (var j = 0; j < x.Length; j++)
        {
            scales[j] =
                weights[j] == 0 || (x[j] <= Box.Lower[j] && gradient[j] >= 0) || (x[j] >= Box.Upper[j] && gradient[j] <= 0)
                    ? 0
                    : 1 / weights[j];
        }

        return scales;
    }
}

/// <summary>A fit between two trial steps.</summary>
/// <param name="X">The best parameters.</param>
/// <param name="Model">The linearization there.</param>
/// <param name="Kind">How its Jacobian was taken.</param>
/// <param name="Metric">The greatest length that each column has had of late. Steps are measured in it, so units do not matter.</param>
/// <param name="Radius">The longest step that is trusted.</param>
internal sealed record FitState(double[] X, Linearization Model, JacobianKind Kind, double[] Metric, double Radius)
{
    public int Iteration { get; init; }

    /// <summary>Steps since the last whole one that did not let the region grow.</summary>
    public int Crawl { get; init; }

    /// <summary>The predicted decrease of the last step, if that was too small for the cost to confirm; otherwise infinity.</summary>
    public double Unconfirmed { get; init; } = double.PositiveInfinity;

    /// <summary>Why the fit has ended; null while it goes on.</summary>
    public MinimizeStatus? Status { get; init; }

    /// <summary>What rounding does to the residuals, as a length.</summary>
    public double Roundoff => 4 * Rounding.Epsilon * FitRun.Size(X, Model.Norms);

    /// <summary>And to the cost.</summary>
    public double Noise => 16 * Rounding.Epsilon * Model.Cost + Roundoff * (2 * Math.Sqrt(Model.Cost) + Roundoff);
}
