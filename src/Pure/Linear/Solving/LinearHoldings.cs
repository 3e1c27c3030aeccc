using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>Hands a new state of a solve to the driver, which keeps the vectors that it holds and takes back the rest.</summary>
internal static class LinearHoldings
{
    public static Next<LinearIterate> Next(this LinearRun run, scoped in LinearIterate at)
    {
        Hold(run.Workspace, at);
        return run.Workspace.Placed(Place.LinearIterate, at);
    }

    public static Next<Descended> Next(this LinearRun run, scoped in Descended half)
    {
        Hold(run.Workspace, half.At);
        return run.Workspace.Placed(Place.Descended, half);
    }

    private static void Hold(Workspace workspace, in LinearIterate at)
    {
        workspace.ReleaseAll();
        foreach (
            var vector in (ReadOnlySpan<double[]?>)
                [at.X, at.R, at.Direction?.P, at.Refinement.Base, at.Refinement.Verified.X, at.Lowest.X, at.Earlier?.P, at.Earlier?.Q]
        )
        {
            workspace.Hold(vector);
        }
    }
}
