using static CgFunctional.Lab.Rounded;

namespace CgFunctional.Tests.Properties.Papers;

/// <summary>The sums that the sources' proofs of convergence share.</summary>
internal static class Zoutendijk
{
    /// <summary>Σ (gⱼ·dⱼ)²/‖dⱼ‖² over the steps so far.</summary>
    public static Rounded Sum(SolverStep step) => step.Sum(j => Square(j.G0.Dot(j.D)) / j.D.Squared);

    /// <summary>L·(f₁ − f)/(c1·(1 − c2)), which stays finite if f is bounded below.</summary>
    public static Rounded Limit(SolverStep step, SmoothFunction f, SearchHypothesis wolfe) =>
        f.Lipschitz * (step.SoFar[0].F0 - step.F) / (wolfe.C1 * (1 - wolfe.C2));

    /// <summary>Σ 1/‖gⱼ‖² over the iterates so far, the new one included.</summary>
    public static Rounded Reciprocals(SolverStep step) => step.Sum(j => 1 / j.G0.Squared) + 1 / step.G.Squared;
}
