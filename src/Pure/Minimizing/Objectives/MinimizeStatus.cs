namespace CgFunctional;

/// <summary>How a minimization ended.</summary>
public enum MinimizeStatus
{
    /// <summary>
    /// The gradient, really evaluated at the returned point, meets the tolerance. If none was set, the point was also checked to be a
    /// minimum.
    /// </summary>
    Converged,

    /// <summary>The iterations ran out.</summary>
    IterationLimit,

    /// <summary>The evaluations ran out.</summary>
    EvaluationLimit,

    /// <summary>The token or the progress callback stopped the run.</summary>
    Cancelled,

    /// <summary>No further progress is possible: rounding, noise, a kink or the edge of the domain is in the way.</summary>
    Stalled,

    /// <summary>The rule's direction was uphill or not finite, and restarts are off.</summary>
    NotDescent,

    /// <summary>f appears to fall without limit.</summary>
    Unbounded,

    /// <summary>f or its gradient is NaN or infinite at the start.</summary>
    NotFinite,

    /// <summary>The gradient disagrees with the values of f, or was not written.</summary>
    GradientMismatch,

    /// <summary>The preconditioner turned the gradient uphill.</summary>
    PreconditionerNotPositiveDefinite,

    /// <summary>No tolerance was set, and the point is a minimum as far as rounding or noise lets one tell.</summary>
    ConvergedToPrecision,

    /// <summary>A step changed f by less than the caller's limit. The point need not be a minimum.</summary>
    SmallValueChange,

    /// <summary>A step changed x by less than the caller's limit. The point need not be a minimum.</summary>
    SmallStep,

    /// <summary>f reached the caller's target. The point need not be a minimum.</summary>
    TargetReached,
}

/// <summary>How the size of the gradient is measured.</summary>
public enum Norm
{
    /// <summary>The largest magnitude of an entry.</summary>
    Infinity,

    /// <summary>The 2-norm.</summary>
    Euclidean,
}
