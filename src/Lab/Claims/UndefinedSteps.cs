namespace CgFunctional.Lab.Claims;

/// <summary>Admitted steps at which the rule or the claim had no value, with the run to one of them.</summary>
internal readonly record struct UndefinedSteps(long Count, bool FillARegion, string? Example);
