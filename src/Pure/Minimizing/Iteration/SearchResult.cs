namespace CgFunctional.Pure.Minimizing;

/// <summary>How a search ended.</summary>
/// <param name="Move">Its last answer.</param>
/// <param name="Jump">A rise across its last bracket that slopes cannot explain, or 0.</param>
/// <param name="Step">The step of its last trial.</param>
/// <param name="Trial">That trial.</param>
/// <param name="Conditions">What an accepted step met.</param>
/// <param name="Best">The best point, with the trials considered.</param>
/// <param name="Counts">Evaluations, with the trials.</param>
/// <param name="Refusal">Why it was not allowed another trial.</param>
internal readonly record struct SearchResult(
    Move Move,
    double Jump,
    double Step,
    Point Trial,
    StepConditions Conditions,
    Incumbent Best,
    Counts Counts,
    MinimizeStatus? Refusal = null
)
{
    /// <summary>An iterate that stays where it is, and keeps what the search found.</summary>
    public Iterate Recorded(in Iterate at) => at with { Best = Best, Counts = Counts };
}
