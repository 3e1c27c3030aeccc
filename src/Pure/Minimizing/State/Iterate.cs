using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>f and the size of the gradient at an evaluated point, in the caller's units.</summary>
internal readonly record struct Merit(double Value, double GradientMax, double GradientEuclidean)
{
    public static Merit Of(double value, Norms gradient, double scale) =>
        new(value / scale, gradient.Max / scale, gradient.Euclidean / scale);

    public double GradientNorm(Norm norm) => norm == Norm.Infinity ? GradientMax : GradientEuclidean;

    /// <summary>Values a few roundings apart are a tie, which the smaller gradient wins.</summary>
    public bool Beats(in Merit other) =>
        Math.Abs(Value - other.Value) <= 4 * Rounding.Epsilon * Math.Abs(other.Value)
            ? GradientMax < other.GradientMax
            : Value < other.Value;
}

/// <summary>A point that a run could return.</summary>
internal readonly record struct Incumbent(double[] X, Merit Merit);

/// <summary>What a run knows in every phase. It is a struct so that a run need not allocate.</summary>
/// <param name="Point">The current point, with f and the gradient multiplied by <paramref name="Scale"/>.</param>
/// <param name="Scale">A power of two: 1 unless the squares of the gradient would leave the range of doubles.</param>
/// <param name="Best">The best point evaluated.</param>
/// <param name="Counts">Evaluations so far.</param>
/// <param name="Progress">The steps so far, in summary.</param>
internal readonly record struct Iterate(Point Point, double Scale, Incumbent Best, Counts Counts, Progress Progress)
{
    // The states of the default method's parts. Each is empty under a plain method. Those that seldom change are references, since
    // every step copies this struct.
    public CurvatureMemory Memory { get; init; }

    public InterpolationState Interpolation { get; init; }

    public NoiseLevel Noise { get; init; }

    public Retrace Retrace { get; init; } = Retrace.None;

    public Stencil Stencil { get; init; } = Stencil.Uncalibrated;

    public History History { get; init; }

    /// <summary>Only a nonmonotone search has one.</summary>
    public Baseline? Baseline { get; init; }

    /// <summary>The steps before the last, newest first, for a rule that reads them.</summary>
    public PastStep[]? Past { get; init; }

    /// <summary>What a search measures decrease from.</summary>
    public double Reference => Baseline is null ? Point.Value : Math.Max(Point.Value, Baseline.Value * Scale);

    public Incumbent Here => new(Point.X, Merit.Of(Point.Value, Point.Stationarity, Scale));
}
