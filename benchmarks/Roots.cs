namespace CgFunctional.Benchmarks;

/// <summary>The projection method beside SciPy's df-sane, which knows nothing of the feasible set, on the suite monotone.</summary>
internal static class Roots
{
    public static void Run()
    {
        var suite = Suite.Named("monotone");
        var path = Peers.File("starts.txt");
        File.WriteAllLines(
            path,
            suite.Problems.Select((problem, k) => $"{k} {problem.Name.Split(' ')[0]} {string.Join(' ', problem.Start)}")
        );
        var rows = new Campaign(suite, [Entrant.Default]) { Threads = 1 }.Run();
        Console.WriteLine(
            $"FindRoot solves {rows.Count(row => row.Solved)} of {rows.Length}; {rows.Count(row => row.Status == "ConvergedByProjection")} by landing on a corner."
        );
        if (Peers.Run("/usr/bin/python3", [Peers.File("df_sane.py"), path], "python3-scipy") is not { } peer)
            return;
        var both = rows.Select((row, k) => (Row: row, Peer: peer[$"{k}"])).Where(each => each.Row.Solved && each.Peer[0] > 0).ToList();
        Console.WriteLine($"df-sane solves {peer.Values.Count(figures => figures[0] > 0)}.");
        foreach (
            var (label, chosen) in new[]
            {
                ("both solve", both),
                ("neither ends on a corner", both.FindAll(each => each.Row.Status == "Converged")),
            }
        )
        {
            Console.WriteLine(
                $"Where {label} ({chosen.Count}), we take {Math.Exp(chosen.Average(each => Math.Log(each.Row.FunctionEvaluations / each.Peer[0]))):F2} of its calls and {Math.Exp(chosen.Average(each => Math.Log(each.Row.Seconds / each.Peer[1]))):F2} of its time."
            );
        }
    }
}
