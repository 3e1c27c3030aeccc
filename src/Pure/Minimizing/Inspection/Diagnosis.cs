namespace CgFunctional.Pure.Minimizing;

/// <summary>What an inspection makes of the point where a run stopped. There are no other cases.</summary>
internal abstract record Diagnosis
{
    private Diagnosis() { }

    /// <summary>A local minimum.</summary>
    /// <param name="Noise">The typical error of one value of f, in the caller's units.</param>
    /// <param name="IsNoisy">That is far more than rounding.</param>
    public sealed record Minimum(double Noise, bool IsNoisy) : Diagnosis;

    /// <summary>The gradient is exactly 0 on a plateau, so the minimum is not isolated.</summary>
    public sealed record LevelMinimum(Obstacle.Plateau Plateau) : Diagnosis;

    /// <summary>f has fallen to 0 on a plateau, as a loss does where its data can be fitted perfectly in the limit.</summary>
    public sealed record ZeroAtInfinity(Obstacle.Plateau Plateau) : Diagnosis;

    /// <summary>Not a minimum: the run can go on from a lower point.</summary>
    public sealed record LowerPoint(Descent.Found Step) : Diagnosis;

    /// <summary>Quasi-Newton steps have followed a valley to infinity, and plain CG has not yet had its turn.</summary>
    public sealed record MisledByMemory : Diagnosis;

    /// <summary>f is not like a quadratic here, so Newton's test says nothing.</summary>
    public sealed record Obstructed(Obstacle Obstacle) : Diagnosis;

    /// <summary>The model predicts a decrease that the run cannot realize.</summary>
    public sealed record Inconclusive : Diagnosis;

    /// <summary>A limit or a cancellation cut the measurements short.</summary>
    public sealed record Interrupted(MinimizeStatus Cause) : Diagnosis;
}
