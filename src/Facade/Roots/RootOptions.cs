using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Roots;

namespace CgFunctional;

/// <summary>Replaces x by the nearest point of a closed convex set.</summary>
public delegate void Projection(Span<double> x);

/// <summary>Settings for <c>Cg.FindRoot</c>. Immutable.</summary>
public sealed record RootOptions
{
    /// <summary>A root has been found when the 2-norm of F is at most this. Default 1e-6.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>A box that the root must lie in. Trial points may leave it, so F must be defined outside too, if only as NaN.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>Any other convex set, in place of a box.</summary>
    public Projection? Projection { get; init; }

    /// <summary>The rule for directions, with F in the place of g. Null selects the three-term PRP rule.</summary>
    public Rule? Rule { get; init; }

    /// <summary>A step α is taken if −F(x + α·d)·d ≥ σ·α·‖d‖². Default 1e-4; lower it if F's slopes are smaller than that.</summary>
    public double Sigma { get; init; } = 1e-4;

    /// <summary>What a refused step is multiplied by. Default 0.5.</summary>
    public double Shrink { get; init; } = 0.5;

    /// <summary>How far x goes towards and past the hyperplane, between 0 and 2. Default 1.8.</summary>
    public double Relaxation { get; init; } = 1.8;

    /// <summary>The most steps. Default 200,000.</summary>
    public int MaxIterations { get; init; } = StopRule.Default.MaxIterations;

    /// <summary>The most calls of F. Default: no limit.</summary>
    public long MaxEvaluations { get; init; } = long.MaxValue;

    /// <summary>Called at the start and after each step, with ‖F‖ as the gradient's norm. Return false to cancel.</summary>
    public Func<StepReport, bool>? Progress { get; init; }

    internal RootRun ToRun(LinearMap map, int n, Workspace workspace)
    {
        ArgumentNullException.ThrowIfNull(map);
        Require.That(Bounds is null || Projection is null, $"Give Bounds or a Projection, not both.", nameof(Projection));
        Require.That(Relaxation is > 0 and < 2, $"The relaxation must lie between 0 and 2, but is {Relaxation}.", nameof(Relaxation));
        var box = Bounds?.For(n).Box;
        Require.That(box is null || box.Lower.Length == n, $"There are {n} variables, but bounds for {box?.Lower.Length}.", nameof(Bounds));
        var stop = new StopRule
        {
            Tolerance = Require.Tolerance(Tolerance, nameof(Tolerance)),
            MaxIterations = (int)Require.AtLeast(MaxIterations, 0),
            MaxEvaluations = Require.AtLeast(MaxEvaluations, 1),
        };
        return new RootRun(map, ProjectionOn(box), Rule ?? ThreeTerm, new ProjectionSearch(Sigma, Shrink, Relaxation), stop, workspace);
    }

    private Action<double[]>? ProjectionOn(Box? box)
    {
        if (Projection is { } own)
            return x => own(x);
        return box is null ? null : box.Project;
    }

    /// <summary>Zhang, Zhou and Li's direction, which has F·d = −‖F‖² after any step.</summary>
    private static Rule ThreeTerm { get; } = Rule.FromDirection(p => new Direction(-1, p.GY / p.G0G0, -p.GD / p.G0G0), "three-term PRP");
}
