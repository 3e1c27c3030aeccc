using CgFunctional.Pure.Fitting;

namespace CgFunctional.Fitting;

/// <summary>Drives the core's step to a result, with progress, and a second opinion where the linear model cannot judge.</summary>
internal static class Fitter
{
    /// <summary>How often the general minimizer may lead on to a lower point.</summary>
    private const int SecondOpinions = 3;

    /// <summary>A cost is lower if it has fallen by more than this share, which rounding in another method's sums cannot explain.</summary>
    private const double RealDecrease = 1e-9;

    public static FitResult Run(FitRun run, FitOptions options)
    {
        var at = Descend(run, options, GaussNewton.Start(run, run.Start));
        for (var round = 0; SecondOpinion.IsNeeded(run, at); round++)
        {
            if (!SecondOpinion.IsAffordable(run, options))
            {
                at = at.Ended(MinimizeStatus.EvaluationLimit);
                break;
            }

            var opinion = SecondOpinion.Of(run, options, at);
            if (!(opinion.Value < at.Model.Cost - RealDecrease * at.Model.Cost - at.CostRounding))
                return Adopt(run, options, at, opinion);
            at = Descend(run, options, GaussNewton.Start(run, [.. opinion.X], at.Iteration + opinion.Iterations));
            var isWorthAnother = round < SecondOpinions && at.Model.Cost < opinion.Value * (1 - RealDecrease);
            if (!isWorthAnother && SecondOpinion.IsNeeded(run, at))
                return Adopt(run, options, at, opinion);
        }

        return Conclude(run, options, at, FitMessages.Of(at));
    }

    /// <summary>Steps until the fit ends. Progress is reported once for each point.</summary>
    public static FitState Descend(FitRun run, FitOptions options, FitState at)
    {
        int? reported = null;
        while (at.Status is null)
        {
            var goOn = at.Iteration == reported || options.Progress?.Invoke(Report(run, at)) != false;
            reported = at.Iteration;
            at = goOn ? GaussNewton.Step(run, at) : at.Ended(MinimizeStatus.Cancelled);
        }

        return at;
    }

    private static StepReport Report(FitRun run, FitState at) =>
        new()
        {
            Iteration = at.Iteration,
            Value = at.Model.Cost,
            GradientNorm = 2 * at.Model.Gradient.Max(Math.Abs),
            FunctionEvaluations = run.Residuals.Values,
            GradientEvaluations = run.Residuals.Jacobians,
        };

    /// <summary>The fit ends with the general minimizer's verdict.</summary>
    private static FitResult Adopt(FitRun run, FitOptions options, FitState at, MinimizeResult opinion)
    {
        var ended = at.Ended(opinion.Succeeded ? MinimizeStatus.ConvergedToPrecision : opinion.Status);
        return Conclude(run, options, ended, opinion.Succeeded ? FitMessages.Of(ended) : opinion.Message);
    }

    private static FitResult Conclude(FitRun run, FitOptions options, FitState at, string message)
    {
        var statistics = FitStatistics.Of(run, at, options.AbsoluteSigmas);
        var notes = at.HasSucceeded ? FitMessages.Notes(options, statistics) : [];
        return new FitResult(at.Status ?? MinimizeStatus.Stalled, string.Join(' ', notes.Prepend(message)), statistics.Uncertainty)
        {
            SumOfSquares = statistics.SumOfSquares,
            Cost = at.Model.Cost,
            DegreesOfFreedom = statistics.DegreesOfFreedom,
            Iterations = at.Iteration,
            FunctionEvaluations = run.Residuals.Values,
            JacobianEvaluations = run.Residuals.Jacobians,
        };
    }
}
