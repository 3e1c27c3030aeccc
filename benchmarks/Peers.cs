using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace CgFunctional.Benchmarks;

/// <summary>Builds and runs the drivers of other libraries. Each prints lines of a name and numbers.</summary>
internal static class Peers
{
    public static string File(string name) => Path.Combine(AppContext.BaseDirectory, "peers", name);

    public static Dictionary<string, double[]> Compiled(string source, string package, string[] flags, string argument) =>
        Build(source, package, flags) is { } program ? Run(program, [argument], package) ?? [] : [];

    /// <summary>The path of the compiled source, or null if it needs a package that is missing.</summary>
    public static string? Build(string source, string package, string[] flags)
    {
        var output = File(source + ".out");
        var lastChange = Directory.GetFiles(File(""), "*.h").Append(File(source)).Max(System.IO.File.GetLastWriteTimeUtc);
        if (System.IO.File.GetLastWriteTimeUtc(output) >= lastChange)
            return output;
        var compiled = Run("g++", ["-O3", "-march=native", "-DNDEBUG", File(source), "-o", output, .. flags], $"g++ and {package}");
        return compiled is null ? null : output;
    }

    public static Dictionary<string, double[]>? Run(string program, string[] arguments, string needs)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
            var lines = process
                ?.StandardOutput.ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
                ?? [];
            process?.WaitForExit();
            if (process?.ExitCode == 0)
            {
                return lines.ToDictionary(
                    words => words[0],
                    words => words[1..].Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray()
                );
            }
        }
        catch (Win32Exception)
        {
            // Reported below, like any other failure to run.
        }

        Console.WriteLine($"Skipped a peer that needs {needs}.");
        return null;
    }
}
