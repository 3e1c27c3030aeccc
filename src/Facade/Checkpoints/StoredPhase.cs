namespace CgFunctional.Checkpoints;

/// <summary>How a saved run goes on. The numbers are part of the format.</summary>
internal enum StoredPhase
{
    Restart = 0,

    /// <summary>By the rule. The stored count of steps since a restart includes the last one.</summary>
    AfterStep = 1,

    /// <summary>Along a direction that is still to be searched.</summary>
    Unsearched = 2,
}
