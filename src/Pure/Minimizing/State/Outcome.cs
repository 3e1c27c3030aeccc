using System.Collections.Immutable;

namespace CgFunctional.Pure;

/// <summary>The end of a run. The value and gradient norm were evaluated at <see cref="X"/>.</summary>
public sealed class Outcome : StepResult
{
    private readonly FormattableString message;

    internal Outcome(
        MinimizeStatus status,
        FormattableString message,
        ImmutableArray<double> x,
        double value,
        double gradientNorm,
        int iterations,
        long values,
        long gradients
    )
    {
        Status = status;
        this.message = message;
        X = x;
        Value = value;
        GradientNorm = gradientNorm;
        Iterations = iterations;
        FunctionEvaluations = values;
        GradientEvaluations = gradients;
    }

    /// <summary>Why the run ended.</summary>
    public MinimizeStatus Status { get; }

    /// <summary>The status is <see cref="MinimizeStatus.Converged"/> or <see cref="MinimizeStatus.ConvergedToPrecision"/>.</summary>
    public bool Succeeded => Status is MinimizeStatus.Converged or MinimizeStatus.ConvergedToPrecision;

    /// <summary>How thoroughly the point was checked to be a minimum.</summary>
    public MinimumCheck Check { get; internal init; }

    /// <summary>What happened, and what to try next.</summary>
    public string Message => field ??= FormattableString.Invariant(message);

    /// <summary>The point that met the tolerance, or else the best one evaluated.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>f at <see cref="X"/>.</summary>
    public double Value { get; }

    /// <summary>The gradient's norm at <see cref="X"/>.</summary>
    public double GradientNorm { get; }

    /// <summary>Steps taken.</summary>
    public int Iterations { get; }

    /// <summary>Values of f computed.</summary>
    public long FunctionEvaluations { get; }

    /// <summary>Gradients computed.</summary>
    public long GradientEvaluations { get; }
}
