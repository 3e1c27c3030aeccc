using System.Collections.Immutable;

namespace CgFunctional;

/// <summary>The end of a fit.</summary>
public sealed class FitResult
{
    internal FitResult(MinimizeStatus status, string message, Uncertainty uncertainty)
    {
        Status = status;
        Message = message;
        Uncertainty = uncertainty;
    }

    /// <summary>Why the fit ended.</summary>
    public MinimizeStatus Status { get; }

    /// <summary>The parameters are at a local minimum of the cost, as far as rounding or noise lets one tell.</summary>
    public bool Succeeded => Status is MinimizeStatus.Converged or MinimizeStatus.ConvergedToPrecision;

    /// <summary>What happened, which parameters have no standard error, and what to try next.</summary>
    public string Message { get; }

    /// <summary>The best parameters.</summary>
    public ImmutableArray<double> X => Uncertainty.X;

    /// <summary>The sum of the squared, weighted residuals.</summary>
    public double SumOfSquares { get; internal init; }

    /// <summary>The sum of their losses, which is what was minimized.</summary>
    public double Cost { get; internal init; }

    /// <summary>The rows, less the combinations of parameters that they determine.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>√(<see cref="SumOfSquares"/>/<see cref="DegreesOfFreedom"/>); NaN if there are none.</summary>
    public double ResidualDeviation => DegreesOfFreedom > 0 ? Math.Sqrt(SumOfSquares / DegreesOfFreedom) : double.NaN;

    /// <summary>Intervals, correlations, and why a parameter has no standard error.</summary>
    public Uncertainty Uncertainty { get; }

    /// <summary>The standard error of each parameter; NaN for one that is fixed, on a bound or not determined.</summary>
    public ImmutableArray<double> StandardErrors => Uncertainty.StandardErrors;

    /// <inheritdoc cref="Uncertainty.Covariance"/>
    public double[,] Covariance => Uncertainty.Covariance;

    /// <summary>Steps taken.</summary>
    public int Iterations { get; internal init; }

    /// <summary>Calls of the residuals, those for differences included.</summary>
    public long FunctionEvaluations { get; internal init; }

    /// <summary>Exact Jacobians computed.</summary>
    public long JacobianEvaluations { get; internal init; }

    /// <summary>A hash of the bits of <see cref="X"/>, for comparing runs across machines.</summary>
    public string Fingerprint => Fingerprints.Of(X.AsSpan());

    /// <summary>The status and the message.</summary>
    public override string ToString() => $"{Status}. {Message}";
}
