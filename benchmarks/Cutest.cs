using System.Globalization;
using CgFunctional.Tests.Regression.Support;

namespace CgFunctional.Benchmarks;

/// <summary>The CUTEst problems against recorded peers. Their folder is CUTEST_DATA, or else ../shared/data/cutest.</summary>
internal static class Cutest
{
    /// <summary>Values plus gradients within which the peers had to solve a problem.</summary>
    private const int Budget = 200_000;

    public static void Run()
    {
        var folder = Environment.GetEnvironmentVariable("CUTEST_DATA") ?? "../shared/data/cutest";
        if (!Directory.Exists(folder))
        {
            Console.WriteLine("Skipped: set CUTEST_DATA to a folder with sif/, problems.csv and peers.csv.");
            return;
        }

        var listed = CutestList.Read(folder).ToLookup(each => each.Row[1], each => each.Problem);
        var recorded = Report.Load([Path.Combine(folder, "peers.csv")]).Rows;
        var families = listed["unconstrained"]
            .Concat(listed["bounded"])
            .Select(p => Family(p.Name))
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        foreach (
            var (kind, memory, peer) in new (string, int?, string)[]
            {
                ("unconstrained", null, "cg_descent-memory11"),
                ("unconstrained", 11, "cg_descent-memory11"),
                ("unconstrained", 0, "cg_descent-memory0"),
                ("bounded", null, "lbfgsb-3.0"),
                ("bounded", 11, "lbfgsb-3.0"),
            }
        )
        {
            var peers = recorded.Where(row => listed[kind].Any(problem => problem.Name == row.Problem)).ToList();
            Report Against(IEnumerable<Problem> problems)
            {
                var campaign = new Campaign(new Suite(kind, problems), [Entrant.Default])
                {
                    Options = new() { Memory = memory, MaxEvaluations = Budget },
                };
                var rows = campaign
                    .Run()
                    .Select(row => row with { Solved = row.Solved && row.FunctionEvaluations + row.GradientEvaluations <= Budget });
                return new Report([.. rows, .. peers], peer);
            }

            var listedStarts = Against(listed[kind]);
            var nudged = Against(listed[kind].Select(Nudge));
            string Describe(Report report, string solver) =>
                report.Standings.Single(standing => standing.Solver == solver) is var s ? $"solves {s.Solved}, at {s.Evaluations:F2}" : "";
            Console.WriteLine(
                $"{listed[kind].Count()} {kind}, memory {memory?.ToString(CultureInfo.InvariantCulture) ?? "unset"}: {Describe(listedStarts, "default")}; from nudged starts {Describe(nudged, "default")}; {peer} {Describe(listedStarts, peer)}"
            );
            foreach (var (label, report) in new[] { ("listed", listedStarts), ("nudged", nudged) })
            {
                var halves = report.Rows.GroupBy(row => families.IndexOf(Family(row.Problem)) % 2).OrderBy(half => half.Key);
                Console.WriteLine(
                    $"  {label}, tuning half, then held-out half: {string.Join("; ", halves.Select(half => Describe(new Report(half, peer), "default")))}"
                );
            }

            listedStarts.WriteFigures(Path.Combine("artifacts", "benchmarks", $"cutest-{kind}{memory:-0}"));
        }
    }

    /// <summary>Families, in alphabetical order, go in turn to the half that constants are chosen on and to the other.</summary>
    private static string Family(string name) => name[..Math.Min(4, name.Length)];

    /// <summary>A start moved in its fourth digit, which shows how much of a count is luck.</summary>
    private static Problem Nudge(Problem problem) =>
        problem with
        {
            Start = [.. problem.Start.Select((x, i) => x + 5e-4 * (37 * (i + 1) % 101 / 50.0 - 1) * (x == 0 ? 1e-3 : x))],
        };
}
