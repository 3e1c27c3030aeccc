using System.Diagnostics;
using CgFunctional.Files;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Checkpoints;

/// <summary>Saves a run on its schedule.</summary>
internal sealed class CheckpointSaver
{
    private readonly CheckpointOptions options;
    private readonly string method;
    private readonly Stopwatch sinceSave = Stopwatch.StartNew();

    private CheckpointSaver(CheckpointOptions options, string method)
    {
        this.options = options;
        this.method = method;
    }

    /// <summary>Why the latest save failed, if it did. The run goes on regardless.</summary>
    public string? Failure { get; private set; }

    public static CheckpointSaver? For(CheckpointOptions? options, Run run)
    {
        if (options is null)
            return null;
        OutputFile.RequireWritable(options.Path);
        return new CheckpointSaver(options, Checkpoint.Identify(run));
    }

    public void SaveIfDue(in Arrived at)
    {
        if (sinceSave.Elapsed >= options.Interval)
            Save(at);
    }

    public void Save(in Arrived at)
    {
        try
        {
            CheckpointFile.Write(options.Path, new Checkpoint(options.Problem, method, at));
            Failure = null;
        }
        catch (Exception e) when (OutputFile.IsFailure(e))
        {
            Failure = $"The checkpoint was not saved. {OutputFile.Describe(options.Path, e)}";
        }

        sinceSave.Restart();
    }
}
