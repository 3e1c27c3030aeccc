using System.Collections.Immutable;
using CgFunctional.Fitting;
using CgFunctional.Pure.Fitting;

namespace CgFunctional.Lab.Fits;

/// <summary>
/// Finds starting values. Parameters are drawn on the scales that the data suggest; those that enter linearly are then solved for; and the
/// most promising draws are fitted for a while, on a sample of the rows.
/// </summary>
internal static class StartSearch
{
    private const int Rows = 400;
    private const int Draws = 3000;
    private const int Finalists = 60;
    private const int Steps = 150;

    /// <summary>The start, with each NaN of <paramref name="given"/> filled in.</summary>
    public static ImmutableArray<double> Complete(
        FitProblem problem,
        double[] given,
        FitOptions options,
        int seed,
        CancellationToken cancellation
    )
    {
        var sample = problem.Thinned(Rows);
        var random = new Random(seed);
        var n = given.Length;
        var residuals = new RowResiduals(sample.Model.At, sample.Table, sample.Observed, n, threads: 1);
        List<int> linear = [];
        foreach (var j in Enumerable.Range(0, n).Where(j => double.IsNaN(given[j])))
            linear.AddRange(sample.Model.IsLinearIn([.. linear, j]) ? [j] : []);
        options = options with { Sigmas = sample.Sigmas, Progress = null };
        FitState Descend(double[] start, FitOptions how) =>
            how.ToRun(_ => residuals, start, cancellation) is var run
                ? Fitter.Descend(run, how, GaussNewton.Start(run, run.Start))
                : throw new InvalidOperationException();
        var solveLinear = options with { Fixed = [.. Enumerable.Range(0, n).Except(linear)], MaxIterations = 1 };

        // The work of a draw grows as the square of the parameters.
        var share = linear.Count == given.Count(double.IsNaN) ? 0 : Math.Min(1, 150.0 / (n * n));
        var draws = Enumerable
            .Range(0, 1 + (int)(share * Draws))
            .Select(_ =>
                Descend(
                    [
                        .. given.Select(
                            (value, j) =>
                                !double.IsNaN(value) ? value
                                : linear.Contains(j) ? 0
                                : Draw(sample, options.Bounds, j, random)
                        ),
                    ],
                    solveLinear
                )
            )
            .Where(state => double.IsFinite(state.Model.Cost))
            .ToList();
        cancellation.ThrowIfCancellationRequested();
        if (draws.Count == 0)
            throw new InputException($"The model has no value on some row, at every start that was tried. Give one with --x0.");

        // The best draws often share one basin, so as many others go with them.
        var count = 1 + (int)(share * Finalists);
        var ends = draws
            .OrderBy(state => state.Model.Cost)
            .Take(count)
            .Union(draws.Take(count))
            .Select(state => Descend(state.X, options with { MaxIterations = Steps }))
            .Where(state => double.IsFinite(state.Model.Cost))
            .ToList();

        // Of equal fits, as where a width enters squared, the one with positive and small parameters is the one meant.
        var least = ends.Min(state => state.Model.Cost + (double.IsFinite(state.CostRounding) ? state.CostRounding : 0)) * (1 + 1e-8);
        return
        [
            .. ends.Where(state => state.Model.Cost <= least)
                .OrderBy(state => state.X.Count(value => value < 0))
                .ThenBy(state => state.X.Sum(Math.Abs))
                .First()
                .X,
        ];
    }

    /// <summary>A place, a width, a rate, a level, an exponent, or any size at all.</summary>
    private static double Draw(FitProblem sample, Bounds? bounds, int j, Random random)
    {
        double Decades(double least, double most) => PortableMath.Pow(10, least + (most - least) * random.NextDouble());
        var x = sample.Columns[random.Next(sample.Columns.Length)];
        var range = x.Max() - x.Min() is var spread and > 0 ? spread : 1;
        var value =
            random.Next(9) switch
            {
                0 or 1 => x[random.Next(x.Length)],
                2 or 3 => range * Decades(-2.3, 0.5),
                4 or 5 => Decades(-0.7, 2.3) / range,
                6 => sample.Observed[random.Next(x.Length)] * Decades(-0.3, 0.3),
                7 => Decades(-0.7, 0.7),
                _ => Decades(-6, 6),
            } * (random.Next(6) == 0 ? -1 : 1);
        var lower = bounds?.Lower[j] ?? double.NegativeInfinity;
        var upper = bounds?.Upper[j] ?? double.PositiveInfinity;
        return value > lower && value < upper ? value
            : double.IsFinite(upper - lower) ? lower + (upper - lower) * random.NextDouble()
            : double.IsFinite(lower) ? lower + Math.Abs(value)
            : upper - Math.Abs(value);
    }
}
