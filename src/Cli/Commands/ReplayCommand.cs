using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;

namespace CgFunctional.Cli.Commands;

internal sealed class ReplayCommand : ToolCommand
{
    private readonly Argument<string> path;

    public ReplayCommand()
        : base(
            "replay",
            "Verify a saved counterexample afresh, in high precision. Exits 1 if it refutes its claim, and 0 if not.",
            "cgf replay counterexamples/prp+.descent.json"
        ) =>
        path = Files.Input(
            this.Positional<string>("COUNTEREXAMPLE.json", "A file written by 'cgf verify --out'.", ArgumentArity.ExactlyOne)
        );

    public override int Run(ParseResult given, Terminal terminal)
    {
        var counterexample = Counterexample.Load(given.GetRequiredValue(path));
        var replay = counterexample.Replay();
        if (given.GetValue(JsonFlag))
        {
            new JsonObject
            {
                ["id"] = counterexample.ClaimId,
                ["refutes"] = replay.Refutes,
                ["message"] = replay.Conclusion,
                ["transcript"] = replay.Transcript,
            }.Print(terminal);
        }
        else
        {
            terminal.Out.WriteLine($"{Names.Shorten(counterexample.ClaimId)}\n{replay.Transcript}");
        }

        return ExitCode.From(!replay.Refutes);
    }
}
