namespace CgFunctional.Pure.Minimizing;

/// <summary>Why a minimization cannot go on.</summary>
/// <param name="Status">The cause.</param>
/// <param name="State">The last whole state, from which a run resumes with the same bits.</param>
/// <param name="Counts">Evaluations, with those of the unfinished transition.</param>
/// <param name="Best">The best point, with those of the unfinished transition.</param>
internal sealed record Stopped(MinimizeStatus Status, Arrived State, Counts Counts, Incumbent Best) : Halt
{
    /// <summary>What an inspection of the point found.</summary>
    public Diagnosis? Diagnosis { get; init; }

    public MinimumCheck Check { get; init; }

    public Stopped(MinimizeStatus status, in Arrived state)
        : this(status, state, state.At.Counts, state.At.Best) { }
}
