using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>A small Jacobian, as the R of J = Q·R.</summary>
/// <param name="Factor">R, and Qᵀr.</param>
/// <param name="Precision">The relative error of J's columns.</param>
internal sealed record FactoredJacobian(QrFactor Factor, double Precision)
    : Linearization(Factor.Cost, Factor.Gradient(), Factor.ColumnNorms())
{
    public override Proposal Step(double[] scales, double radius) =>
        LevenbergMarquardt.Step(Svd.Of(Factor.Rows, scales, tolerance: 4 * Rounding.Epsilon), scales, radius);

    public override double Decrease(double[] step)
    {
        var decrease = 0.0;
        foreach (var row in Factor.Rows)
        {
            var change = Reductions.Dot(step, row.AsSpan(0, step.Length));
            decrease += -change * (2 * row[^1] + change);
        }

        return decrease;
    }
}
