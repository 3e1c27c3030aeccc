using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>The first stage of an inspection, and the only one that samples f.</summary>
internal static class Measuring
{
    /// <summary>So many calls are little beside any run.</summary>
    private const int FewCalls = 150;

    /// <summary>A large run whose gradient has fallen far takes one Hessian product for so many of its iterations.</summary>
    private const int IterationsPerProduct = 16;

    /// <summary>It takes at least this many.</summary>
    private const int FewestProducts = 2;

    /// <summary>Any other run may take as many products as it took iterations, and at least this many.</summary>
    private const int UsualProducts = 20;

    public static Evidence Around(Run run, in Iterate at)
    {
        var sampler = new Sampler(run, at);
        var model = Model(sampler);
        var obstacle = LocalObstacle(sampler, model);
        var descent = MayFall(sampler, model, obstacle) ? DescentSearch.Run(sampler, model) : new Descent.NotSought();
        if (obstacle is null && Diagnosing.HasNoDescent(run, at, model, descent))
            obstacle = Asymptotes.Find(sampler, model);
        return new Evidence(at with { Counts = sampler.Counts }, model, obstacle, descent, sampler.Refusal);
    }

    /// <summary>
    /// The whole Hessian if it costs less than the run did. Otherwise CG, and a closer look only where that is not enough.
    /// </summary>
    private static QuadraticModel Model(Sampler sampler)
    {
        var run = sampler.Run;
        ref readonly var at = ref sampler.At;
        var isSmall = at.Point.X.Length <= NewtonDecrement.LargestDense;
        if (isSmall && CostOfHessian(run, at.Point.X.Length) <= Math.Max(at.Counts.Calls, FewCalls))
            return Dense(sampler);

        var sizes = VariableSizes.Of(run, at);
        var noise = Math.Max(NoiseEstimate.Least(at), at.Noise.Measured / NoiseEstimate.Band);
        var cg = TruncatedNewton.Solve(sampler, sizes, AffordableProducts(run, at), noise);
        var isPartialEnough = run.Objective.IsDifferenced && cg.SuspectDirections.IsEmpty && NewtonDecrement.HasReducedGradient(run, at);
        var mayBeDense = isSmall && !isPartialEnough;
        if (FindsNothingAmiss(run, at, cg, noise) && (cg.Check == MinimumCheck.Complete || !mayBeDense))
            return new QuadraticModel.Krylov(cg, noise);
        return mayBeDense ? Dense(sampler) : Subspace(sampler, cg, sizes);
    }

    /// <summary>About four calls for each variable; and without a gradient, two more for each pair of them.</summary>
    private static long CostOfHessian(Run run, int n) => run.Objective.IsDifferenced ? n * (n + 4L) : 4L * n;

    private static int AffordableProducts(Run run, in Iterate at) =>
        NewtonDecrement.IsLargeAndReduced(run, at)
            ? Math.Max(at.Progress.Iteration / IterationsPerProduct, FewestProducts)
            : Math.Max(at.Progress.Iteration, UsualProducts);

    private static bool FindsNothingAmiss(Run run, in Iterate at, TruncatedNewton cg, double noise)
    {
        var decrease = Math.Max(cg.Newton.Decrease, -run.Vectors.Dot(at.Point.G, cg.DiagonalStep) / 2);
        return cg.SuspectDirections.IsEmpty && NewtonDecrement.IsNegligible(run, at, cg.Newton with { Decrease = decrease }, noise);
    }

    /// <summary>Along the axis of each variable that can move, with those on a bound last.</summary>
    private static QuadraticModel.Dense Dense(Sampler sampler)
    {
        var objective = sampler.Run.Objective;
        var x = sampler.Centre.X;
        var intervals = sampler.At.Stencil.Intervals;
        var axes =
            from i in Enumerable.Range(0, x.Length)
            let room = objective.RoomOf(i, x[i])
            where room.Wider > 0
            orderby room.IsOnBound
            select new Parabola(Ray.OfAxis(i), intervals?[i] ?? Differences.RelativeStep * objective.SizeOf(i, x[i]));
        return new QuadraticModel.Dense(Basis(sampler, [.. axes]));
    }

    private static QuadraticModel.Subspace Subspace(Sampler sampler, TruncatedNewton cg, double[] sizes)
    {
        double[][] vectors = [.. cg.SuspectDirections, cg.DiagonalStep, cg.Newton.Step, sampler.Centre.G];
        var rays =
            from vector in vectors
            let relativeLength = vector.Zip(sizes, (entry, size) => Math.Abs(entry) / size).Max()
            where relativeLength > 0 && double.IsFinite(relativeLength)
            select new Parabola(Ray.Along(vector), Differences.RelativeStep / relativeLength);
        return new QuadraticModel.Subspace(Basis(sampler, [.. rays]), cg);
    }

    /// <summary>A kink or a jump may be one of very many tiny ones. They then count as noise, and the basis is measured again.</summary>
    private static ConjugateBasis Basis(Sampler sampler, Parabola[] guesses)
    {
        var noise = NoiseEstimate.Of(sampler, new double[sampler.Centre.X.Length]);
        var basis = GramSchmidt.Measure(sampler, guesses, noise);
        var mayBeRough = basis.Obstacle is Obstacle.Wall || (basis.Obstacle is Obstacle.Kink && sampler.Run.Objective.IsDifferenced);
        var roughness = mayBeRough ? NoiseEstimate.Roughness(sampler, noise) : 0;
        return roughness > 0 ? GramSchmidt.Measure(sampler, guesses, roughness) with { IsRough = true } : basis;
    }

    private static Obstacle? LocalObstacle(Sampler sampler, QuadraticModel model) =>
        model.Basis is { } basis ? basis.Obstacle ?? Smoothness.KinkAtZero(sampler) : null;

    private static bool MayFall(Sampler sampler, QuadraticModel model, Obstacle? obstacle) =>
        obstacle switch
        {
            Obstacle.Plateau or Obstacle.Wall => true,
            null => !ExplainsLowestSample(sampler, model)
                || !NewtonDecrement.IsNegligible(sampler.Run, sampler.At, model.Newton, model.Noise),
            _ => false,
        };

    /// <summary>A sample far below the model's own minimum shows negative curvature.</summary>
    private static bool ExplainsLowestSample(Sampler sampler, QuadraticModel model)
    {
        var insignificant = IntervalSelection.Target(sampler.Centre.Value, model.Noise) / NoiseEstimate.Significant;
        return sampler.Lowest.Rise >= -Math.Max(4 * model.Newton.Decrease, insignificant);
    }
}
