using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>What a trial must find out.</summary>
internal enum Need
{
    Both,
    Value,
    Slope,
}

/// <summary>φ and φ′ at one step. What was not evaluated is NaN.</summary>
internal readonly record struct Trial(double Step, double Value, double Slope, Need Known = Need.Both)
{
    public bool IsFirst { get; init; }

    /// <summary>The gradient here is the first to meet the run's tolerance.</summary>
    public bool EndsRun { get; init; }

    public bool LowersGradient { get; init; }

    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(Slope);
}

/// <summary>All that a search is told about φ(α) = f(x + α·d) before it starts.</summary>
/// <param name="Value">φ(0).</param>
/// <param name="Slope">φ′(0), which is negative.</param>
internal readonly record struct Line(double Value, double Slope)
{
    /// <summary>The caller's limit. A search that reaches it still descending stops there.</summary>
    public double MaxStep { get; init; } = double.PositiveInfinity;

    /// <summary>A search that reaches this step still descending calls the function unbounded.</summary>
    public double Horizon { get; init; } = 1e100;

    /// <summary>The recent size of |f|, which rounding errors in φ are proportional to.</summary>
    public double Magnitude { get; init; } = Math.Abs(Value);

    /// <summary>Conjugacy needs a step near the minimizer, and a quasi-Newton direction does not.</summary>
    public bool NeedsAccuracy { get; init; } = true;

    /// <summary>A slope costs a value for each variable.</summary>
    public bool HasDearSlope { get; init; }

    public bool HasCheapValue { get; init; }

    /// <summary>What sufficient decrease is measured from: φ(0), unless the search is nonmonotone.</summary>
    public double Reference { get; init; } = Value;

    /// <summary>The step at which a bound first bends the line.</summary>
    public double FirstBend { get; init; } = double.PositiveInfinity;

    /// <summary>Nothing is known yet of the curvature.</summary>
    public bool IsGuess { get; init; }

    public bool HasCheapGradient { get; init; }

    /// <summary>The lowest value that the run has evaluated.</summary>
    public double Lowest { get; init; } = Value;

    /// <summary>How far φ(0) may be out, if it is an estimate.</summary>
    public double ValueError => Interpolation.SlopeSteps.ValueError;

    /// <summary>What rounding can do to a value near φ(0) that took many operations.</summary>
    public double Roundoff => 256 * Rounding.Epsilon * Math.Abs(Value);

    public NoiseLevel Noise { get; init; }

    public InterpolationState Interpolation { get; init; }

    /// <summary>The longest step that a search may try.</summary>
    public double LongestStep => Math.Min(MaxStep, Horizon);

    public Trial Origin => new(0, Value, Slope);
}
