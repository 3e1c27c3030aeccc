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
        var run = (options ??= new RootOptions()).ToRun(function, start.Length, workspace);
        var at = ProjectionMethod.Start(run, start);
        while (at.Status is null)
        {
            workspace.ReleaseAll();
            foreach (var vector in at.Past.SelectMany(step => new[] { step.G0, step.D, step.Y }).Concat([at.Here.X, at.Here.F, at.D]))
                workspace.Hold(vector);
            var report = at.Report with
            {
                Iteration = at.Iteration,
                Value = double.NaN,
                GradientNorm = at.Here.Norm,
                FunctionEvaluations = at.Calls,
            };
            at = options.Progress?.Invoke(report) != false ? ProjectionMethod.Step(run, at) : at with { Status = MinimizeStatus.Cancelled };
        }

        return new RootResult(at, at.Status.Value);
    }
}
