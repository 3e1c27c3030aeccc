namespace CgFunctional.Pure.Minimizing;

/// <summary>How a run takes differences, as last calibrated. Values of f are in the caller's units.</summary>
/// <param name="Intervals">The central step of each variable; null before the first calibration.</param>
/// <param name="Forward">The forward step as a fraction of the central one; 0 once only central differences will do.</param>
/// <param name="Resolution">The smallest derivative that every central difference can show.</param>
/// <param name="Value">f at the calibration.</param>
/// <param name="Iteration">When it was made.</param>
internal sealed record Stencil(double[]? Intervals, double Forward, double Resolution, double Value, int Iteration)
{
    public static Stencil Uncalibrated { get; } = new(null, 0, 0, 0, 0);

    /// <summary>The height of tiny kinks or jumps in f, once an inspection has met them. It counts as noise.</summary>
    public double Roughness { get; init; }

    public bool IsCentral => Forward == 0;
}
