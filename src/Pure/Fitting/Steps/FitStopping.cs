namespace CgFunctional.Pure.Fitting;

/// <summary>
/// The tests that end a fit. They rest on the decrease that the Gauss-Newton step predicts, as a share of the cost. Where differences may
/// be to blame, the fit goes on with better ones instead.
/// </summary>
internal static class FitStopping
{
    /// <summary>A fit has converged at this share. With m rows, that step is 3e-9·√m standard errors long.</summary>
    private const double Tolerance = 1e-17;

    /// <summary>Below this share, the errors of forward differences steer the step.</summary>
    private const double ForwardTolerance = 1e-7;

    /// <summary>
    /// If no step helps, yet no more than this share is predicted, the errors of the Jacobian or the model hide the rest.
    /// </summary>
    private const double StuckTolerance = 1e-10;

    /// <summary>Steps that the cost cannot confirm are taken only while each predicts less than this share of what the last did.</summary>
    private const double Contraction = 0.9;

    public static FitState? IfStationary(FitRun run, FitState at, Proposal proposal)
    {
        if (!IsNegligible(at, proposal))
            return null;
        if (at.Kind == JacobianKind.Forward)
            return WithBetterJacobian(run, at);
        return IsNegligible(at, Subproblem.GaussNewtonStep(run.Box, at)) ? at.Ended(MinimizeStatus.Converged) : null;
    }

    public static FitState? IfAtLimit(FitRun run, FitState at)
    {
        if (run.Cancellation.IsCancellationRequested)
            return at.Ended(MinimizeStatus.Cancelled);
        if (at.Iteration >= run.Stop.MaxIterations)
            return at.Ended(MinimizeStatus.IterationLimit);
        return run.Residuals.Values >= run.Stop.MaxEvaluations ? at.Ended(MinimizeStatus.EvaluationLimit) : null;
    }

    /// <summary>The region has collapsed, or the step is too small for the cost to show and is not converging either.</summary>
    public static FitState? IfStuck(FitRun run, FitState at, Proposal proposal)
    {
        var isConverging = proposal.IsInterior && proposal.Decrease < Contraction * at.UnconfirmedDecrease;
        if (double.IsNormal(at.Radius) && (isConverging || !proposal.IsWithinRounding(at)))
            return null;
        if (at.Kind != JacobianKind.Forward && SuccessWhenStuck(at, Subproblem.GaussNewtonStep(run.Box, at)) is { } success)
            return at.Ended(success);
        return at.Kind is JacobianKind.Forward or JacobianKind.Central
            ? WithBetterJacobian(run, at).WithFirstRadius(run.Box)
            : at.Ended(MinimizeStatus.Stalled);
    }

    /// <summary>A step that fails within a factor of 1,000 of the end of forward differences has probably failed by their errors.</summary>
    public static bool BlamesForwardDifferences(FitState at, in FitTrial rejected) =>
        at.Kind == JacobianKind.Forward && !rejected.IsProjected && rejected.Predicted < 1e3 * ForwardTolerance * at.Model.Cost;

    /// <summary>Central differences after forward ones, and wide ones after those.</summary>
    public static FitState WithBetterJacobian(FitRun run, FitState at)
    {
        var kind = at.Kind == JacobianKind.Forward ? JacobianKind.Central : JacobianKind.Wide;
        var model = run.Linearize(at.X, kind, at.Model);
        if (!model.IsFinite)
            return at.Ended(MinimizeStatus.Stalled);
        return at with
        {
            Kind = kind,
            Model = model,
            Scaling = [.. at.Scaling.Select((entry, j) => Math.Max(entry, model.ColumnNorms[j]))],
            UnconfirmedDecrease = double.PositiveInfinity,
        };
    }

    private static bool IsNegligible(FitState at, Proposal step)
    {
        var tolerance = at.Kind == JacobianKind.Forward ? ForwardTolerance : Tolerance;
        return CanJudge(at, step) && step.Decrease <= tolerance * at.Model.Cost + at.ResidualRounding * at.ResidualRounding;
    }

    private static MinimizeStatus? SuccessWhenStuck(FitState at, Proposal step)
    {
        if (IsNegligible(at, step))
            return MinimizeStatus.Converged;
        var isHidden = CanJudge(at, step) && step.Decrease <= StuckTolerance * at.Model.Cost + 10 * at.CostRounding;
        return isHidden ? MinimizeStatus.ConvergedToPrecision : null;
    }

    /// <summary>A step that the region cut short says nothing of the distance to a minimum.</summary>
    private static bool CanJudge(FitState at, Proposal step) => step.IsInterior && double.IsFinite(at.CostRounding);
}
