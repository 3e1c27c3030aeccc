using System.Diagnostics;
using CgFunctional.Files;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Cli.Output;

/// <summary>Where a command's text goes, and how it learns of Ctrl-C.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive, CancellationToken cancellation)
{
    private const string ClearLine = "\r\e[K";

    private readonly Stopwatch sinceProgress = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private bool showsProgress;

    public TextWriter Out => Settled(output);

    public TextWriter Error => Settled(error);

    /// <summary>Until a command takes the token, it has nothing to save, and a signal may end it at once.</summary>
    public bool IsListening { get; private set; }

    public CancellationToken Cancellation
    {
        get
        {
            IsListening = true;
            return cancellation;
        }
    }

    /// <summary>Redraws one line of progress on standard error, a few times a second, on a terminal only.</summary>
    public void Progress<T>(T state, Func<T, string> describe)
    {
        if (!isInteractive || sinceProgress.ElapsedMilliseconds < 100)
            return;
        lock (gate)
        {
            // A terminal that has hung up must not cost the run its checkpoint.
            isInteractive = Attempt("", _ => error.Write(ClearLine + describe(state))) is null;
            showsProgress = true;
            sinceProgress.Restart();
        }
    }

    /// <summary>Writes a file if there is a path. A failure is returned in words, so that the result can still be printed.</summary>
    public static string? Attempt(string? path, Action<string> write)
    {
        try
        {
            if (path is not null)
                write(path);
            return null;
        }
        catch (Exception e) when (OutputFile.IsFailure(e))
        {
            return OutputFile.Describe(path ?? "", e);
        }
    }

    /// <summary>The exit code of a run, after telling of any files that it could not write.</summary>
    public int Conclude(bool succeeded, params string?[] failures) =>
        failures.OfType<string>().Select(failure => Complain(failure, ExitCode.Failure)).Append(ExitCode.From(succeeded)).Max();

    public int Complain(string message, int exitCode)
    {
        Error.WriteLine($"cgf: {message}");
        return exitCode;
    }

    /// <summary>Writes rows in columns as wide as their widest cell.</summary>
    public void Table(IEnumerable<string[]> rows)
    {
        List<string[]> all = [.. rows];
        var widths = Enumerable
            .Range(0, all.Max(row => row.Length))
            .Select(i => all.Max(row => i < row.Length - 1 ? row[i].Length : 0))
            .ToArray();
        foreach (var row in all)
            Out.WriteLine(string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd());
    }

    /// <summary>Says how tables were read, in a paragraph of its own.</summary>
    public void Tell(IReadOnlyCollection<TableAccount> accounts)
    {
        if (accounts.Count > 0)
            Out.WriteLine($"\n{string.Join('\n', accounts.SelectMany(account => account.Sentences()))}");
    }

    private TextWriter Settled(TextWriter writer)
    {
        if (showsProgress)
            error.Write(ClearLine);
        showsProgress = false;
        return writer;
    }

    /// <summary>Standard output is to be one JSON object.</summary>
    public bool IsJson { get; set; }

    /// <summary>The plain form of each formula that was typed in another.</summary>
    public List<(string Role, string Plain)> Readings { get; } = [];

    public void ShowReadings(IEnumerable<(string Role, string Plain)> readings)
    {
        Readings.AddRange(readings);
        foreach (var (role, plain) in IsJson ? [] : readings)
            Out.WriteLine($"The {role} reads: {plain}");
    }
}
