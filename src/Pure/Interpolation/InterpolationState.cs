namespace CgFunctional.Pure.Interpolation;

/// <summary>How far recent lines have shown f to be quadratic. It is the adaptive search's memory from one line to the next.</summary>
/// <param name="Streak">Checks passed in a row.</param>
/// <param name="Unchecked">Steps that may be interpolated before the next check.</param>
/// <param name="IsOff">An interpolated point once proved worse than the best one, so there will be no more.</param>
/// <param name="IsEstimate">The current value and gradient were interpolated, not evaluated.</param>
internal readonly record struct InterpolationState(int Streak, int Unchecked, bool IsOff, bool IsEstimate)
{
    public static InterpolationState Off => new(0, 0, IsOff: true, IsEstimate: false);

    /// <summary>With the evidence forgotten.</summary>
    public InterpolationState Unproven => this with { Streak = 0, Unchecked = 0 };
}
