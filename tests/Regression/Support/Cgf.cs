using System.Diagnostics;
using System.Text.Json;
using CgFunctional.Cli;
using CgFunctional.Cli.Output;

namespace CgFunctional.Tests.Regression.Support;

internal sealed record Ran(int Exit, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public string Field(string name) => Json.GetProperty(name).ToString();

    /// <summary>Bad input: exit 2, nothing on standard output, and at most two lines that name the cause.</summary>
    public void AssertRefused(string cause)
    {
        Assert.Equal((2, ""), (Exit, Out));
        Assert.Contains(cause, Error, StringComparison.Ordinal);
        Assert.InRange(Error.TrimEnd().Split('\n').Length, 1, 2);
    }
}

/// <summary>Runs the tool, in this process or as one of its own.</summary>
internal static class Cgf
{
    public static string[] CommandLine => ["dotnet", Path.Combine(AppContext.BaseDirectory, "cgf.dll")];

    public static Ran Run(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        var exit = Tool.Run(arguments, new Terminal(output, error, isInteractive: false, CancellationToken.None));
        return new Ran(exit, output.ToString(), error.ToString());
    }

    public static Process Start(string[] commandLine, params (string Name, string Value)[] environment)
    {
        var info = new ProcessStartInfo(commandLine[0], commandLine[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };

        // The tool runs as its users run it, without the test host's setting.
        info.Environment.Remove("DOTNET_GCgen0size");
        foreach (var (name, value) in environment)
            info.Environment[name] = value;
        return Process.Start(info) ?? throw new InvalidOperationException($"{commandLine[0]} did not start.");
    }

    public static Ran Finish(this Process process)
    {
        using (process)
        {
            var output = process.StandardOutput.ReadToEndAsync();
            var error = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
                process.Kill(entireProcessTree: true);
            process.WaitForExit();
            return new Ran(process.ExitCode, output.Result, error.Result);
        }
    }

    public static Ran Spawn(string[] arguments, params (string Name, string Value)[] environment) =>
        Start([.. CommandLine, .. arguments], environment).Finish();
}
