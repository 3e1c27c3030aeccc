using System.Collections.Immutable;
using CgFunctional.Pure.Linear;

namespace CgFunctional.Pure;

/// <summary>
/// What a linear step gives: a <see cref="LinearState"/> if the solve goes on, or its <see cref="LinearOutcome"/>. There is no third kind.
/// </summary>
public abstract class LinearStepResult
{
    private protected LinearStepResult() { }
}

/// <summary>A solve between two steps. It is immutable, and holds its system and method too.</summary>
public sealed class LinearState : LinearStepResult
{
    internal LinearState(LinearRun run, LinearIterate iterate)
    {
        Run = run;
        Iterate = iterate;
    }

    /// <summary>A copy of the iterate.</summary>
    public ImmutableArray<double> X => Unscaled(Iterate.Refinement.Whole(Iterate.X, Run.Workspace));

    /// <summary>A copy of b − A·x, as the method carries it.</summary>
    public ImmutableArray<double> Residual => Unscaled(Iterate.R);

    /// <summary>The step count and the relative residual.</summary>
    public SolveReport Report => new(Iterate.Iteration, Run.Relative(Iterate.RR));

    internal LinearRun Run { get; }

    internal LinearIterate Iterate { get; }

    private ImmutableArray<double> Unscaled(double[] vector) =>
        [.. Run.System.Matrix.Numbering.Outward(vector).Select(entry => entry / Run.Scale)];
}

/// <summary>The end of a solve.</summary>
public sealed class LinearOutcome : LinearStepResult
{
    internal LinearOutcome(SolveStatus status, string message, ImmutableArray<double> x, int iterations, double relativeResidual)
    {
        Status = status;
        Message = message;
        X = x;
        Iterations = iterations;
        RelativeResidual = relativeResidual;
    }

    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>What happened, and what to try next.</summary>
    public string Message { get; }

    /// <summary>The solution or, if the solve ended short, the iterate of least residual.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>Steps taken.</summary>
    public int Iterations { get; }

    /// <summary>‖b − A·x‖/‖b‖, recomputed from <see cref="X"/>; 0 if b is zero.</summary>
    public double RelativeResidual { get; }
}
