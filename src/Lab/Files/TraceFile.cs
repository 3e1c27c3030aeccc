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

    private static string Row(StepReport s) =>
        Invariant(
            $"{s.Iteration},{s.Value},{s.GradientNorm},{s.Alpha},{(double.IsNaN(s.Beta) ? "" : s.Beta)},{s.Restart},{s.Conditions.ToString().Replace(", ", "+", StringComparison.Ordinal)},{(s.Interpolated ? 1 : 0)},{s.FunctionEvaluations},{s.GradientEvaluations}\n"
        );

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
        using var old = isResumed && File.Exists(path) ? TextFile.Open(path, long.MaxValue) : null;
        while (old is not null && old.TryReadLine(out var line) && (old.LineWasEnded || old.LineNumber == 1))
        {
            var cells = line.ToString().Split(',');
            if (old.LineNumber == 1 ? !line.SequenceEqual(Header) : cells.Length < 2 || !Numbers.TryParse(cells[0], out _))
                throw old.Error($"this is not a trace as it was written, so the resumed run cannot add to it. Choose another file.");
            if (old.LineNumber == 1)
                continue;
            writer.WriteLine(line);
            if (cells[0] != Invariant($"{first.Iteration}"))
                continue;
            if (cells[1] != Invariant($"{first.Value}"))
                throw old.Error($"this is the trace of another run than the resumed one. Choose another file.");
            return;
        }

        writer.Write(Row(first));
    }
}
