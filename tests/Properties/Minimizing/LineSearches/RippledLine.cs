namespace CgFunctional.Tests.Properties.Minimizing.LineSearches;

/// <summary>
/// φ = Height·((t − 1)^Power − Ripple·sin(Pitch·t)) for t = α/Width, which may be NaN or infinite beyond t = 3. With it come a search's
/// constants, and a first trial that is up to 1e6 off.
/// </summary>
public sealed class RippledLine(Choices draw) : Drawn(draw)
{
    public double Height { get; } = draw.Magnitude(1e-8, 1e8);

    public double Width { get; } = draw.Magnitude(1e-4, 1e4);

    public int Power { get; } = draw.Pick([2, 4, 8]);

    public double Ripple { get; } = draw.Pick([0, 0.05, 0.3]);

    public double Pitch { get; } = draw.Number(1, 20);

    public double AddedBeyond { get; } = draw.Pick([0, 0, double.NaN, double.PositiveInfinity]);

    public double C1 { get; } = draw.Pick([1e-4, 0.01, 0.04]);

    public double C2 { get; } = draw.Pick([0.1, 0.05, 0.5, 0.9]);

    public double FirstTrialOverWidth { get; } = draw.Magnitude(1e-6, 1e6);

    /// <summary>The step that a search finds, measured here and not taken from its report.</summary>
    internal Step Search(Func<double, double, LineSearch> create)
    {
        var alpha = Assert.NotNull(create(C1, C2).Search(Phi, Width * FirstTrialOverWidth)).Step;
        Assert.True(alpha > 0 && double.IsFinite(Phi(alpha).Value));
        return At(alpha);
    }

    internal Step At(double alpha)
    {
        var (value0, slope0) = Phi(0);
        var (value, slope) = Phi(alpha);
        return new Step(alpha, value - value0, (value - value0) / (alpha * slope0), slope / slope0, value <= value0 + C1 * alpha * slope0);
    }

    private (double Value, double Slope) Phi(double alpha)
    {
        var t = alpha / Width;
        var outside = t > 3 ? AddedBeyond : 0;
        return (
            Height * (Math.Pow(t - 1, Power) - Ripple * Math.Sin(Pitch * t)) + outside,
            Height / Width * (Power * Math.Pow(t - 1, Power - 1) - Ripple * Pitch * Math.Cos(Pitch * t)) + outside
        );
    }

    /// <summary>The ratios are to what φ′(0) promises.</summary>
    internal sealed record Step(double Alpha, double Rise, double FallRatio, double SlopeRatio, bool Decreases);
}
