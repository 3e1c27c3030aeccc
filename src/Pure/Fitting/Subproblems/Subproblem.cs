using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>A step, and the decrease that the linear model predicts for it.</summary>
/// <param name="Step">s.</param>
/// <param name="Decrease">‖r‖² − ‖r + J·s‖².</param>
/// <param name="IsInterior">It is the model's own minimizer: the region did not cut it short.</param>
internal readonly record struct Proposal(double[] Step, double Decrease, bool IsInterior)
{
    public bool IsWithinRounding(FitState at) => !(Decrease > at.CostRounding);
}

/// <summary>The trust-region subproblem, in the parameters that no bound holds.</summary>
internal static class Subproblem
{
    /// <summary>The active set is guessed at most so often. Projection takes care of what is left.</summary>
    private const int MostGuesses = 3;

    /// <summary>A parameter on a bound is held there if the step would take it out, and the step is then found again.</summary>
    public static Proposal Solve(Box box, FitState at)
    {
        var scales = FreeScales(box, at, at.Scaling);
        var proposal = at.Model.Step(scales, at.Radius);
        for (var guesses = 1; guesses < MostGuesses && HoldBlocked(box, at.X, proposal.Step, scales); guesses++)
            proposal = at.Model.Step(scales, at.Radius);
        return proposal;
    }

    /// <summary>
    /// The step with no region, and with the columns scaled by their present norms, so that one which has faded still counts.
    /// </summary>
    public static Proposal GaussNewtonStep(Box box, FitState at) =>
        at.Model.Step(FreeScales(box, at, at.Model.ColumnNorms), double.PositiveInfinity);

    /// <summary>D⁻¹, but 0 for a parameter that has no effect, or that the gradient presses against a bound.</summary>
    private static double[] FreeScales(Box box, FitState at, double[] scaling)
    {
        var scales = new double[scaling.Length];
        for (var j = 0; j < scales.Length; j++)
        {
            var slope = at.Model.Gradient[j];
            var isActive = (at.X[j] <= box.Lower[j] && slope >= 0) || (at.X[j] >= box.Upper[j] && slope <= 0);
            scales[j] = isActive || scaling[j] == 0 ? 0 : 1 / scaling[j];
        }

        return scales;
    }

    /// <summary>Zeroes the scale of each parameter that the step would take out of the box, and says whether there was one.</summary>
    private static bool HoldBlocked(Box box, double[] x, double[] step, double[] scales)
    {
        var isBlocked = false;
        for (var j = 0; j < scales.Length; j++)
        {
            if (!box.Blocks(j, x[j], step[j]))
                continue;
            scales[j] = 0;
            isBlocked = true;
        }

        return isBlocked;
    }
}
