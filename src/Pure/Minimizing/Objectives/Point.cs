using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>x, with f and the gradient there.</summary>
internal readonly record struct Point(double[] X, double Value, double[] G, Norms Gradient)
{
    /// <summary>The size of P(x − g) − x, under bounds. The gradient is then the reduced one.</summary>
    public Norms? Projected { get; init; }

    /// <summary>What a tolerance applies to.</summary>
    public Norms Stationarity => Projected ?? Gradient;

    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(Gradient.Max);
}
