using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace CgFunctional.Benchmarks;

/// <summary>Builds and runs the drivers of other libraries. Each prints lines of a name and numbers.</summary>
internal static class Peers
{
    public static string File(string name) => Path.Combine(AppContext.BaseDirectory, "peers", name);

    public static Dictionary<string, double[]> Compiled(string source, string package, string[] flags, string argument) =>
        System.IO.File.GetLastWriteTimeUtc(File(source + ".out")) < System.IO.File.GetLastWriteTimeUtc(File(source))
        && Run("g++", ["-O3", "-march=native", "-DNDEBUG", File(source), "-o", File(source + ".out"), .. flags], $"g++ and {package}")
            is null
            ? []
            : Run(File(source + ".out"), [argument], package) ?? [];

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
