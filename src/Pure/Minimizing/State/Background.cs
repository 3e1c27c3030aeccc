namespace CgFunctional.Pure.Minimizing;

/// <summary>f, ‖x‖∞ and ‖g‖∞ at the start, in the caller's units. They give a run its scales.</summary>
internal readonly record struct StartingPoint(double Value, double Size, double GradientMax);

/// <summary>What a run learns once and seldom revises. Iterates share it, and a revision makes a new one.</summary>
/// <param name="Start">The start, in summary.</param>
/// <param name="Noise">The noise in f, as far as it has been measured.</param>
internal sealed record Background(StartingPoint Start, NoiseLevel Noise)
{
    /// <summary>
    /// What f is multiplied by: a power of two, and 1 unless the squares of the gradient would leave the range of doubles.
    /// </summary>
    public double Scale { get; init; } = 1;

    public Stencil Stencil { get; init; } = Stencil.Uncalibrated;

    public Retrace Retrace { get; init; } = Retrace.None;

    public Escapes Escapes { get; init; }
}
