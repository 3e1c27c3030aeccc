using CgFunctional.Files;
using static System.FormattableString;

namespace CgFunctional.Lab.Files;

/// <summary>A run's trace as CSV. Each row is written as it comes, so that a long run takes no memory and a kill loses nothing.</summary>
internal sealed class TraceFile(string path, bool isResumed) : IDisposable
{
    private const string Header = "iteration,f,gradient_norm,alpha,beta,restart,conditions,interpolated,nf,ng";

    private Stream? stream;

    /// <summary>Why writing stopped, if it did. The run goes on regardless.</summary>
    public string? Failure { get; private set; }

    public void Add(StepReport step)
    {
        try
        {
            if (Failure is null)
            {
                var text = stream is null ? Begin(step) : Row(step);
                stream?.Write(OutputFile.Utf8.GetBytes(text));
            }
        }
        catch (Exception e) when (OutputFile.IsFailure(e))
        {
            Failure = OutputFile.Describe(path, e);
        }
    }

    public void Dispose() => stream?.Dispose();

    private static string Row(StepReport step)
    {
        var beta = double.IsNaN(step.Beta) ? "" : Invariant($"{step.Beta}");
        var conditions = step.Conditions.ToString().Replace(", ", "+", StringComparison.Ordinal);
        var point = Invariant($"{step.Iteration},{step.Value},{step.GradientNorm}");
        var move = Invariant($"{step.Alpha},{beta},{step.Restart},{conditions},{(step.Interpolated ? 1 : 0)}");
        return Invariant($"{point},{move},{step.FunctionEvaluations},{step.GradientEvaluations}\n");
    }

    /// <summary>Opens the file, and returns what is still to be written up to the first step.</summary>
    private string Begin(StepReport first)
    {
        var destination = Destination.Of(path);
        var isPlain = destination is Destination.Plain;
        if (isPlain)
            OutputFile.WriteText(path, writer => WriteHistory(writer, first));
        stream = OutputFile.Open(destination);
        return isPlain ? "" : $"{Header}\n{Row(first)}";
    }

    /// <summary>A resumed run keeps the rows up to its checkpoint. It will make any later ones again.</summary>
    private void WriteHistory(TextWriter writer, StepReport first)
    {
        writer.WriteLine(Header);
        var hasFirstRow = isResumed && File.Exists(path) && CopyOldRows(writer, first);
        if (!hasFirstRow)
            writer.Write(Row(first));
    }

    /// <summary>Copies whole rows up to that of the first step, and says whether that was among them.</summary>
    private bool CopyOldRows(TextWriter writer, StepReport first)
    {
        using var old = TextFile.Open(path, long.MaxValue);
        if (!old.TryReadLine(out var header))
            return false;
        if (!header.SequenceEqual(Header))
            throw NotATrace(old);
        while (old.TryReadLine(out var line) && old.LineWasEnded)
        {
            if (line.ToString().Split(',') is not [var iteration, var value, ..] || !Numbers.TryParse(iteration, out _))
                throw NotATrace(old);
            writer.WriteLine(line);
            if (iteration != Invariant($"{first.Iteration}"))
                continue;
            if (value != Invariant($"{first.Value}"))
                throw old.Error($"this is the trace of another run than the resumed one. Choose another file.");
            return true;
        }

        return false;
    }

    private static InputException NotATrace(TextFile file) =>
        file.Error($"this is not a trace as it was written, so the resumed run cannot add to it. Choose another file.");
}
