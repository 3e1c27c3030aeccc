using CgFunctional.Lab.Reports;

namespace CgFunctional.Lab.Discoveries;

/// <summary>
/// Problems on which rules are scored. Each has a budget of ten times what a good rule needs, and a failure costs twice the budget, so a
/// bad rule loses quickly and cannot gain by giving up.
/// </summary>
internal sealed class ScoringSet
{
    /// <summary>Calls times variables that the yardstick may spend on one problem.</summary>
    private const long MostWork = 3_000_000;

    private readonly List<(Problem Problem, long Cost)> runs;
    private readonly MinimizeOptions options;

    private ScoringSet(List<(Problem, long)> runs, MinimizeOptions options)
    {
        this.runs = runs;
        this.options = options;
    }

    /// <summary>The dozen cheapest runs that are long enough to tell rules apart, from different families.</summary>
    public ScoringSet Small =>
        new(
            [
                .. runs.OrderBy(run => run.Cost < 100)
                    .ThenBy(run => run.Cost * (run.Problem.N + 50))
                    .DistinctBy(run => Statistics.Family(run.Problem.Name))
                    .Take(12),
            ],
            options
        );

    /// <summary>Leaves out what the yardstick cannot solve cheaply.</summary>
    /// <exception cref="InputException">Nothing is left.</exception>
    public static ScoringSet Of(List<Problem> problems, MinimizeOptions options, int threads, CancellationToken cancellation)
    {
        var costs = Workers.Map(problems, threads, problem =>
            Cost(problem, options with { Rule = Rules.DkHz }, Math.Clamp(MostWork / problem.N, 200, 10_000), cancellation)
        );
        List<(Problem, long)> runs =
        [
            .. problems.Zip(costs, (problem, cost) => (problem, cost.GetValueOrDefault())).Where(run => run.Item2 > 0),
        ];
        return runs.Count > 0
            ? new ScoringSet(runs, options)
            : throw new InputException(
                $"A part of the suite has no problem that a built-in rule solves cheaply. Add problems, or lower --n."
            );
    }

    /// <summary>The geometric mean of its costs over the yardstick's.</summary>
    public double Score(Rule rule, CancellationToken cancellation) =>
        Statistics.GeometricMean(
            runs.Select(run =>
                (Cost(run.Problem, options with { Rule = rule }, 5 * run.Cost + 100, cancellation) ?? 20.0 * run.Cost + 400) / run.Cost
            )
        );

    private static long? Cost(Problem problem, MinimizeOptions options, long calls, CancellationToken cancellation)
    {
        var result = Cg.Minimize(
            problem.Objective,
            problem.Start.AsSpan(),
            options with
            {
                MaxEvaluations = Math.Min(calls, options.MaxEvaluations),
            },
            cancellation
        );
        cancellation.ThrowIfCancellationRequested();
        return result.Succeeded ? result.FunctionEvaluations + result.GradientEvaluations : null;
    }
}
