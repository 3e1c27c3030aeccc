using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Pure.Roots;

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
    public Sample At(double[] x)
    {
        var value = Workspace.New();
        Map(x, value);
        return new Sample(x, value, Workspace.Vectors.Measure(value).Euclidean);
    }
}

/// <summary>x, F(x) and its 2-norm.</summary>
internal readonly record struct Sample(double[] X, double[] F, double Norm);

/// <summary>The search for a root, at a feasible point and with the direction to take from it.</summary>
internal sealed record RootState(Sample Here, double[] D, double FirstStep, int Iteration, long Calls)
{
    /// <summary>Why it has ended; null while it goes on.</summary>
    public MinimizeStatus? Status { get; init; }

    public StepReport Report { get; init; }

    /// <summary>The last step was moved by the projection on the feasible set.</summary>
    public bool WasProjected { get; init; }

    public PastStep[] Past { get; init; } = [];
}

/// <summary>
/// The method of Solodov and Svaiter, "A globally convergent inexact Newton method for systems of monotone equations", along the directions of
/// a rule. A trial point z with F(z)·(x − z) &gt; 0 gives a hyperplane that parts x from every root, and x is projected on that.
/// </summary>
internal static class ProjectionMethod
{
    private const int MostTrials = 200;

    /// <summary>A direction must fall this steeply, and be no longer than its inverse allows, or the method restarts from −F.</summary>
    private const double LeastDescent = 1e-6;

    public static RootState Start(RootRun run, ReadOnlySpan<double> start)
    {
        var x = run.Workspace.New();
        start.CopyTo(x);
        run.Project?.Invoke(x);
        var here = run.At(x);
        return new RootState(here, run.Workspace.Scaled(-1, here.F), 1, 0, 1)
        {
            Status = double.IsFinite(here.Norm) ? null : MinimizeStatus.NotFinite,
        };
    }

    public static RootState Step(RootRun run, RootState at)
    {
        if (Check(run, at) is { } status)
            return at with { Status = status };
        var (trial, alpha, calls) = Backtrack(run, at);
        if (double.IsNaN(alpha))
        {
            return at with
            {
                Calls = calls,
                Status = calls + 1 >= run.Stop.MaxEvaluations ? MinimizeStatus.EvaluationLimit : MinimizeStatus.Stalled,
            };
        }

        if (trial.Norm <= run.Stop.GradientTolerance && !Projects(run, run.Workspace.Scaled(1, trial.X)))
            return new RootState(trial, at.D, alpha, at.Iteration + 1, calls) { Report = new StepReport { Alpha = alpha } };

        // With F(z) = 0 outside the set there is no hyperplane, and z itself is projected.
        var reach = -alpha * run.Workspace.Vectors.Dot(trial.F, at.D) / trial.Norm / trial.Norm;
        var x = trial.Norm > 0 ? run.Workspace.Sum(at.Here.X, -run.Search.Relaxation * reach, trial.F) : run.Workspace.Scaled(1, trial.X);
        var wasProjected = Projects(run, x);
        var next = run.At(x);
        return !double.IsFinite(next.Norm) || x.AsSpan().SequenceEqual(at.Here.X)
            ? at with
            {
                Calls = calls + 1,
                Status = MinimizeStatus.Stalled,
            }
            : Turn(run, at, trial, alpha, next) with
            {
                Calls = calls + 1,
                WasProjected = wasProjected,
            };
    }

    private static MinimizeStatus? Check(RootRun run, RootState at) =>
        at.Here.Norm <= run.Stop.GradientTolerance ? MinimizeStatus.Converged
        : at.Iteration >= run.Stop.MaxIterations ? MinimizeStatus.IterationLimit
        : run.Workspace.Cancellation.IsCancellationRequested ? MinimizeStatus.Cancelled
        : null;

    /// <summary>Projects a point that is still being made, and says whether that moved it.</summary>
    private static bool Projects(RootRun run, double[] x)
    {
        if (run.Project is null)
            return false;
        var before = run.Workspace.Scaled(1, x);
        run.Project(x);
        return !x.AsSpan().SequenceEqual(before);
    }

    /// <summary>The first α with −F(z)·d ≥ σ·α·‖d‖²; NaN if there is none. One call is kept for the new point.</summary>
    private static (Sample Trial, double Alpha, long Calls) Backtrack(RootRun run, RootState at)
    {
        var vectors = run.Workspace.Vectors;
        var z = run.Workspace.New();
        var value = run.Workspace.New();
        var calls = at.Calls;
        var square = vectors.Dot(at.D, at.D);
        var alpha = at.FirstStep;
        for (; calls < at.Calls + MostTrials && calls + 1 < run.Stop.MaxEvaluations; alpha *= run.Search.Shrink)
        {
            vectors.AddScaled(at.Here.X, alpha, at.D, z);
            run.Map(z, value);
            calls++;
            var (slope, norms) = vectors.DotAndNorms(value, at.D);
            if (
                double.IsFinite(norms.Euclidean)
                && (-slope >= run.Search.Sigma * alpha * square || norms.Euclidean <= run.Stop.GradientTolerance)
            )
            {
                return (new Sample(z, value, norms.Euclidean), alpha, calls);
            }
        }

        return (default, double.NaN, calls);
    }

    /// <summary>The rule sees y up to the new point, and s = α·d. A direction that it spoils is replaced, and the report says so.</summary>
    private static RootState Turn(RootRun run, RootState at, Sample trial, double alpha, Sample next)
    {
        var workspace = run.Workspace;
        var vectors = run.Workspace.Vectors;
        var g = next.F;
        var g0 = at.Here.F;
        var products = ProductsKernel.Measure(g, g0, at.D, vectors.Threads).Products with
        {
            Alpha = alpha,
            K = at.Iteration + (run.Rule.Projected is null ? 1 : 2),
            F = double.NaN,
            F0 = double.NaN,
        };
        var y = workspace.Sum(g, -1, g0);
        var weights = new double[RuleContext.MostSteps * PastStep.Vectors];
        var context = run.Rule.Projected ?? run.Rule.Context;
        PastStep[] steps =
            context?.Lookback > 0
                ? [new(g0, at.D, y, alpha, double.NaN, 0), .. run.Rule.Projected is not null ? [Ends(run, at, trial, next)] : at.Past]
                : [];
        var (beta, mix) = context?.Turn(products, run.Search.Constants, g, steps, vectors, weights)
            ?? (run.Rule.Beta(products), run.Rule.Direction(products));
        var d = workspace.Scaled(mix.G, g);
        vectors.AddScaled(d, mix.D, at.D, d);
        vectors.AddScaled(d, mix.Y, y, d);
        for (var i = 0; i < (steps.Length - 1) * PastStep.Vectors; i++)
            vectors.AddScaled(d, weights[i], steps[1 + i / PastStep.Vectors][i % PastStep.Vectors], d);
        var (slope, length) = vectors.DotAndNorms(d, g);
        var isSound = -slope >= LeastDescent * products.GG && LeastDescent * length.Euclidean <= next.Norm;
        var report = new StepReport
        {
            Alpha = alpha,
            Beta = isSound ? beta : 0,
            Restart =
                isSound ? RestartReason.None
                : double.IsFinite(slope) ? RestartReason.NotDescent
                : RestartReason.NotFinite,
        };
        return new RootState(next, isSound ? d : workspace.Scaled(-1, g), FirstStep(run, at, trial, alpha), at.Iteration + 1, at.Calls)
        {
            Report = report,
            Past =
                steps is [var newest, ..] && context is not null && run.Rule.Projected is null
                    ? [newest with { Beta = report.Beta }, .. at.Past.Take(context.Lookback - 1)]
                    : [],
        };
    }

    /// <summary>F(z) and x − x₀, where a rule that names them reads them.</summary>
    private static PastStep Ends(RootRun run, RootState at, Sample trial, Sample next) =>
        new(trial.F, run.Workspace.Sum(next.X, -1, at.Here.X), trial.F, double.NaN, double.NaN, 0);

    /// <summary>
    /// Half the step at which F·d would have vanished on the last line. On a linear F, that is where the hyperplane lies furthest from x.
    /// </summary>
    private static double FirstStep(RootRun run, RootState at, Sample trial, double alpha)
    {
        var before = run.Workspace.Vectors.Dot(at.Here.F, at.D);
        var root = alpha * before / (before - run.Workspace.Vectors.Dot(trial.F, at.D));
        return Math.Clamp(root > 0 ? Math.Min(root / 2, 10 * alpha) : 10 * alpha, 1e-10, 1e10);
    }
}

/// <summary>The σ of the test, the factor by which a refused step shrinks, and the r of x − r·t·F(z).</summary>
internal sealed record ProjectionSearch(double Sigma, double Shrink, double Relaxation)
{
    /// <summary>What a rule's c1 and c2 mean.</summary>
    public LineSearch Constants { get; } = LineSearch.Backtracking(Sigma, Shrink);
}
