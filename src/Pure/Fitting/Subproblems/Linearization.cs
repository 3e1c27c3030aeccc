using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>The model ‖r + J·s‖² of the cost near a point.</summary>
/// <param name="Cost">The cost there.</param>
/// <param name="Gradient">Jᵀr, which is half the cost's gradient.</param>
/// <param name="ColumnNorms">The norms of J's columns.</param>
internal abstract record Linearization(double Cost, double[] Gradient, double[] ColumnNorms)
{
    public bool IsFinite => double.IsFinite(Cost + Reductions.Sum(ColumnNorms));

    /// <summary>The best step s = scales·u with ‖u‖ within the radius. A scale of 0 holds its parameter.</summary>
    public abstract Proposal Step(double[] scales, double radius);

    /// <summary>‖r‖² − ‖r + J·s‖².</summary>
    public abstract double Decrease(double[] step);
}
