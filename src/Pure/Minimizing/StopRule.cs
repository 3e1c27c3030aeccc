using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure;

/// <summary>
/// When a run ends. With no tolerance set, it seeks a minimum and checks that it has one. The tolerance also decides when an
/// interpolated point is evaluated, and cuts the last search short.
/// </summary>
public sealed record StopRule
{
    /// <summary>The defaults.</summary>
    public static StopRule Default { get; } = new();

    /// <summary>If set, the run has converged when the gradient's norm is at most this. Unset, it reads 1e-6.</summary>
    public double GradientTolerance
    {
        get => Tolerance ?? 1e-6;
        init => Tolerance = value;
    }

    /// <summary>Stop when a step changes f by at most this fraction of it. Null for no such test.</summary>
    public double? ValueTolerance
    {
        get;
        init => field = value is { } given ? Require.Tolerance(given, nameof(ValueTolerance)) : null;
    }

    /// <summary>Stop when a step changes x by at most this fraction of it, in the infinity norm. Null for no such test.</summary>
    public double? StepTolerance
    {
        get;
        init => field = value is { } given ? Require.Tolerance(given, nameof(StepTolerance)) : null;
    }

    /// <summary>Stop when f is at most this. Null for no such test.</summary>
    public double? TargetValue
    {
        get;
        init =>
            field = value is double.NaN ? throw new ArgumentOutOfRangeException(nameof(TargetValue), "The target value is NaN.") : value;
    }

    /// <summary>The norm that the tolerance applies to.</summary>
    public Norm Norm
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Norm));
    }

    /// <summary>The most steps.</summary>
    public int MaxIterations
    {
        get;
        init => field = (int)Require.AtLeast(value, 0, nameof(MaxIterations));
    } = 200_000;

    /// <summary>The most calls to the objective, of any kind and for any purpose.</summary>
    public long MaxEvaluations
    {
        get;
        init => field = Require.AtLeast(value, 1, nameof(MaxEvaluations));
    } = long.MaxValue;

    internal double? Tolerance
    {
        get;
        init => field = value is { } given ? Require.Tolerance(given, nameof(GradientTolerance)) : null;
    }

    internal bool HasTolerance => Tolerance is not null;

    internal double Size(Norms gradient) => Norm == Norm.Infinity ? gradient.Max : gradient.Euclidean;
}
