using System.Collections.Immutable;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// A point, and the square of its residual or, if it is verified, of its <see cref="LinearRun.ScaledResidual"/> times ‖b‖.
/// </summary>
internal readonly record struct Candidate(double[] X, double RR);

/// <summary>A solve between two steps, in the scaled units of its run.</summary>
/// <param name="X">The iterate, less the base of its <see cref="Refinement"/> if there is one.</param>
/// <param name="R">The residual b − A·x.</param>
/// <param name="RR">r·r.</param>
/// <param name="Lowest">The iterate of least residual since the true one was last computed, less the same base.</param>
/// <param name="Refinement">How the true residual has fared.</param>
internal readonly record struct LinearIterate(double[] X, double[] R, double RR, Candidate Lowest, Refinement Refinement)
{
    /// <summary>The next direction, or null to start afresh from the residual.</summary>
    public Conjugate? Direction { get; init; }

    /// <summary>The last step's product, where the next is to be checked against it for symmetry.</summary>
    public Image? Earlier { get; init; }

    /// <summary>The last step's coefficients.</summary>
    public (double Alpha, double Beta) Last { get; init; }

    /// <summary>The p·A·p/p·M·p of largest size so far, which has the sign of A; 0 before the first step.</summary>
    public double LargestRayleighQuotient { get; init; }

    public int Iteration { get; init; }

    /// <summary>The first steps' coefficients, while the <see cref="Escalation"/> needs them.</summary>
    public ImmutableList<(double Alpha, double Beta)>? Coefficients { get; init; }

    /// <summary>The preconditioner that has taken over, and when it did.</summary>
    public (Preconditioner Preconditioner, int From)? Stronger { get; init; }

    /// <summary>R was computed from X, not carried by the recurrence.</summary>
    public bool IsRecomputed { get; init; }

    public LinearIterate MovedTo(double[] x) =>
        this with
        {
            X = x,
            Lowest = RR < Lowest.RR ? new Candidate(x, RR) : Lowest,
            Iteration = Iteration + 1,
        };
}

/// <summary>The middle of a step of CG: the residual has moved by α along the direction, and x has not yet.</summary>
internal readonly record struct Descended(LinearIterate At, Conjugate Along, NewResidual Residual);

/// <summary>Why a solve cannot go on from an iterate, with the cause in words where the status has several.</summary>
internal sealed record LinearHalt(LinearIterate At, SolveStatus Status, string? Cause = null) : Halt;
