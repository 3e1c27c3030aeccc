namespace CgFunctional.Tests.Regression.Minimizing;

/// <summary>Guards the default method against CG_DESCENT's recorded counts, on the instances of up to 1,000 variables.</summary>
public class CostGuardTests
{
    [Theory]
    [InlineData("standard", 1e-6, 11, 65, 0.55)]
    [InlineData("standard", 1e-9, 11, 65, 0.55)]
    [InlineData("shifted", 1e-6, 11, 64, 0.60)]
    [InlineData("standard", 1e-6, 0, 65, 0.85)]
    [InlineData("shifted", 1e-6, 0, 64, 0.62)]
    public void The_default_method_keeps_its_solved_count_and_mean_cost(
        string suite,
        double tolerance,
        int memory,
        int leastSolved,
        double mostCost
    )
    {
        var problems = Suite.Named(suite, 1000);
        var ours = new Campaign(problems, [Entrant.Default])
        {
            Options = problems.Options with { GradientTolerance = tolerance, Memory = memory },
        }.Run();
        var peers = Report.Load([Paths.Reference($"peers-{suite}-{(tolerance == 1e-6 ? "1e-6" : "1e-9")}.csv")]).Rows;
        var standing = new Report([.. ours, .. peers], $"cg_descent_memory{memory}").Standings.Single(s => s.Solver == "default");
        Assert.InRange(standing.Solved, leastSolved, 65);
        Assert.InRange(standing.Evaluations, 0, mostCost);
        Assert.All(ours, row => Assert.Equal(row.Solved, row.Status == nameof(MinimizeStatus.Converged)));
    }

    [Fact]
    public void Leaving_the_tolerance_unset_costs_little_more()
    {
        static double Cost(Problem problem, MinimizeOptions options) =>
            Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options) is { Succeeded: true } result
                ? result.FunctionEvaluations + result.GradientEvaluations
                : double.NaN;
        var ratios = Suite.Named("standard", 1000).Problems.Select(p => Cost(p, new()) / Cost(p, new() { GradientTolerance = 1e-6 }));
        Assert.InRange(Math.Exp(ratios.Average(Math.Log)), 1, 1.4);
    }
}
