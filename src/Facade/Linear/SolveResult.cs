using System.Collections.Immutable;
using CgFunctional.Pure;

namespace CgFunctional;

/// <summary>The end of a linear solve.</summary>
public sealed class SolveResult
{
    private readonly LinearOutcome outcome;

    private readonly Lazy<double> condition;

    internal SolveResult(
        LinearOutcome outcome,
        ImmutableArray<double> history,
        (double Alpha, double Beta)[] coefficients,
        Preconditioner used
    )
    {
        this.outcome = outcome;
        ResidualHistory = history;
        Preconditioner = used;
        condition = new(() => Pure.Linear.Lanczos.ConditionEstimate(coefficients));
    }

    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status => outcome.Status;

    /// <summary>Whether <see cref="X"/> meets the tolerance.</summary>
    public bool Succeeded => Status == SolveStatus.Converged;

    /// <summary>What happened, and what to try next.</summary>
    public string Message => outcome.Message;

    /// <summary>The solution or, if the solve ended short, the iterate of least residual.</summary>
    public ImmutableArray<double> X => outcome.X;

    /// <summary>The preconditioner that the solve ended with. It can be given to later solves with the same matrix.</summary>
    public Preconditioner Preconditioner { get; }

    /// <summary>Steps taken.</summary>
    public int Iterations => outcome.Iterations;

    /// <summary>‖b − A·x‖/‖b‖, recomputed from <see cref="X"/>; 0 if b is zero.</summary>
    public double RelativeResidual => outcome.RelativeResidual;

    /// <summary>The relative residual that the method carried, at the start and after each step.</summary>
    public ImmutableArray<double> ResidualHistory { get; }

    /// <summary>A lower bound on the condition number of M⁻¹A, from CG's own coefficients; usually close. NaN if there are none.</summary>
    public double ConditionEstimate => condition.Value;

    /// <summary>A hash of the bits of <see cref="X"/>, for comparing runs across machines.</summary>
    public string Fingerprint => Fingerprints.Of(X.AsSpan());

    /// <summary>The status and the message.</summary>
    public override string ToString() => $"{Status}. {Message}";
}
