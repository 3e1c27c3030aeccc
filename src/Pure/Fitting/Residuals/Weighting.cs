using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>Turns raw residuals into a cost, and into the rows of a linear least-squares problem.</summary>
/// <param name="Factors">The square root of each row's weight, or null for none.</param>
/// <param name="Loss">What a weighted residual costs.</param>
internal sealed record Weighting(double[]? Factors, Loss Loss)
{
    /// <summary>Replaces the loss's own cost, for other sums over the weighted residuals.</summary>
    public Func<double, double>? Measure { get; init; }

    /// <summary>The weighting that changes no row.</summary>
    public bool IsPlain => Factors is null && Loss == Loss.Squared && Measure is null;

    /// <summary>
    /// Scales residuals, writes by how much unless <see cref="IsPlain"/>, and returns their cost. Under a robust loss the scaled problem
    /// has the cost's gradient, and lies above it: iteratively reweighted least squares.
    /// </summary>
    public double Apply(int firstRow, Span<double> residuals, Span<double> scales)
    {
        if (IsPlain)
            return Reductions.Dot(residuals, residuals);
        var cost = 0.0;
        for (var i = 0; i < residuals.Length; i++)
        {
            var factor = Factors?[firstRow + i] ?? 1;
            var r = factor == 0 ? 0 : factor * residuals[i];
            var root = Loss == Loss.Squared ? 1 : Math.Sqrt(Loss.Weight(r));
            cost += factor == 0 ? 0 : (Measure ?? Loss.Cost)(r);
            scales[i] = factor * root;
            residuals[i] = r * root;
        }

        return cost;
    }
}
