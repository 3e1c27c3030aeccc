namespace CgFunctional;

/// <summary>How thoroughly the end of a run was checked to be a minimum. The status says what the check found.</summary>
public enum MinimumCheck
{
    /// <summary>A tolerance was set, or the run ended for another reason.</summary>
    NotMade,

    /// <summary>Some directions were not examined.</summary>
    Partial,

    /// <summary>Newton's step was found from the curvature in every direction.</summary>
    Complete,
}
