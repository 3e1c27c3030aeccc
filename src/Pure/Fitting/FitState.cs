using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>A fit between two trial steps. Its cost is ‖r‖², the sum of the squared, weighted residuals.</summary>
/// <param name="X">The best parameters.</param>
/// <param name="Model">The linear model of the residuals there.</param>
/// <param name="Kind">How its Jacobian was taken.</param>
/// <param name="Scaling">
/// The diagonal D of the region ‖D·s‖ ≤ Δ: the largest norm that each column of J has had of late. So units do not matter.
/// </param>
/// <param name="Radius">Δ.</param>
internal sealed record FitState(double[] X, Linearization Model, JacobianKind Kind, double[] Scaling, double Radius)
{
    public int Iteration { get; init; }

    /// <summary>Steps to the region's boundary that did not let it grow, since the last step inside it.</summary>
    public int BoundarySteps { get; init; }

    /// <summary>The predicted decrease of the last step, if that was too small for the cost to confirm; otherwise infinity.</summary>
    public double UnconfirmedDecrease { get; init; } = double.PositiveInfinity;

    /// <summary>Why the fit has ended; null while it goes on.</summary>
    public MinimizeStatus? Status { get; init; }

    public bool HasSucceeded => Status is MinimizeStatus.Converged or MinimizeStatus.ConvergedToPrecision;

    /// <summary>The norm of the rounding errors in r: a few ε of the model's values, whose size is about Σ|xⱼ|·‖Jⱼ‖.</summary>
    public double ResidualRounding => 4 * Rounding.Epsilon * TrustRegion.ScaledNorm(X, Model.ColumnNorms);

    /// <summary>The error in the cost: that of its sum, and ‖r + e‖² − ‖r‖² for those errors e.</summary>
    public double CostRounding => 16 * Rounding.Epsilon * Model.Cost + ResidualRounding * (2 * Math.Sqrt(Model.Cost) + ResidualRounding);

    public FitState Ended(MinimizeStatus status) => this with { Status = status };

    /// <summary>With the region as wide as at a start. Fixed parameters do not count towards that.</summary>
    public FitState WithFirstRadius(Box box)
    {
        double[] free = [.. X.Select((x, j) => box.Lower[j] < box.Upper[j] ? x : 0)];
        var radius = TrustRegion.FirstRadius(TrustRegion.ScaledNorm(free, Scaling), Math.Sqrt(Model.Cost));
        return this with { Radius = radius, UnconfirmedDecrease = double.PositiveInfinity };
    }
}
