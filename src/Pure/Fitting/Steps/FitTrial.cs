using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>A proposed step, tried.</summary>
/// <param name="Proposal">The step.</param>
/// <param name="X">Where it led, within the bounds.</param>
/// <param name="IsProjected">The bounds changed it.</param>
/// <param name="Length">Its ‖D·s‖.</param>
/// <param name="Predicted">The decrease that the model predicted.</param>
/// <param name="Ratio">The actual decrease over that; NaN if the cost is not defined there, or no decrease was predicted.</param>
internal readonly record struct FitTrial(Proposal Proposal, double[] X, bool IsProjected, double Length, double Predicted, double Ratio)
{
    /// <summary>So many steps to the boundary, none good enough to widen it, mean a curved valley.</summary>
    private const int StepsInValley = 2;

    public bool PassesRatioTest => Ratio > TrustRegion.AcceptableRatio;

    public static FitTrial Of(FitRun run, FitState at, Proposal proposal)
    {
        var (x, isProjected) = Projected(run.Box, at.X, proposal.Step);
        var length = Math.MinMagnitude(TrustRegion.ScaledNorm(proposal.Step, at.Scaling), TrustRegion.Overshoot * at.Radius);
        var predicted = isProjected ? at.Model.Decrease(Difference(x, at.X)) : proposal.Decrease;
        var cost = predicted > 0 ? run.Cost(x) : double.NaN;
        if (IsInValley(at, proposal) && !isProjected && at.Model.Cost - cost < TrustRegion.GoodRatio * predicted)
            (x, cost) = Corrected(run, at, x, cost, length);
        var ratio = TrustRegion.Ratio(at.Model.Cost - cost, predicted, proposal.IsWithinRounding(at), at.CostRounding);
        return new FitTrial(proposal, x, isProjected, length, predicted, ratio);
    }

    private static bool IsInValley(FitState at, Proposal proposal) =>
        at.BoundarySteps >= StepsInValley && !proposal.IsInterior && at.Model is FactoredJacobian;

    /// <summary>
    /// A second-order correction. A straight step climbs the wall of a curved valley; a short second one comes back to the floor, and the
    /// two count as one.
    /// </summary>
    private static (double[] X, double Cost) Corrected(FitRun run, FitState at, double[] x, double cost, double length)
    {
        var model = run.Linearize(x, at.Kind, at.Model);
        if (!model.IsFinite)
            return (x, cost);
        var correction = Subproblem.Solve(run.Box, at with { X = x, Model = model, Radius = length / 2 });
        var corrected = Projected(run.Box, x, correction.Step).X;
        var correctedCost = run.Cost(corrected);
        return correctedCost < cost ? (corrected, correctedCost) : (x, cost);
    }

    private static (double[] X, bool IsProjected) Projected(Box box, double[] from, double[] step)
    {
        var x = new double[from.Length];
        var isProjected = false;
        for (var j = 0; j < x.Length; j++)
        {
            x[j] = Math.Clamp(from[j] + step[j], box.Lower[j], box.Upper[j]);
            isProjected |= x[j] != from[j] + step[j];
        }

        return (x, isProjected);
    }

    private static double[] Difference(double[] to, double[] from) => [.. to.Select((entry, j) => entry - from[j])];
}
