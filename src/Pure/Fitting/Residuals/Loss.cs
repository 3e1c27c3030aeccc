using CgFunctional.Pure;

namespace CgFunctional;

/// <summary>What a residual costs. Each is r² for a small one; the robust losses let outliers count for less. Immutable.</summary>
public sealed class Loss
{
    private readonly string name;

    private Loss(string name, Func<double, double> cost, Func<double, double> weight, Func<double, double> curvature)
    {
        this.name = name;
        Cost = cost;
        Weight = weight;
        Curvature = curvature;
    }

    /// <summary>r², the default.</summary>
    public static Loss Squared { get; } = new("squared", r => r * r, _ => 1, _ => 1);

    internal Func<double, double> Cost { get; }

    /// <summary>ψ(r)/r, where ψ is half the derivative of the cost.</summary>
    internal Func<double, double> Weight { get; }

    /// <summary>ψ′(r).</summary>
    internal Func<double, double> Curvature { get; }

    /// <summary>r² up to <paramref name="scale"/>, and linear beyond. 1.345 times the deviation of the good points is usual.</summary>
    public static Loss Huber(double scale = 1) =>
        new(
            FormattableString.Invariant($"Huber({Require.Positive(scale, nameof(scale)):G4})"),
            r => Math.Abs(r) <= scale ? r * r : scale * (2 * Math.Abs(r) - scale),
            r => Math.Min(1, scale / Math.Abs(r)),
            r => Math.Abs(r) <= scale ? 1 : 0
        );

    /// <summary>scale²·ln(1 + (r/scale)²), which all but ignores gross outliers. 2.385 times that deviation is usual.</summary>
    public static Loss Cauchy(double scale = 1)
    {
        double Weight(double r) => 1 / (1 + r / scale * (r / scale));
        return new(
            FormattableString.Invariant($"Cauchy({Require.Positive(scale, nameof(scale)):G4})"),
            r => scale * scale * PortableMath.LogP1(r / scale * (r / scale)),
            Weight,
            r => Weight(r) * (2 * Weight(r) - 1)
        );
    }

    /// <summary>The name and the scale.</summary>
    public override string ToString() => name;
}
