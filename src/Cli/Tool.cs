using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using CgFunctional.Cli.Commands;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;

namespace CgFunctional.Cli;

/// <summary>Parses the arguments, runs a command, and turns bad input into a message and exit code 2.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand(
            "Conjugate gradient methods: minimize, fit, solve, prove or refute lemmas, and compare rules.\nExit 0: succeeded, or every claim held or was proved. Exit 1: ran, but not that. Exit 2: bad input."
        )
        {
            new MinimizeCommand(),
            new FitCommand(),
            new ProveCommand(),
            new CheckCommand(),
            new VerifyCommand(),
            new ReplayCommand(),
            new SolveCommand(),
            new StudyCommand(),
            new DiscoverCommand(),
            new BenchCommand(),
            new ReportCommand(),
            new ReproduceCommand(),
            new ListCommand(),
        };
        if (arguments is [var first, ..] && root.Subcommands.FirstOrDefault(command => Names.Same(command.Name, first)) is { } named)
            arguments = [named.Name, .. arguments[1..]];
        try
        {
            var parsed = root.Parse(
                arguments.Length == 0 ? ["--help"] : arguments,
                new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
            );
            var command = parsed.CommandResult.Command as ToolCommand;
            if (parsed.Action is null or ParseErrorAction && command is not null)
            {
                RequireValid(parsed, command);
                command.Files.Check(parsed);
                terminal.IsJson = parsed.GetValue(command.JsonFlag);
                return command.Run(parsed, terminal);
            }

            if (parsed.Action is ParseErrorAction)
                throw Names.Unknown("command", arguments[0], root.Subcommands.Select(subcommand => subcommand.Name));
            parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
            if (parsed.Action is HelpAction)
            {
                terminal.Out.WriteLine(
                    $"Examples:\n  {string.Join("\n  ", command?.Examples ?? root.Subcommands.OfType<ToolCommand>().Select(subcommand => subcommand.Examples[0]))}"
                );
            }

            return ExitCode.Success;
        }
        catch (OperationCanceledException)
        {
            return terminal.Complain("Interrupted.", ExitCode.Failure);
        }
        catch (Exception e) when (Describe(e) is { } message)
        {
            return terminal.Complain(message, ExitCode.BadInput);
        }
    }

    private static void RequireValid(ParseResult parsed, Command command)
    {
        foreach (var option in command.Options)
        {
            var values = parsed.GetResult(option)?.Tokens.Select(token => token.Value) ?? [];
            if (
                values.FirstOrDefault(value =>
                    value is "--help" or "-h" || command.Options.Any(other => value.Split('=')[0] == other.Name)
                ) is
                { } next
            )
            {
                throw new InputException($"{option.Name} needs a value, but is followed by {Names.Shorten(next)}.");
            }
        }

        var loose = command
            .Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        if (loose.FirstOrDefault(text => text.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
        {
            throw new InputException(
                $"Unknown option '{Names.Shorten(unknown)}'.{Names.Suggestion(unknown, command.Options.Select(option => option.Name))} See 'cgf {command.Name} --help'."
            );
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InputException(
                $"{Names.Shorten(error.Message, 200)}{(parsed.UnmatchedTokens.Count > 0 ? " Put a formula in quotes." : "")} See 'cgf {command.Name} --help'."
            );
        }
    }

    private static string? Describe(Exception error) =>
        error switch
        {
            AggregateException { InnerException: { } inner } => Describe(inner),
            FileNotFoundException missing => $"The file '{missing.FileName}' does not exist.",
            InputException or InvalidDataException or IOException or UnauthorizedAccessException => error.Message,
            ArgumentException argument => argument.Message.Replace($" (Parameter '{argument.ParamName}')", "", StringComparison.Ordinal),
            OutOfMemoryException => "There is not enough memory for a problem of this size.",
            _ => null,
        };
}
