using CgFunctional.Pure.Fitting;
using static System.FormattableString;

namespace CgFunctional.Fitting;

/// <summary>Drives the core's step to a result, with progress, and a second opinion where the linear model cannot judge.</summary>
internal static class Fitter
{
    /// <summary>How often the general minimizer may lead on to a lower point.</summary>
    private const int SecondOpinions = 3;

    public static FitResult Run(FitRun run, FitOptions options)
    {
        var at = Descend(run, options, GaussNewton.Start(run, run.Start));
        var advice = (string?)null;
        for (var round = 0; NeedsSecondOpinion(run, at); round++)
        {
            var second = Minimize(run, options, at);
            var isLower = second.Value < at.Model.Cost - 1e-9 * at.Model.Cost - at.Noise;
            if (isLower)
                at = Descend(run, options, GaussNewton.Start(run, [.. second.X], at.Iteration + second.Iterations));
            if (isLower && (!NeedsSecondOpinion(run, at) || (round < SecondOpinions && at.Model.Cost < second.Value * (1 - 1e-9))))
                continue;
            at = at with { Status = second.Succeeded ? MinimizeStatus.ConvergedToPrecision : second.Status };
            advice = second.Succeeded ? null : second.Message;
            break;
        }

        return Conclude(run, options, at, advice);
    }

    public static FitState Descend(FitRun run, FitOptions options, FitState at)
    {
        for (var reported = -1; at.Status is null; )
        {
            var goOn = at.Iteration == reported || options.Progress?.Invoke(Report(run, at)) != false;
            reported = at.Iteration;
            at = goOn ? GaussNewton.Step(run, at) : at with { Status = MinimizeStatus.Cancelled };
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

    /// <summary>Along a direction that the Jacobian does not see, it cannot tell a minimum from a saddle or a plateau.</summary>
    private static bool NeedsSecondOpinion(FitRun run, FitState at)
    {
        if (at.Status is not (MinimizeStatus.Converged or MinimizeStatus.ConvergedToPrecision))
            return at.Status == MinimizeStatus.Stalled;
        var states = Uncertainty.StatesIn(at.X, run.Box);
        return at.Model.Cost > 100 * at.Roundoff * at.Roundoff
            && (
                at.Model is Factored model
                    ? Decompose(model, states).Spectrum.IsDeficient(states.Count(state => state == ParameterState.Estimated))
                    : at.Iteration == 0 && at.Model.Norms.Contains(0)
            );
    }

    private static MinimizeResult Minimize(FitRun run, FitOptions options, FitState at)
    {
        double Cost(ReadOnlySpan<double> x) => run.Residuals.Cost([.. x], run.Weighting);
        var objective = run.Residuals.IsDifferenced
            ? Objective.FromValue(Cost)
            : Objective.From(
                (x, gradient) =>
                {
                    var model = run.At([.. x], JacobianKind.Exact, null);
                    for (var j = 0; j < x.Length; j++)
                        gradient[j] = 2 * model.Gradient[j];
                    return model.Cost;
                },
                Cost
            );
        var settings = new MinimizeOptions
        {
            Bounds = Bounds.From(run.Box.Lower, run.Box.Upper),
            MaxIterations = Math.Max(options.MaxIterations - at.Iteration, 0),
            MaxEvaluations = Math.Max(options.MaxEvaluations - run.Residuals.Values, 1),
        };
        return Cg.Minimize(objective.With(null, null, null, j => NameOf(options, j)), at.X, settings, run.Cancellation);
    }

    private static (Spectrum Spectrum, double[] Scales) Decompose(Factored model, ParameterState[] states)
    {
        double[] scales = [.. model.Norms.Select((norm, j) => states[j] == ParameterState.Estimated && norm > 0 ? 1 / norm : 0)];
        return (Spectrum.Of(model.Factor.Rows, scales, model.Precision), scales);
    }

    private static FitResult Conclude(FitRun run, FitOptions options, FitState at, string? advice)
    {
        var status = at.Status ?? MinimizeStatus.Stalled;
        var states = Uncertainty.StatesIn(at.X, run.Box);
        var loss = run.Weighting.Loss;
        var succeeded = status is MinimizeStatus.Converged or MinimizeStatus.ConvergedToPrecision;
        var plain =
            loss == Loss.Squared
                ? at.Model
                : (run with { Weighting = run.Weighting with { Loss = Loss.Squared } }).At(at.X, at.Kind, at.Model);
        var (spectrum, scales) = succeeded && plain is Factored factored ? Decompose(factored, states) : (null, []);
        var rows = run.Weighting.Factors?.Count(factor => factor > 0) ?? run.Residuals.Count;
        var degrees = Math.Max(
            0,
            rows - (spectrum?.Squares.Count(square => square > 0) ?? states.Count(state => state == ParameterState.Estimated))
        );

        // Under a robust loss, the variance of an M-estimate: see Huber, "Robust Statistics", section 7.6.
        double Sum(Func<double, double> measure) => run.Residuals.Cost(at.X, run.Weighting with { Measure = measure });
        var isAbsolute = options.AbsoluteSigmas && loss == Loss.Squared;
        var variance =
            isAbsolute ? 1
            : degrees == 0 ? double.NaN
            : loss == Loss.Squared ? plain.Cost / degrees
            : Sum(r => r * loss.Weight(r) * (r * loss.Weight(r))) / degrees / PortableMath.Pow(Math.Max(Sum(loss.Curvature), 0) / rows, 2);
        var uncertainty =
            spectrum is not null && double.IsFinite(variance)
                ? Uncertainty.Of(at.X, states, spectrum, scales, square => variance / square, isAbsolute ? null : degrees)
                : Uncertainty.Unknown(at.X, states);
        var notes = succeeded ? Notes(options, uncertainty, isAbsolute, spectrum is null) : [];
        return new FitResult(status, string.Join(' ', notes.Prepend(advice ?? Advice(status, at))), uncertainty)
        {
            SumOfSquares = plain.Cost,
            Cost = at.Model.Cost,
            DegreesOfFreedom = degrees,
            Iterations = at.Iteration,
            FunctionEvaluations = run.Residuals.Values,
            JacobianEvaluations = run.Residuals.Jacobians,
        };
    }

    private static string NameOf(FitOptions options, int j) => options.Names?[j] ?? Invariant($"p[{j}]");

    private static string Advice(MinimizeStatus status, FitState at) =>
        status switch
        {
            MinimizeStatus.Converged => "A further step would gain nothing: the parameters are at a local minimum.",
            MinimizeStatus.ConvergedToPrecision => "The parameters are at a local minimum, as far as rounding or noise lets one tell.",
            MinimizeStatus.NotFinite =>
                $"A {(double.IsFinite(at.Model.Cost) ? "derivative" : "residual")} is not finite at the start, or was not written. Check the data, and start inside the model's domain.",
            MinimizeStatus.Cancelled => Invariant($"Stopped on request after {at.Iteration} steps. Start from these parameters to go on."),
            _ => Invariant($"The budget ran out after {at.Iteration} steps. Allow more, or start nearer."),
        };

    private static IEnumerable<string> Notes(FitOptions options, Uncertainty uncertainty, bool isAbsolute, bool isLarge)
    {
        string Named(ParameterState state) =>
            Enumerable.Range(0, uncertainty.States.Length).Where(j => uncertainty.States[j] == state).ToList() is var all
                ? string.Join(", ", all.Take(10).Select(j => NameOf(options, j)))
                    + (all.Count > 10 ? Invariant($" and {all.Count - 10} more") : "")
                : "";
        if (uncertainty.States.Contains(ParameterState.Undetermined))
            yield return $"The data do not determine {Named(ParameterState.Undetermined)}.";
        if (uncertainty.States.Contains(ParameterState.OnBound))
            yield return $"On a bound, and so without a standard error: {Named(ParameterState.OnBound)}.";
        if (uncertainty.States.Contains(ParameterState.Unknown))
            yield return $"There are no standard errors, since {(isLarge ? "the Jacobian is too large to factor" : "too few rows are left to give their scale")}.";
        else if (options.Sigmas is not null || options.Weights is not null)
            yield return $"The given {(options.Sigmas is null ? "weights" : "deviations")} are taken as {(isAbsolute ? "absolute" : "relative, and the residuals give the errors' scale")}.";
    }
}
