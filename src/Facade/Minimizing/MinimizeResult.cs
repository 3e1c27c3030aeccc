using System.Collections.Immutable;
using CgFunctional.Pure;
using CgFunctional.Pure.Fitting;

namespace CgFunctional;

/// <summary>
/// The end of a minimization. Whatever the status, <see cref="Value"/> and <see cref="GradientNorm"/> were evaluated at <see cref="X"/>.
/// </summary>
public sealed class MinimizeResult
{
    private readonly Outcome outcome;

    internal MinimizeResult(Outcome outcome, ImmutableArray<StepReport> trace, string? checkpointFailure = null)
    {
        this.outcome = outcome;
        Trace = trace;
        CheckpointFailure = checkpointFailure;
    }

    /// <summary>Why the run ended.</summary>
    public MinimizeStatus Status => outcome.Status;

    /// <summary>The status is <see cref="MinimizeStatus.Converged"/> or <see cref="MinimizeStatus.ConvergedToPrecision"/>.</summary>
    public bool Succeeded => outcome.Succeeded;

    /// <summary>How thoroughly <see cref="X"/> was checked to be a minimum. No check is made if a tolerance was set.</summary>
    public MinimumCheck Check => outcome.Check;

    /// <summary>What happened, and what to try next.</summary>
    public string Message => CheckpointFailure is null ? outcome.Message : $"{outcome.Message} {CheckpointFailure}";

    /// <summary>Why the end of the run could not be saved; null if it was, or if no checkpoint was asked for.</summary>
    public string? CheckpointFailure { get; }

    /// <summary>The point that met the tolerance, or else the best one evaluated.</summary>
    public ImmutableArray<double> X => outcome.X;

    /// <summary>f at <see cref="X"/>.</summary>
    public double Value => outcome.Value;

    /// <summary>The gradient's norm at <see cref="X"/>.</summary>
    public double GradientNorm => outcome.GradientNorm;

    /// <summary>Steps taken.</summary>
    public int Iterations => outcome.Iterations;

    /// <summary>Values of f computed. A joint call counts here and as a gradient.</summary>
    public long FunctionEvaluations => outcome.FunctionEvaluations;

    /// <summary>Gradients computed.</summary>
    public long GradientEvaluations => outcome.GradientEvaluations;

    /// <summary>The start and every step, if <see cref="MinimizeOptions.Trace"/> was set; otherwise empty.</summary>
    public ImmutableArray<StepReport> Trace { get; }

    /// <summary>A hash of the bits of <see cref="X"/>, for comparing runs across machines.</summary>
    public string Fingerprint => Fingerprints.Of(X.AsSpan());

    /// <summary>The status, the value and the message.</summary>
    public override string ToString() => FormattableString.Invariant($"{Status}: f = {Value}. {Message}");

    internal Objective? Objective { get; init; }

    /// <summary>
    /// Standard errors from the Hessian at <see cref="X"/>, if the objective is a negative log-likelihood. It takes about 2n further
    /// gradients. A run that did not succeed, or has more than 500 variables, gets none.
    /// </summary>
    public Uncertainty EstimateUncertainty() =>
        Succeeded && Objective is not null && X.Length <= Residuals.MostFactored
            ? ObservedInformation.At(Objective, [.. X])
            : Uncertainty.Unknown([.. X], Uncertainty.StatesIn([.. X], Objective?.Box));
}
