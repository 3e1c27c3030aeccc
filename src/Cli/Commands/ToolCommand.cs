using System.CommandLine;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;

namespace CgFunctional.Cli.Commands;

/// <summary>A command of the tool. Its options are plain text, so that every number is read by one reader with one kind of error.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        JsonFlag = this.Flag("--json", "Print one JSON object and nothing else.");
    }

    public string[] Examples { get; }

    public CommandFiles Files { get; } = new();

    public Option<bool> JsonFlag { get; }

    public abstract int Run(ParseResult given, Terminal terminal);
}
