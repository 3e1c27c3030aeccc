namespace CgFunctional;

/// <summary>The next search direction, as the coefficients of <c>G·g + D·d + Y·y</c>.</summary>
/// <param name="G">The coefficient of the new gradient.</param>
/// <param name="D">The coefficient of the previous direction.</param>
/// <param name="Y">The coefficient of the change in gradient.</param>
public readonly record struct Direction(double G, double D, double Y)
{
    internal static Direction Steepest => new(-1, 0, 0);

    internal bool IsFinite => double.IsFinite(G) && double.IsFinite(D) && double.IsFinite(Y);

    /// <summary>The direction's squared length, in the metric of the products.</summary>
    internal double SquaredLength(in Products p) =>
        G * G * p.GG + D * D * p.DD + Y * Y * p.YY + 2 * (G * D * p.GD + G * Y * p.GY + D * Y * p.DY);
}

/// <summary>β in the direction −g + β·d. It must be pure, and may be called from several threads.</summary>
public delegate double BetaRule(Products p);

/// <summary>A direction of the general form, as three-term and spectral methods need. It must be pure.</summary>
public delegate Direction DirectionRule(Products p);
