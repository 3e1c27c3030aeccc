namespace CgFunctional.Benchmarks;

/// <summary>
/// Evaluations against CG_DESCENT 6.8. Its counts are recorded ones, not run here; counts do not depend on the machine's speed.
/// </summary>
internal static class Costs
{
    private const string Folder = "artifacts/benchmarks";

    public static void Run()
    {
        Console.WriteLine(
            "Cost is nf + ng, as a geometric mean ratio to CG_DESCENT's recorded counts at the same memory, where both solve."
        );
        foreach (var (name, tolerance) in new[] { ("standard", "1e-6"), ("standard", "1e-9"), ("shifted", "1e-6") })
        {
            var suite = Suite.Named(name);
            var peers = Report.Load([Peers.File($"peers-{name}-{tolerance}.csv")]).Rows;
            var jointOnly = new Suite(
                name,
                suite.Problems.Select(problem => problem with { Objective = Objective.From(problem.Objective.Evaluate) })
            );
            var options = suite.Options with
            {
                GradientTolerance = double.Parse(tolerance, System.Globalization.CultureInfo.InvariantCulture),
            };
            List<ResultRow> ours = [];
            foreach (var (label, memory) in new (string, int?)[] { ("default", null), ("default_memory11", 11), ("default_memory0", 0) })
            {
                IEnumerable<ResultRow> Rows(Suite problems) =>
                    new Campaign(problems, [new Entrant(label, null)]) { Options = options with { Memory = memory } }.Run();
                Standing Rank(IEnumerable<ResultRow> rows) =>
                    new Report([.. rows, .. peers], $"cg_descent_memory{memory ?? 11}").Standings.Single(standing =>
                        standing.Solver == label
                    );
                ours.AddRange(Rows(suite));
                var separate = Rank(ours);
                var joint = Rank(Rows(jointOnly));
                Console.WriteLine(
                    $"{name} at {tolerance}, {label}: solved {separate.Solved} of {suite.Problems.Length}, cost {separate.Evaluations:F2}; "
                        + $"with joint calls only, {joint.Solved} and {joint.Evaluations:F2}. Unsolved: {Unsolved(ours, label)}"
                );
            }

            new Report([.. ours, .. peers]).WriteFigures(Path.Combine(Folder, $"{name}-{tolerance}"));
        }

        Console.WriteLine($"Profiles against the peers are in {Folder}.");
        NoTolerance();
        OtherStarts();
    }

    private static void NoTolerance()
    {
        var runs = Suite
            .Named("standard")
            .Problems.Select(p =>
                (
                    Unset: Cg.Minimize(p.Objective, p.Start.AsSpan()),
                    Set: Cg.Minimize(p.Objective, p.Start.AsSpan(), new() { GradientTolerance = 1e-6 })
                )
            )
            .ToList();
        static double Cost(MinimizeResult result) => result.FunctionEvaluations + result.GradientEvaluations;
        Console.WriteLine(
            $"standard with no tolerance: {runs.Count(run => run.Unset.Succeeded)} succeed, at {Math.Exp(runs.Average(run => Math.Log(Cost(run.Unset) / Cost(run.Set)))):F2} of the cost at 1e-6."
        );
    }

    /// <summary>
    /// Starts and sizes that neither suite has, as a check on tuning. No peer was recorded on them, so the yardstick is the rule hz+.
    /// </summary>
    private static void OtherStarts()
    {
        var random = new Random(2026);
        int[] sizes = [24, 240];
        var problems =
            from size in sizes
            from family in TestProblem.All
            let problem = family.Create(family.NearestSize(size))
            select problem with
            {
                Name = $"{problem.Name}-{size}",
                Start = [.. problem.Start.Select(x => x + 0.3 * (2 * random.NextDouble() - 1) * (1 + Math.Abs(x)))],
            };
        var suite = new Suite("random starts", problems);
        var rows = new Campaign(suite, [Entrant.Default])
            .Run()
            .AddRange(new Campaign(suite, [new Entrant("default_memory0", null)]) { Options = suite.Options with { Memory = 0 } }.Run())
            .AddRange(
                new Campaign(suite, [Entrant.Of(Rules.HzPlus)])
                {
                    Options = suite.Options with { LineSearch = Rules.HzPlus.DefaultSearch },
                }.Run()
            );
        foreach (var standing in new Report(rows, "hz+").Standings)
        {
            Console.WriteLine(
                $"random starts, {standing.Solver}: solved {standing.Solved} of {suite.Problems.Length}, cost {standing.Evaluations:F2} of hz+. Unsolved: {Unsolved(rows, standing.Solver)}"
            );
        }
    }

    private static string Unsolved(IEnumerable<ResultRow> rows, string solver) =>
        string.Join(
            ", ",
            rows.Where(row => row.Solver == solver && !row.Solved).Select(row => $"{row.Problem} {row.N}").DefaultIfEmpty("none")
        );
}
