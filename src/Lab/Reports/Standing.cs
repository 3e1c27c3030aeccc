namespace CgFunctional.Lab;

/// <summary>What a run costs.</summary>
public enum Cost
{
    /// <summary>Steps, counting none as one.</summary>
    Iterations,

    /// <summary>Values of f plus gradients.</summary>
    Evaluations,

    /// <summary>Wall time.</summary>
    Time,
}

/// <summary>A solver's totals.</summary>
/// <param name="Solver">Its name.</param>
/// <param name="Solved">The problems that it solved.</param>
/// <param name="Iterations">Its geometric mean ratio to the baseline, over the problems that both solve.</param>
/// <param name="Evaluations">The same, for evaluations.</param>
/// <param name="Time">The same, for time; NaN where times are missing.</param>
public sealed record Standing(string Solver, int Solved, double Iterations, double Evaluations, double Time);

/// <summary>A 95% confidence interval for a ratio of costs.</summary>
/// <param name="Low">Its lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>It spans 1, so the data do not show which solver is cheaper.</summary>
    public bool ShowsNoDifference => Low <= 1 && High >= 1;

    /// <summary>Its two ends.</summary>
    public override string ToString() => FormattableString.Invariant($"{Low:0.00} to {High:0.00}");
}
