namespace CgFunctional.Pure.Minimizing;

/// <summary>Noise in f beyond its rounding, as failed searches have measured it.</summary>
/// <param name="Measured">Differences of f within this are not believed.</param>
/// <param name="Limit">A jump in f above this is not noise.</param>
internal readonly record struct NoiseLevel(double Measured, double Limit)
{
    public static NoiseLevel Below(double value) => new(0, 1e-6 * Math.Abs(value));
}
