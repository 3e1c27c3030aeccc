using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Finding;
using CgFunctional.Lab.Proofs.Writing;

namespace CgFunctional.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly Argument<string> path;

    public CheckCommand()
        : base(
            "check",
            "Verify a saved certificate afresh, in exact rationals. Exits 0 if it is valid, and 1 if not.",
            "cgf check proofs/dy.descent.certificate.json"
        ) =>
        path = Files.Input(this.Positional<string>("CERTIFICATE.json", "A file written by 'cgf prove --out'.", ArgumentArity.ExactlyOne));

    public override int Run(ParseResult given, Terminal terminal)
    {
        var certificate = Theorems.Upgraded(Certificate.Load(given.GetRequiredValue(path)), CancellationToken.None);
        var fault = Checker.Fault(certificate) ?? Theorems.Misnaming(certificate.Theorem);
        var message = fault is null
            ? $"The certificate is valid. It proves:\n{ProofText.Statement(certificate.Theorem)}"
            : $"The certificate is not valid. {fault}";
        if (given.GetValue(JsonFlag))
        {
            new JsonObject
            {
                ["id"] = certificate.Theorem.Id,
                ["valid"] = fault is null,
                ["message"] = message,
            }.Print(terminal);
        }
        else
        {
            terminal.Out.WriteLine($"{Names.Shorten(certificate.Theorem.Id)}: {message}");
        }

        return ExitCode.From(fault is null);
    }
}
