using CgFunctional.Lab.Campaigns;

namespace CgFunctional.Tests.Regression.Campaigns;

public class BenchTests
{
    private static readonly string[] Small =
    [
        "bench",
        "--suite",
        "quick",
        "--n",
        "12",
        "--max-evaluations",
        "2000",
        "--beta",
        "prp+",
        "--beta",
        "-dot(g,y)/dot(g0,d)",
    ];

    [Fact]
    public void Threads_and_shards_do_not_change_the_rows()
    {
        using var scratch = new Scratch();
        Cgf.Run([.. Small, "--threads", "1", "--out", scratch["one.csv"]]);
        Cgf.Run([.. Small, "--threads", "5", "--out", scratch["five.csv"]]);
        Cgf.Run([.. Small, "--shard", "1/2", "--out", scratch["a.csv"]]);
        Cgf.Run([.. Small, "--shard", "2/2", "--out", scratch["b.csv"]]);
        Assert.Equal(130, Rows(scratch["one.csv"]).Count);
        Assert.Equal(Rows(scratch["one.csv"]), Rows(scratch["five.csv"]));
        AssertSameRows(scratch["one.csv"], scratch["a.csv"], scratch["b.csv"]);
        Assert.Contains(Report.Load([scratch["a.csv"]]).Warnings, warning => warning.Contains("missing", StringComparison.Ordinal));
        Assert.Contains(",\"'-dot(g,y)/dot(g0,d)\",", File.ReadAllText(scratch["one.csv"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_killed_run_resumes_to_the_same_rows()
    {
        using var scratch = new Scratch();
        string[] bench = ["bench", "--suite", "quick", "--beta", "sd", "--beta", "fr", "--max-evaluations", "16000"];
        var process = Cgf.Start([.. Cgf.CommandLine, .. bench, "--threads", "1", "--out", scratch["killed.csv"]]);
        while (!process.HasExited && (!File.Exists(scratch["killed.csv"]) || File.ReadLines(scratch["killed.csv"]).Count() < 20))
            Thread.Yield();
        process.Kill();
        process.Finish();
        var survivors = ResultsReader.Read(scratch["killed.csv"]).Rows;
        Assert.InRange(survivors.Count, 18, 129);
        File.AppendAllText(scratch["killed.csv"], "wood,4,fr,1,12");

        Assert.Equal(0, Cgf.Run([.. bench, "--out", scratch["killed.csv"]]).Exit);
        Cgf.Run([.. bench, "--out", scratch["whole.csv"]]);
        Assert.Equal(Rows(scratch["whole.csv"]), Rows(scratch["killed.csv"]));
        Assert.Equal(survivors, ResultsReader.Read(scratch["killed.csv"]).Rows.Take(survivors.Count));
    }

    [ProgramFact("mpirun")]
    public void Open_MPI_ranks_write_their_own_shards()
    {
        using var scratch = new Scratch();
        (string, string)[] allowRoot = Environment.IsPrivilegedProcess
            ? [("OMPI_ALLOW_RUN_AS_ROOT", "1"), ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")]
            : [];
        var ran = Cgf.Start(
                [
                    "mpirun",
                    "-n",
                    "2",
                    "--oversubscribe",
                    "--host",
                    "localhost:2",
                    .. Cgf.CommandLine,
                    .. Small,
                    "--shard",
                    "auto",
                    "--out",
                    scratch["r.csv"],
                ],
                allowRoot
            )
            .Finish();
        Assert.True(ran.Exit == 0, ran.Error);
        Cgf.Run([.. Small, "--out", scratch["whole.csv"]]);
        AssertSameRows(scratch["whole.csv"], scratch["r.shard-1-of-2.csv"], scratch["r.shard-2-of-2.csv"]);
    }

    [Theory]
    [InlineData("ID=0 COUNT=4 MIN=0 MAX=3", 1, 4)]
    [InlineData("ID=4 COUNT=4 MIN=1 MAX=4", 4, 4)]
    [InlineData("ID=20 COUNT=3 MIN=10 MAX=30 STEP=10", 2, 3)]
    public void A_Slurm_array_is_numbered_from_its_own_range(string variables, int index, int count) =>
        Assert.Equal(
            new Shard(index, count),
            Shard.FromScheduler(
                variables.Split(' ').Select(v => v.Split('=')).ToDictionary(v => $"SLURM_ARRAY_TASK_{v[0]}", v => v[1]).GetValueOrDefault
            )
        );

    [Theory]
    [InlineData("ARRAY_TASK_ID=3 ARRAY_TASK_COUNT=1 ARRAY_TASK_MIN=3 ARRAY_TASK_MAX=3", null)]
    [InlineData("ARRAY_TASK_ID=2 ARRAY_TASK_COUNT=2 ARRAY_TASK_MIN=1 PROCID=1 NTASKS=3 JOB_ID=9 STEP_ID=0", "5/6")]
    [InlineData("ARRAY_TASK_ID=2 ARRAY_TASK_COUNT=2 ARRAY_TASK_MIN=1 PROCID=0 NTASKS=3 JOB_ID=9", "2/2")]
    [InlineData("PROCID=0 STEP_NUM_TASKS=2 NTASKS=8 JOB_ID=9", "1/2")]
    public void Ranks_of_srun_divide_their_task_and_a_lone_task_is_refused(string variables, string? expected)
    {
        Func<string, string?> environment = variables
            .Split(' ')
            .Select(v => v.Split('='))
            .ToDictionary(v => $"SLURM_{v[0]}", v => v[1])
            .GetValueOrDefault;
        if (expected is null)
            Assert.Throws<InputException>(() => Shard.FromScheduler(environment));
        else
            Assert.Equal(Shard.Parse(expected), Shard.FromScheduler(environment));
    }

    [Fact]
    public void A_smaller_array_is_refused_beside_the_shards_of_a_larger_one()
    {
        using var scratch = new Scratch();
        scratch.Write("r.shard-1-of-8.csv", "");
        new Shard(2, 8).RequireSameDivision(scratch["r.csv"]);
        Assert.Throws<InputException>(() => new Shard(1, 2).RequireSameDivision(scratch["r.csv"]));
    }

    [Theory]
    [InlineData(16, 1)]
    [InlineData(4, 4)]
    [InlineData(2, 4)]
    public void Shards_are_even_and_mix_the_rules(int count, int rulesInEach)
    {
        var suite = new Suite("four", Enumerable.Range(1, 4).Select(n => TestProblem.Named("tridia").Create(n + 1)));
        Entrant[] entrants = [.. new[] { Rules.Fr, Rules.Hs, Rules.Dy, Rules.Hz }.Select(rule => Entrant.Of(rule))];
        var shards = Enumerable
            .Range(1, count)
            .Select(index => new Campaign(suite, entrants) { Shard = new Shard(index, count) }.Run())
            .ToList();
        Assert.All(shards, rows => Assert.Equal((16 / count, rulesInEach), (rows.Length, rows.DistinctBy(row => row.Solver).Count())));
        Assert.Equal(16, shards.SelectMany(rows => rows).DistinctBy(row => row.Key).Count());
    }

    [Fact]
    public void A_file_made_otherwise_is_refused_and_left_alone()
    {
        using var scratch = new Scratch();
        Cgf.Run([.. Small, "--out", scratch["r.csv"]]);
        var before = File.ReadAllText(scratch["r.csv"]);
        Cgf.Run([.. Small, "--tol", "1e-3", "--out", scratch["r.csv"]]).AssertRefused("other settings");
        Cgf.Run([.. Small, "--line-search", "armijo", "--out", scratch["r.csv"]]).AssertRefused("other settings");
        Cgf.Run([.. Small, "--out", scratch.Write("notes.csv", "my notes")]).AssertRefused("not a results file");
        Cgf.Run([.. Small, "--shard", "0/2", "--out", scratch["r.csv"]]).AssertRefused("from 1 to N");
        Assert.Equal((before, "my notes"), (File.ReadAllText(scratch["r.csv"]), File.ReadAllText(scratch["notes.csv"])));
    }

    [Fact]
    public void A_sweep_runs_over_problems_from_a_file()
    {
        using var scratch = new Scratch();
        var suite = scratch.Write(
            "mine.txt",
            "# mine\r\nbowl | (x - 1)^2 + 4*y^2 | x=0, y=1\r\n\r\nchain | sum(i=1..n, i*x[i]^2) | 1 | 7\r\nwood\r\n"
        );
        Cgf.Run("bench", "--suite", suite, "--beta", "zdy2", "--beta", "fr", "--param", "mu=2.1,3", "--out", scratch["r.csv"]);
        Assert.Equal(["zdy2 [mu=2.1]", "zdy2 [mu=3]", "fr"], Rows(scratch["r.csv"]).Take(3).Select(row => row.Solver));
        Assert.Equal([("bowl", 2), ("chain", 7), ("wood", 4)], Rows(scratch["r.csv"]).Select(row => (row.Problem, row.N)).Distinct());
        Cgf.Run("bench", "--suite", scratch.Write("bad.txt", "wood\nbowl | x^^2 | x=1"), "--out", scratch["s.csv"]).AssertRefused("line 2");
    }

    [Fact]
    public void A_rule_that_throws_gives_rows_not_a_crash()
    {
        var rows = new Campaign(Suite.Named("zhu"), [Entrant.Of(Rule.FromBeta(_ => throw new ArithmeticException("mine")))]).Run();
        Assert.Equal((16, false, "ArithmeticException: mine"), (rows.Length, rows[0].Solved, rows[0].Status));
    }

    private static List<ResultRow> Rows(params string[] paths) =>
        [.. paths.SelectMany(path => ResultsReader.Read(path).Rows).Select(row => row with { Seconds = 0 })];

    private static void AssertSameRows(string whole, params string[] parts) =>
        Assert.Equal(Rows(whole).OrderBy(row => row.Key), Rows(parts).OrderBy(row => row.Key));
}
