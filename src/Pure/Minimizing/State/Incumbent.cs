using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>f and the size of the gradient at an evaluated point, in the caller's units.</summary>
internal readonly record struct Merit(double Value, double GradientMax, double GradientEuclidean)
{
    public static Merit Of(double value, Norms gradient, double scale) =>
        scale == 1 ? new(value, gradient.Max, gradient.Euclidean) : new(value / scale, gradient.Max / scale, gradient.Euclidean / scale);

    public double GradientNorm(Norm norm) => norm == Norm.Infinity ? GradientMax : GradientEuclidean;

    /// <summary>Values a few roundings apart are a tie, which the smaller gradient wins.</summary>
    public bool Beats(in Merit other) =>
        Math.Abs(Value - other.Value) <= 4 * Rounding.Epsilon * Math.Abs(other.Value)
            ? GradientMax < other.GradientMax
            : Value < other.Value;
}

/// <summary>A point that a run could return.</summary>
internal readonly record struct Incumbent(double[] X, Merit Merit);
