using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Roots;

namespace CgFunctional;

public static partial class Cg
{
    /// <summary>
    /// Solves F(x) = 0 for a monotone F, one with (F(x) − F(x′))·(x − x′) ≥ 0, by the projection method. F need not be smooth, and no
    /// derivative is used. <paramref name="function"/> writes every entry of F(x).
    /// </summary>
    public static RootResult FindRoot(
        LinearMap function,
        ReadOnlySpan<double> start,
        RootOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        Require.FiniteVector(start);
        var workspace = Workspace.Recycling(start.Length, 1, cancellationToken);
        options ??= new RootOptions();
        var run = options.ToRun(function, start.Length, workspace);
        var at = ProjectionMethod.Start(run, start);
        while (at.Status is null)
        {
            at.HoldIn(workspace);
            var goOn = options.Progress?.Invoke(at.Report()) ?? true;
            at = goOn ? ProjectionMethod.Step(run, at) : at.Ended(MinimizeStatus.Cancelled);
        }

        return new RootResult(at, at.Status.Value);
    }
}
