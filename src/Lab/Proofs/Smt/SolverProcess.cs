using System.Diagnostics;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Smt;

/// <summary>z3 or cvc5, spoken to in SMT-LIB over its standard input.</summary>
internal sealed record SolverProcess(string Name, string Path)
{
    /// <summary>Every one on the PATH, in order, so that the next can stand in for one that fails.</summary>
    /// <exception cref="InputException">A solver that was asked for by name is not installed.</exception>
    public static Seq<SolverProcess> Find(SmtSolver choice)
    {
        var names = choice switch
        {
            SmtSolver.Auto => Seq("z3", "cvc5"),
            SmtSolver.Z3 => Seq1("z3"),
            SmtSolver.Cvc5 => Seq1("cvc5"),
            _ => Empty,
        };
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            System.IO.Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );
        var found = names
            .Bind(name =>
                toSeq(
                        folders
                            .Select(folder => System.IO.Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name))
                            .Where(File.Exists)
                    )
                    .Map(path => new SolverProcess(name, path))
            )
            .Strict();
        found = toSeq(found.AsEnumerable().DistinctBy(solver => RealPath(solver.Path))).Strict();
        return found.IsEmpty && names.Count == 1
            ? throw new InputException($"{names.Head} is not on the PATH. Install it, or use --solver auto or none.")
            : found;
    }

    /// <summary>All that it prints, trimmed, which is nothing if the time passes; and how it failed, if it did.</summary>
    public (string Answer, string? Failure) Ask(string script, TimeSpan limit, CancellationToken cancellation)
    {
        // Its own limit ends it even if this process is killed first.
        var seconds = (int)Math.Clamp(limit.TotalSeconds + 2, 1, 1e6);
        string[] arguments =
            Name == "z3" ? ["-in", "-smt2", $"-T:{seconds}", "-memory:4096"] : ["--lang=smt2", $"--tlimit={seconds * 1000}"];
        using var process = new Process
        {
            StartInfo = new ProcessStartInfo(Path, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            },
        };
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(limit);
        try
        {
            process.Start();
            using var stop = deadline.Token.Register(() => process.Kill(entireProcessTree: true));
            var answer = process.StandardOutput.ReadToEndAsync(deadline.Token);
            _ = process.StandardError.ReadToEndAsync(deadline.Token);
            Send(process, script);
            process.WaitForExit();
            return process.ExitCode == 0 || deadline.IsCancellationRequested
                ? (answer.GetAwaiter().GetResult().Trim(), null)
                : Failure($"it exited with code {process.ExitCode}");
        }
        catch (OperationCanceledException)
        {
            return ("", null);
        }
        catch (System.ComponentModel.Win32Exception e)
        {
            return Failure($"it could not be started ({new System.ComponentModel.Win32Exception(e.NativeErrorCode).Message})");
        }
    }

    /// <summary>/bin is often a link to /usr/bin.</summary>
    private static string RealPath(string path) =>
        new FileInfo(path) is { Directory: { } folder } file
            ? System.IO.Path.Combine((folder.ResolveLinkTarget(true) ?? folder).FullName, file.Name)
            : path;

    private static void Send(Process process, string script)
    {
        try
        {
            process.StandardInput.Write(script);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has ended already, and its exit code says why.
        }
    }

    private (string, string?) Failure(string cause) =>
        ("", $"The solver {Name} at '{Path}' failed: {cause}. Mend it, or choose another with --solver.");
}
