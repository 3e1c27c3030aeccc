namespace CgFunctional;

/// <summary>How a linear solve ended.</summary>
public enum SolveStatus
{
    /// <summary>The residual, recomputed from the returned x, meets the tolerance.</summary>
    Converged,

    /// <summary>The iterations ran out.</summary>
    IterationLimit,

    /// <summary>The token or the progress callback stopped the run.</summary>
    Cancelled,

    /// <summary>Rounding keeps the true residual above the tolerance, or the given directions ran out.</summary>
    Stalled,

    /// <summary>The matrix is indefinite.</summary>
    NotPositiveDefinite,

    /// <summary>The preconditioner is not positive definite.</summary>
    PreconditionerNotPositiveDefinite,

    /// <summary>A product overflowed or gave NaN.</summary>
    NotFinite,

    /// <summary>The matrix is singular to working precision, and b is outside its range.</summary>
    Singular,

    /// <summary>A matrix-free operator is not symmetric, or it or the preconditioner does not overwrite its output.</summary>
    InvalidOperator,
}

/// <summary>One row of a solve's history. Iteration 0 is the start.</summary>
/// <param name="Iteration">Steps taken.</param>
/// <param name="RelativeResidual">‖r‖/‖b‖ for the residual that the method carries, which rounding can take below the true one.</param>
public readonly record struct SolveReport(int Iteration, double RelativeResidual);
