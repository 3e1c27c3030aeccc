namespace CgFunctional.Pure.Fitting;

/// <summary>The ratio test and the radius Δ (Nocedal and Wright, "Numerical Optimization", Algorithm 4.1). Lengths are ‖D·s‖.</summary>
internal static class TrustRegion
{
    /// <summary>A step is taken if it gains more than this share of the predicted decrease. It is the book's η.</summary>
    public const double AcceptableRatio = 1e-4;

    /// <summary>Below this ratio the model is poor, and the region shrinks.</summary>
    public const double PoorRatio = 0.25;

    /// <summary>Above this one it is good, and the region grows.</summary>
    public const double GoodRatio = 0.75;

    /// <summary>A step may be this many times Δ. The radius is a guess, so the subproblem is not worth solving more exactly.</summary>
    public const double Overshoot = 1.05;

    /// <summary>Parameters whose effect is below this share of the residuals are as good as 0, and give no scale.</summary>
    private const double NegligibleSize = 1e-6;

    /// <summary>The first step may change the parameters by their own size. From 0, it is all but unlimited.</summary>
    public static double FirstRadius(double sizeOfX, double residualNorm) =>
        sizeOfX > NegligibleSize * residualNorm ? sizeOfX : 100 * residualNorm;

    /// <summary>
    /// ρ. A prediction that is within the cost's rounding cannot be tested, and passes unless the cost has clearly risen.
    /// </summary>
    public static double Ratio(double actual, double predicted, bool isWithinRounding, double rounding) =>
        isWithinRounding && actual >= -rounding ? 1 : actual / predicted;

    public static double RadiusAfterAccepting(double radius, double length, double ratio) =>
        ratio switch
        {
            < PoorRatio => length / 2,
            > GoodRatio => Math.Max(2 * length, radius),
            _ => radius,
        };

    /// <summary>
    /// Where the cost rose, the parabola through the two costs and the slope says how far to go back, but not below a tenth.
    /// </summary>
    public static double RadiusAfterRejecting(double length, double ratio) =>
        ratio switch
        {
            < 0 => length * Math.Max(0.1, 1 / (2 - ratio)),
            double.NaN => length / 4,
            _ => length / 2,
        };

    /// <summary>‖D·v‖.</summary>
    public static double ScaledNorm(double[] v, double[] scaling)
    {
        var sum = 0.0;
        for (var j = 0; j < v.Length; j++)
            sum += v[j] * scaling[j] * (v[j] * scaling[j]);
        return Math.Sqrt(sum);
    }
}
