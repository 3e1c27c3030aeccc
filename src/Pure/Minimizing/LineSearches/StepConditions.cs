namespace CgFunctional;

/// <summary>The conditions that a step met, at its search's c1 and c2, where φ(α) = f(x + α·d).</summary>
[Flags]
public enum StepConditions
{
    /// <summary>None was checked: the start, or an interpolated step.</summary>
    None = 0,

    /// <summary>φ(α) ≤ φ(0) + c1·α·φ′(0).</summary>
    Armijo = 1,

    /// <summary>φ′(α) ≥ c2·φ′(0).</summary>
    Curvature = 2,

    /// <summary>|φ′(α)| ≤ c2·|φ′(0)|.</summary>
    StrongCurvature = 4,

    /// <summary>φ′(α) ≤ (2·c1 − 1)·φ′(0), and φ(α) exceeds φ(0) by no more than the allowance for rounding.</summary>
    ApproximateArmijo = 8,

    /// <summary>φ′(α) is zero to rounding.</summary>
    Stationary = 16,

    /// <summary>The maximum step or a bound cut the search short, so the curvature conditions need not hold.</summary>
    Capped = 32,
}
