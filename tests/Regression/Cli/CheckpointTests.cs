using System.Globalization;
using CgFunctional.Files;

namespace CgFunctional.Tests.Regression.Cli;

public class CheckpointTests
{
    private static readonly string[] Chain = ["minimize", "gen_rosenbrock", "--n", "6", "--memory", "3", "--json"];

    [Fact]
    public void Another_process_resumes_to_the_same_result()
    {
        using var scratch = new Scratch();
        Assert.Equal(
            "EvaluationLimit",
            Cgf.Spawn([.. Chain, "--max-evaluations", "33", "--checkpoint", scratch["c"]], ("DOTNET_EnableHWIntrinsic", "0"))
                .Field("status")
        );
        Assert.Equal(Cgf.Run(Chain), Cgf.Run([.. Chain, "--resume", scratch["c"]]));
    }

    [Fact]
    public void The_version_1_fixture_resumes()
    {
        var ran = Cgf.Run([.. Chain, "--resume", Paths.Fixture("checkpoint-v1.cgf"), "--max-iterations", "20"]);
        Assert.Equal(("IterationLimit", "20"), (ran.Field("status"), ran.Field("iterations")));
        Assert.Equal("Converged", Cgf.Run([.. Chain, "--resume", Paths.Fixture("checkpoint-v1.cgf")]).Field("status"));
    }

    [Fact]
    public void The_version_2_fixture_resumes_within_its_bounds()
    {
        string[] resumed = [.. Chain, "--resume", Paths.Fixture("checkpoint-v2.cgf")];
        var ran = Cgf.Run([.. resumed, "--upper", "0.8"]);
        Assert.Equal((0, 0.8), (ran.Exit, ran.Json.GetProperty("x").EnumerateArray().Max(x => x.GetDouble())));
        Cgf.Run(resumed).AssertRefused("bounds");
    }

    [Fact]
    public void A_run_saved_under_the_fixed_default_memory_resumes_under_the_fitted_one()
    {
        string[] resumed = ["minimize", "gen_rosenbrock", "--n", "8", "--json", "--resume", Paths.Fixture("checkpoint-v2-default.cgf")];
        Assert.Equal("Converged", Cgf.Run(resumed).Field("status"));
        Assert.Equal("Converged", Cgf.Run([.. resumed, "--memory", "11"]).Field("status"));
        Cgf.Run([.. resumed, "--memory", "12"]).AssertRefused("another method");
    }

    [Fact]
    public void The_version_3_fixture_resumes_from_a_singular_bound() =>
        Assert.Equal(
            "Converged",
            Cgf.Run(
                    "minimize",
                    "sum(i=1..n, x[i]*ln(x[i]) + i*x[i])",
                    "--n",
                    "6",
                    "--x0",
                    "1",
                    "--lower",
                    "0",
                    "--json",
                    "--resume",
                    Paths.Fixture("checkpoint-v3.cgf")
                )
                .Field("status")
        );

    [Fact]
    public void The_version_4_fixture_resumes_with_its_count_of_steady_steps()
    {
        var saved = Paths.Fixture("checkpoint-v4.cgf");
        Assert.InRange(Checkpoints.CheckpointFile.Read(saved).State.At.Memory.SteadySteps, 1, 5);
        Assert.Equal("Converged", Cgf.Run("minimize", "tridia", "--n", "8", "--json", "--resume", saved).Field("status"));
    }

    [ProgramFact("sh")]
    public void Termination_saves_the_run_and_prints_the_best_point() => AssertSavedOn("TERM");

    [ProgramFact("env")]
    public void A_hang_up_saves_the_run_too() => AssertSavedOn("HUP", OperatingSystem.IsLinux() ? ["env", "--default-signal=HUP"] : []);

    private static void AssertSavedOn(string signal, params string[] launcher)
    {
        using var scratch = new Scratch();
        string[] slow = ["minimize", "gen_rosenbrock", "--n", "50000", "--json"];
        var process = Cgf.Start([.. launcher, .. Cgf.CommandLine, .. slow, "--checkpoint", scratch["c"], "--trace", scratch["t.csv"]]);

        // The trace fills once the run is under way.
        while (!process.HasExited && !new DirectoryInfo(scratch.Folder).EnumerateFiles().Any(file => file.Exists && file.Length > 0))
            Thread.Sleep(10);
        Cgf.Start(["sh", "-c", $"kill -{signal} {process.Id}"]).Finish();
        var stopped = process.Finish();
        Assert.Equal((1, "Cancelled"), (stopped.Exit, stopped.Field("status")));
        string[] further = [.. slow, "--max-iterations", (stopped.Field("iterations").Number() + 5).ToString(CultureInfo.InvariantCulture)];
        Assert.Equal(Cgf.Run(further), Cgf.Run([.. further, "--resume", scratch["c"]]));
    }

    [Fact]
    public void A_damaged_or_foreign_checkpoint_is_refused_with_the_cause()
    {
        using var scratch = new Scratch();
        var saved = Paths.Fixture("checkpoint-v1.cgf");
        Cgf.Run([.. Chain, "--beta", "fr", "--resume", saved]).AssertRefused("another method");
        Cgf.Run([.. Chain, "--x0", "2", "--resume", saved]).AssertRefused("another problem");
        Cgf.Run([.. Chain, "--resume", scratch.Write("text", "hello, world")]).AssertRefused("not a checkpoint");
        Cgf.Run([.. Chain, "--resume", scratch["absent"]]).AssertRefused("does not exist");
        var bytes = File.ReadAllBytes(saved);
        bytes[300] ^= 1;
        File.WriteAllBytes(scratch["flipped"], bytes);
        Cgf.Run([.. Chain, "--resume", scratch["flipped"]]).AssertRefused("checksum");
        var other = TestProblem.Named("tridia").Create(6).Objective;
        Assert.Contains(
            "another problem",
            Assert.Throws<InvalidDataException>(() => Cg.Resume(other, saved, new MinimizeOptions { Memory = 3 })).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_whole()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("kept", "old");
        Assert.Throws<IOException>(() => OutputFile.Write(path, stream =>
            {
                stream.Write(new byte[1 << 20]);
                throw new IOException("The disk is full.");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }
}
