namespace CgFunctional.Pure.Ground;

/// <summary>Facts about doubles.</summary>
internal static class Rounding
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>Stands in for 0 where a number must be positive. It is far enough from underflow to be divided by.</summary>
    public const double Tiny = 1e-300;

    /// <summary>The power of two that brings a magnitude near 1. Multiplying by it loses no bits.</summary>
    public static double UnitScale(double magnitude) => Math.ScaleB(1, Math.Clamp(-Math.ILogB(magnitude), -1000, 1000));
}
