using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Roots;

/// <summary>The constants of a step.</summary>
/// <param name="Sigma">The σ of the test −F(z)·d ≥ σ·α·‖d‖².</param>
/// <param name="Shrink">What a step that fails it is multiplied by.</param>
/// <param name="Relaxation">How far x goes, where 1 takes it just to the hyperplane.</param>
internal sealed record ProjectionSearch(double Sigma, double Shrink, double Relaxation)
{
    /// <summary>What a rule's c1 and c2 mean.</summary>
    public LineSearch Constants { get; } = LineSearch.Backtracking(Sigma, Shrink);
}

/// <summary>What stays the same while a root is sought.</summary>
/// <param name="Map">Writes F(x).</param>
/// <param name="Project">Moves a point to the nearest one of the feasible set.</param>
/// <param name="Rule">Turns F, which stands for g, into directions.</param>
/// <param name="Search">The constants of the step.</param>
/// <param name="Stop">The tolerance on the 2-norm of F, and the budgets.</param>
/// <param name="Workspace">Where vectors come from.</param>
internal sealed record RootRun(
    LinearMap Map,
    Action<double[]>? Project,
    Rule Rule,
    ProjectionSearch Search,
    StopRule Stop,
    Workspace Workspace
)
{
    public Vectors Vectors => Workspace.Vectors;

    public RootPoint Evaluate(double[] x)
    {
        var value = Workspace.New();
        Map(x, value);
        return new RootPoint(x, value, Vectors.Measure(value).Euclidean);
    }

    public bool IsRoot(in RootPoint point) => point.Norm <= Stop.GradientTolerance;

    /// <summary>Whether the budget allows another trial, and the new point after it.</summary>
    public bool HasCallsAfter(long calls) => calls + 1 < Stop.MaxEvaluations;

    public bool IsFeasible(double[] x) => Project is null || !MakeFeasible(Workspace.Scaled(1, x));

    /// <summary>Projects a point that is still being made, and says whether that moved it.</summary>
    public bool MakeFeasible(double[] x)
    {
        if (Project is null)
            return false;
        var before = Workspace.Scaled(1, x);
        Project(x);
        return !x.AsSpan().SequenceEqual(before);
    }
}
