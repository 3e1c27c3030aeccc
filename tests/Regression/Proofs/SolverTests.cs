using System.Collections.Immutable;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Smt;

namespace CgFunctional.Tests.Regression.Proofs;

public class SolverTests
{
    /// <summary>Its least value is at an irrational point, which the search has no move to find.</summary>
    private static readonly string[] Sextic =
    [
        "prove",
        "--beta",
        "fr",
        "--line-search",
        "any",
        "--runs",
        "50",
        "--json",
        "--claim",
        "f^6 - 3*f^5 + 2*f + 100 > 0",
    ];

    [ProgramFact("z3")]
    public void A_solver_is_asked_where_no_certificate_is_found_and_is_named()
    {
        var alone = Cgf.Run([.. Sextic, "--solver", "none"]).Json.GetProperty("claims")[0];
        var helped = Cgf.Run([.. Sextic, "--solver", "z3"]).Json.GetProperty("claims")[0];
        Assert.Equal(
            ("open", "proved", "z3"),
            ($"{alone.GetProperty("verdict")}", $"{helped.GetProperty("verdict")}", $"{helped.GetProperty("by")}")
        );
    }

    [ProgramFact("cvc5")]
    public void Cvc5_reads_the_scripts()
    {
        var script = Claim.Named("dy.descent").Prove().SmtLib ?? "";
        Assert.Equal("unsat", Ask("cvc5", script));
    }

    [ProgramFact("z3")]
    public void A_goal_that_may_be_undefined_is_not_proved_by_a_solver()
    {
        var theorem = new Theorem("", Lab.Claims.StepKind.Any, FunctionClass.Smooth, Constants, [], [], "0*sqrt(f) + 0/f0 <= 1");
        Assert.Equal("sat", Ask("z3", SmtScript.Of(theorem, Obligation.Of(theorem, [])[0], _ => true)));
    }

    [ProgramFact("z3")]
    public void A_solver_that_fails_is_named_and_the_next_is_used()
    {
        if (OperatingSystem.IsWindows())
            return;
        using Scratch broken = new(),
            unmarked = new();
        File.SetUnixFileMode(broken.Write("z3", "#!/bin/sh\nexit 127\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        unmarked.Write("z3", "");
        var path = Environment.GetEnvironmentVariable("PATH");
        System.Text.Json.JsonElement With(string folders) =>
            Cgf.Spawn([.. Sextic, "--solver", "z3"], ("PATH", folders)).Json.GetProperty("claims")[0];
        Assert.Contains("exited with code 127", $"{With(broken.Folder).GetProperty("text")}", StringComparison.Ordinal);
        Assert.Equal("z3", $"{With($"{unmarked.Folder}:{broken.Folder}:{path}").GetProperty("by")}");
    }

    private static string? Ask(string solver, string script) =>
        new SolverProcess(solver, solver).Ask(script, TimeSpan.FromMinutes(1), default).Answer;

    private static ImmutableSortedDictionary<string, double> Constants => ImmutableSortedDictionary<string, double>.Empty;
}
