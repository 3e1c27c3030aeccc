using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Roots;

/// <summary>
/// A monotone F has F(z)·(x* − z) ≤ 0 at every root x*. So if F(z)·(x − z) &gt; 0, the hyperplane through z that is normal to F(z) parts x
/// from all of them.
/// </summary>
internal static class Hyperplane
{
    /// <summary>
    /// x − r·t·F(z), where t = F(z)·(x − z)/‖F(z)‖² reaches the hyperplane. For a relaxation r between 0 and 2, it is nearer to every root
    /// than x is. Where F(z) = 0 there is no hyperplane, and it is z.
    /// </summary>
    public static double[] Project(double[] x, in RootTrial trial, double relaxation, Workspace workspace)
    {
        var z = trial.Z;
        if (!(z.Norm > 0))
            return workspace.Scaled(1, z.X);
        var t = -trial.Alpha * trial.Slope / z.Norm / z.Norm;
        return workspace.Sum(x, -relaxation * t, z.F);
    }
}
