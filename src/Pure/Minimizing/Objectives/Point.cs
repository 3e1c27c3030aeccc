using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>x, with f and the gradient there.</summary>
internal readonly record struct Point(double[] X, double Value, double[] G, Norms Gradient)
{
    // Plain fields, which the compiler writes straight to where a point is wanted. A nullable struct would go by way of a copy.
    private readonly double projectedSquared;
    private readonly double projectedMax;
    private readonly bool isProjected;

    /// <summary>The size of P(x − g) − x, under bounds. The gradient is then the reduced one.</summary>
    public Norms? Projected
    {
        get => isProjected ? new Norms(projectedSquared, projectedMax) : null;
        init
        {
            isProjected = value.HasValue;
            (projectedSquared, projectedMax) = value.GetValueOrDefault();
        }
    }

    /// <summary>What a tolerance applies to.</summary>
    public Norms Stationarity => isProjected ? new Norms(projectedSquared, projectedMax) : Gradient;

    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(Gradient.Max);
}
