namespace CgFunctional.Pure.Minimizing;

internal enum MoveKind
{
    /// <summary>Evaluate at <see cref="Move.Step"/> and call the search again.</summary>
    Probe,

    /// <summary>Take the last trial.</summary>
    Accept,

    /// <summary>Go to <see cref="Move.Step"/> without evaluating, with the gradient interpolated through the last trial.</summary>
    Interpolate,

    /// <summary>No acceptable step was found.</summary>
    Fail,

    /// <summary>φ falls without limit.</summary>
    Unbounded,

    /// <summary>φ′(0) is not negative, so there was no search.</summary>
    Uphill,
}

/// <summary>Which end of its bracket a search replaces by the last trial.</summary>
internal enum End
{
    Neither,
    Low,
    High,
}

/// <summary>A search's answer to a trial. With <see cref="Bracket.With"/> it gives the search's next state.</summary>
internal readonly record struct Move(MoveKind Kind, double Step, End Replaced = End.Neither)
{
    public Need Need { get; init; }

    /// <summary>φ at a step where it was not evaluated.</summary>
    public double Value { get; init; }

    public InterpolationState Interpolation { get; init; }

    public static Move Fail => new(MoveKind.Fail, 0);

    public static Move Probe(double step, Need need = Need.Both) => new(MoveKind.Probe, step) { Need = need };
}
