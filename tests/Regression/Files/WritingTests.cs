namespace CgFunctional.Tests.Regression.Files;

/// <summary>Writing never costs the user an input, a log, a history or a result.</summary>
public sealed class WritingTests : IDisposable
{
    private const string Matrix = "%%MatrixMarket matrix array real general\n1 1\n4\n";

    private static readonly string[] Bowl = ["minimize", "(x - 3)^2", "--tol", "1e-6"];

    private readonly Scratch scratch = new();

    [ProgramFact("sh")]
    public void An_input_is_refused_as_an_output_under_any_name()
    {
        Directory.CreateDirectory(scratch["real/deep"]);
        scratch.Write("real/M.mtx", Matrix);
        Shell("ln -s real/M.mtx L.mtx; ln -s real folder; ln -s real/deep down; ln real/M.mtx hard.mtx");
        foreach (var name in new[] { "L.mtx", "folder/M.mtx", "down/../M.mtx", "hard.mtx" })
            Cgf.Run("solve", scratch["real/M.mtx"], "--out", scratch[name]).AssertRefused("would overwrite");
        Cgf.Run("solve", scratch["L.mtx"], "--trace", scratch["real/M.mtx"]).AssertRefused("would overwrite");
        Cgf.Run([.. Bowl, "--out", scratch["real/new"], "--trace", scratch["folder/new"]]).AssertRefused("would overwrite");
        Shell("cgf solve L.mtx --out /dev/stdout >> real/M.mtx").AssertRefused("would overwrite");
        Assert.Equal(Matrix, File.ReadAllText(scratch["real/M.mtx"]));
    }

    [ProgramFact("sh")]
    public void Descriptors_are_added_to_and_pipes_written_through()
    {
        Shell(
            """
            echo old > out; echo old > err; mkfifo pipe; cat pipe > piped &
            cgf minimize '(x - 3)^2' --out /dev/stdout --trace /dev/stderr >> out 2>> err
            { echo old >&3; cgf minimize '(x - 3)^2' --out /dev/fd/3 --trace pipe; echo new >&3; } 3> third
            wait; test -p pipe && echo kept >> piped
            """
        );
        Assert.Matches(@"^old\n[\d.]+\nConverged", File.ReadAllText(scratch["out"]));
        Assert.StartsWith("old\niteration,f,", File.ReadAllText(scratch["err"]), StringComparison.Ordinal);
        Assert.Matches(@"^old\n[\d.]+\nnew\n$", File.ReadAllText(scratch["third"]));
        Assert.Matches(@"(?s)^iteration,f,.*\nkept\n$", File.ReadAllText(scratch["piped"]));
    }

    [ProgramFact("sh")]
    public void A_relative_link_in_a_linked_folder_leads_where_the_system_takes_it()
    {
        Shell("mkdir -p real/deep; ln -s real/deep folder; ln -s ../x.txt real/deep/link");
        Cgf.Run([.. Bowl, "--out", scratch["folder/link"]]);
        Assert.Equal((3, false), (Math.Round(File.ReadAllText(scratch["real/x.txt"]).Number()), File.Exists(scratch["x.txt"])));
    }

    [Fact]
    public void A_resumed_run_has_the_trace_of_an_unbroken_one()
    {
        string[] run = ["minimize", "wood", "--trace", scratch["t.csv"]];
        Cgf.Run(run);
        var whole = File.ReadAllText(scratch["t.csv"]);
        Cgf.Run([.. run, "--max-evaluations", "21", "--checkpoint", scratch["c"]]);

        // The second time, the trace has run past the checkpoint, as after a kill.
        for (var time = 0; time < 2; time++)
        {
            Cgf.Run([.. run, "--resume", scratch["c"]]);
            Assert.Equal(whole, File.ReadAllText(scratch["t.csv"]));
        }

        Cgf.Run("minimize", "wood", "--beta", "fr", "--trace", scratch["t.csv"]);
        Cgf.Run([.. run, "--resume", scratch["c"]]).AssertRefused("another run");
        Cgf.Run("minimize", "wood", "--resume", scratch["c"], "--trace", scratch.Write("notes", "mine")).AssertRefused("not a trace");
        Assert.Equal("mine", File.ReadAllText(scratch["notes"]));
    }

    [Fact]
    public void A_campaign_refuses_to_drop_what_its_user_added()
    {
        string[] bench = ["bench", "--suite", scratch.Write("suite.txt", "wood"), "--out", scratch["r.csv"]];
        Cgf.Run(bench);
        var lines = File.ReadAllLines(scratch["r.csv"]);
        foreach (
            var (edited, cause) in new[]
            {
                ($"{lines[0]},note\n{lines[1]},good\n", "'note'"),
                ($"My runs\n{lines[0]}\n{lines[1]}\n", "above its header"),
            }
        )
        {
            scratch.Write("r.csv", edited);
            Cgf.Run(bench).AssertRefused(cause);
            Assert.Equal(edited, File.ReadAllText(scratch["r.csv"]));
        }
    }

    [Theory]
    [InlineData("--out", "--json")]
    [InlineData("--trace", "--jsn")]
    [InlineData("--beta", "--json")]
    public void An_option_is_not_taken_for_a_value(string option, string next) =>
        Cgf.Run("minimize", "wood", option, next).AssertRefused($"{option} needs");

    [ProgramFact("sh")]
    public void A_signal_stops_a_solve_that_is_still_reading()
    {
        // Opening the pipe returns once the tool has opened it, and it is kept open, so the read would never end.
        var ran = Shell("mkfifo pipe; \"$@\" solve pipe --out x.mtx & exec 3> pipe; kill -TERM $!; wait $!");
        Assert.Equal((1, "cgf: Interrupted.\n"), (ran.Exit, ran.Error));
        Assert.Equal([scratch["pipe"]], Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void A_temporary_file_left_by_a_kill_is_removed_by_the_next_run()
    {
        var left = "";
        CgFunctional.Files.OutputFile.Write(scratch["x"], _ => left = Assert.Single(Directory.GetFiles(scratch.Folder)));
        File.WriteAllText(left, "half");
        Cgf.Run([.. Bowl, "--out", scratch["x"]]);
        Assert.Equal([scratch["x"]], Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void A_checkpoint_that_cannot_be_saved_does_not_cost_the_result()
    {
        var folder = Directory.CreateDirectory(scratch["gone"]);
        var wood = TestProblem.Named("wood").Create(4);
        var options = new MinimizeOptions
        {
            Checkpoint = new CheckpointOptions(scratch["gone/c"]) { Interval = TimeSpan.Zero },
            Progress = step =>
            {
                if (step.Iteration == 3)
                    folder.Delete(recursive: true);
                return true;
            },
        };
        var result = Cg.Minimize(wood.Objective, wood.Start.AsSpan(), options);
        Assert.Equal(MinimizeStatus.Converged, result.Status);
        Assert.All([result.CheckpointFailure, result.Message], text => Assert.Contains("no longer exists", text, StringComparison.Ordinal));
    }

    public void Dispose() => scratch.Dispose();

    private Ran Shell(string script) =>
        Cgf.Start([
                "sh",
                "-c",
                $"cd \"$0\"; host=$1 tool=$2; cgf() {{ \"$host\" \"$tool\" \"$@\"; }}\n{script}",
                scratch.Folder,
                .. Cgf.CommandLine,
            ])
            .Finish();
}
