namespace CgFunctional.Tests.Regression.Cutest;

/// <summary>The CUTEst files, against the values and counts recorded through its Fortran library.</summary>
public class CollectionTests
{
    private static readonly Lazy<List<(string[] Row, Problem Problem)>> Files = new(() => [.. CutestList.Read(Paths.PublicData("cutest"))]);

    [PublicDataFact]
    public void Every_file_gives_the_reference_values()
    {
        Assert.Equal(248, Files.Value.Count);
        foreach (var (row, problem) in Files.Value)
        {
            double[] moved =
            [
                .. problem.Start.Select(
                    (x, i) => problem.Objective.Inside(i, x + 0.01 * (37 * (i + 1) % 101 / 50.0 - 1) * (x == 0 ? 1 : Math.Abs(x)))
                ),
            ];
            var gradient = new double[problem.N];
            double[] At(ReadOnlySpan<double> x) => [problem.Objective.Evaluate(x, gradient), Math.Sqrt(gradient.Sum(g => g * g))];
            double[] found = [problem.N, .. At(problem.Start.AsSpan()), .. At(moved)];
            foreach (var (value, expected) in found.Zip(row[5..9].Prepend(row[3]).Select(Paths.Number)))
                Assert.True(Math.Abs(value - expected) <= 1e-8 * Math.Abs(expected), $"{row[0]}: {value}, not {expected}");
        }
    }

    [PublicDataFact]
    public void The_bounded_problems_are_solved_for_less_than_LBFGSB_pays()
    {
        var suite = new Suite(
            "bounded",
            [.. Files.Value.Where(file => file.Row[1] == "bounded").Select(file => file.Problem)],
            new() { MaxEvaluations = 100_000 }
        );
        var peers = Report.Load([Paths.PublicData("cutest/peers.csv")]).Rows.Where(row => suite.Problems.Any(p => p.Name == row.Problem));
        var standing = new Report([.. new Campaign(suite, [Entrant.Default]).Run(), .. peers], "lbfgsb-3.0").Standings.Single(s =>
            s.Solver == "default"
        );
        Assert.InRange(standing.Solved, 90, 96);
        Assert.InRange(standing.Evaluations, 0, 0.85);
    }

    [PublicDataTheory]
    [InlineData("MODBEALE")]
    [InlineData("SPINLS")]
    public void A_run_that_memory_misleads_is_still_solved(string name)
    {
        var problem = Files.Value.Single(file => file.Row[0] == name).Problem;
        Assert.True(
            Cg.Minimize(problem.Objective, problem.Start.AsSpan(), new() { GradientTolerance = 1e-6, MaxEvaluations = 20_000 }).Succeeded
        );
    }
}
