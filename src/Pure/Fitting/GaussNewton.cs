namespace CgFunctional.Pure.Fitting;

/// <summary>
/// Nonlinear least squares: start, step, stop. It is the Gauss-Newton method in a trust region (Nocedal and Wright, "Numerical
/// Optimization", Algorithm 4.1 and section 10.3), with each step projected on the bounds.
/// </summary>
internal static class GaussNewton
{
    public static FitState Start(FitRun run, double[] x, int iteration = 0)
    {
        var kind = run.Residuals.IsDifferenced ? JacobianKind.Forward : JacobianKind.Exact;
        var model = run.Linearize(x, kind, near: null);
        var at = new FitState(x, model, kind, Scaling: model.ColumnNorms, Radius: 0) { Iteration = iteration };
        return model.IsFinite ? at.WithFirstRadius(run.Box) : at.Ended(MinimizeStatus.NotFinite);
    }

    /// <summary>One trial step, which moves or shrinks the region.</summary>
    public static FitState Step(FitRun run, FitState at)
    {
        var proposal = Subproblem.Solve(run.Box, at); // minimize ‖r + J·s‖ within ‖D·s‖ ≤ Δ
        return Stop(run, at, proposal) ?? Try(run, at, proposal);
    }

    /// <summary>The state that ends the fit, or that goes on with a better Jacobian; null if the step is to be tried.</summary>
    private static FitState? Stop(FitRun run, FitState at, Proposal proposal) =>
        FitStopping.IfStationary(run, at, proposal) ?? FitStopping.IfAtLimit(run, at) ?? FitStopping.IfStuck(run, at, proposal);

    private static FitState Try(FitRun run, FitState at, Proposal proposal)
    {
        var trial = FitTrial.Of(run, at, proposal); // ρ = actual decrease / predicted decrease
        return Acceptance.ModelAt(run, at, trial) is { } model
            ? Acceptance.Move(at, trial, model) // x ← x + s, and Δ grows if ρ is near 1
            : Acceptance.Stay(run, at, trial); // Δ shrinks
    }
}
