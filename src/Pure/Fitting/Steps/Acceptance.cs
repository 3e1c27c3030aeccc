namespace CgFunctional.Pure.Fitting;

/// <summary>What follows a trial: the fit moves there, or stays with a smaller region.</summary>
internal static class Acceptance
{
    /// <summary>A step that leaves a column of J this share of its norm has run onto a plateau, from which there is no way back.</summary>
    private const double VanishedColumn = 1e-4;

    /// <summary>What a step keeps of the scaling D: enough to restrain a parameter whose effect is fading, but not for ever.</summary>
    private const double ScalingKept = 0.7;

    /// <summary>The linear model at a trial that is to be taken; null for one that is not.</summary>
    public static Linearization? ModelAt(FitRun run, FitState at, in FitTrial trial)
    {
        if (!trial.PassesRatioTest)
            return null;
        var model = run.Linearize(trial.X, at.Kind, at.Model);
        return model.IsFinite && (trial.IsProjected || !LosesColumn(at.Model, model)) ? model : null;
    }

    public static FitState Move(FitState at, in FitTrial trial, Linearization model)
    {
        var scaling = new double[at.Scaling.Length];
        for (var j = 0; j < scaling.Length; j++)
            scaling[j] = Math.Max(ScalingKept * at.Scaling[j], model.ColumnNorms[j]);
        var boundarySteps = trial.Ratio > TrustRegion.GoodRatio ? at.BoundarySteps : at.BoundarySteps + 1;
        return new FitState(trial.X, model, at.Kind, scaling, TrustRegion.RadiusAfterAccepting(at.Radius, trial.Length, trial.Ratio))
        {
            Iteration = at.Iteration + 1,
            BoundarySteps = trial.Proposal.IsInterior ? 0 : boundarySteps,
            UnconfirmedDecrease = trial.Proposal.IsWithinRounding(at) ? trial.Proposal.Decrease : double.PositiveInfinity,
        };
    }

    public static FitState Stay(FitRun run, FitState at, in FitTrial trial)
    {
        // A matrix-free model is no longer valid once the trial's has been taken.
        var isSpent = at.Model is MatrixFreeJacobian && trial.PassesRatioTest;
        var model = isSpent ? run.Linearize(at.X, at.Kind, at.Model) : at.Model;
        if (FitStopping.BlamesForwardDifferences(at, trial))
            return FitStopping.WithBetterJacobian(run, at);
        return at with { Model = model, Radius = TrustRegion.RadiusAfterRejecting(trial.Length, trial.Ratio) };
    }

    /// <summary>Whether one column has all but vanished, and by more than the residuals have. Estimated norms cannot show that.</summary>
    private static bool LosesColumn(Linearization before, Linearization after)
    {
        if (before is not FactoredJacobian)
            return false;
        var residualLeft = Math.Min(1, Math.Sqrt(after.Cost / before.Cost));
        for (var j = 0; j < before.ColumnNorms.Length; j++)
        {
            if (after.ColumnNorms[j] < VanishedColumn * before.ColumnNorms[j] * residualLeft)
                return true;
        }

        return false;
    }
}
