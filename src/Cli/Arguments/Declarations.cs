using System.CommandLine;
using CgFunctional.Files;
using CgFunctional.Lab;
using CgFunctional.Lab.Files;

namespace CgFunctional.Cli.Arguments;

/// <summary>Declares options on a command, and reads their values back.</summary>
internal static class Declarations
{
    public static Option<bool> Flag(this Command command, string name, string description) =>
        command.With(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static Option<string> Value(this Command command, string name, string placeholder, string description, bool required = false) =>
        command.With(
            new Option<string>(name)
            {
                HelpName = placeholder,
                Description = description,
                Required = required,
            }
        );

    public static Option<string[]> Values(this Command command, string name, string placeholder, string description) =>
        command.With(new Option<string[]>(name) { HelpName = placeholder, Description = description });

    /// <summary>An option that takes all the words after it, as a shell's wildcard gives them.</summary>
    public static Option<string[]> Words(this Command command, string name, string placeholder, string description) =>
        command.With(
            new Option<string[]>(name)
            {
                HelpName = placeholder,
                Description = description,
                AllowMultipleArgumentsPerToken = true,
            }
        );

    public static Option<string> HiddenIf(this Option<string> option, bool isHidden)
    {
        option.Hidden = isHidden;
        return option;
    }

    public static Option<string> Threads(this Command command) =>
        command.Value("--threads", "T", "Threads; the results do not depend on it. Default: all cores.");

    public static Argument<T> Positional<T>(this Command command, string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity };
        command.Add(argument);
        return argument;
    }

    public static double? Number(this ParseResult given, Option<string> option) =>
        given.GetValue(option) is { } text ? Numbers.Parse(text, option.Name) : null;

    public static double? NotNegative(this ParseResult given, Option<string> option) =>
        given.Number(option) is var value && value < 0
            ? throw new InputException($"{option.Name} must not be negative, but is {value}.")
            : value;

    public static int? Whole(this ParseResult given, Option<string> option, int least, int most = int.MaxValue) =>
        given.GetValue(option) is { } text ? (int)Numbers.ParseWhole(text, option.Name, least, most) : null;

    public static int ThreadCount(this ParseResult given, Option<string> option) =>
        given.Whole(option, 1, 1024) ?? Environment.ProcessorCount;

    public static Shard? ShardOf(this ParseResult given, Option<string> option) =>
        given.GetValue(option) is not { } text ? null
        : Names.Same(text, "auto") ? Shard.FromScheduler(Environment.GetEnvironmentVariable)
        : Shard.Parse(text);

    public static VerifyOptions VerifyOptions(this ParseResult given, Option<string> seed, Option<string> runs) =>
        new() { Seed = given.Whole(seed, int.MinValue) ?? 1, Runs = given.Whole(runs, 1, Lab.VerifyOptions.MostRuns) };

    /// <summary>A path to write, which <see cref="CommandFiles"/> has checked. A dash is standard output.</summary>
    public static string? OutputPath(this ParseResult given, Option<string> option) =>
        given.GetValue(option) switch
        {
            "-" => "/dev/stdout",
            var path => path,
        };

    /// <summary>A folder to write in, created and checked before any work is done.</summary>
    public static string? OutputFolder(this ParseResult given, Option<string> option)
    {
        if (given.GetValue(option) is not { } path)
            return null;
        if (string.IsNullOrWhiteSpace(path) || path.StartsWith("--", StringComparison.Ordinal) || File.Exists(path))
            throw new InputException($"{option.Name} needs a folder, and '{path}' is not one.");
        OutputFile.RequireWritable(Path.Combine(Directory.CreateDirectory(path).FullName, "probe"));
        return path;
    }

    /// <summary>A folder for a report's profiles, which are outputs like any other.</summary>
    public static string? FigureFolder(this ParseResult given, Option<string> option, CommandFiles files)
    {
        if (given.OutputFolder(option) is not { } folder)
            return null;
        foreach (var cost in Enum.GetValues<Cost>())
            files.AlsoWrites(option, Report.FigurePath(folder, cost));
        return folder;
    }

    private static T With<T>(this Command command, T option)
        where T : Option
    {
        command.Add(option);
        return option;
    }
}
