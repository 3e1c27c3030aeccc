using CgFunctional.Lab.Files;

namespace CgFunctional.Lab;

/// <summary>One of several disjoint parts of a campaign.</summary>
public sealed record Shard
{
    /// <summary>Part <paramref name="index"/>, from 1, of <paramref name="count"/>.</summary>
    /// <exception cref="InputException">The index is out of range.</exception>
    public Shard(int index, int count)
    {
        if (index < 1 || index > count)
            throw new InputException($"There is no shard {index}/{count}: I/N needs I from 1 to N.");
        Index = index;
        Count = count;
    }

    /// <summary>The part, from 1.</summary>
    public int Index { get; }

    /// <summary>The number of parts.</summary>
    public int Count { get; }

    internal static Shard Parse(string text) =>
        text.Split('/') is [var index, var count]
            ? new Shard(Whole(index, "--shard"), Whole(count, "--shard"))
            : throw new InputException($"--shard takes I/N or auto, not '{Names.Shorten(text)}'.");

    /// <summary>
    /// The part that Open MPI, srun or a Slurm array has given this process. Ranks within an array task divide that task's share.
    /// </summary>
    internal static Shard FromScheduler(Func<string, string?> environment)
    {
        var rank = OfRank(environment);
        var task = OfArrayTask(environment);
        if (task is not null && rank is not null)
            return new Shard((task.Index - 1) * rank.Count + rank.Index, task.Count * rank.Count);
        return rank
            ?? task
            ?? throw new InputException(
                $"--shard auto found neither Open MPI (OMPI_COMM_WORLD_RANK) nor Slurm (SLURM_ARRAY_TASK_ID, or srun's SLURM_PROCID). Use --shard I/N."
            );
    }

    private static Shard? OfRank(Func<string, string?> environment)
    {
        Shard? Rank(string rank, string size) =>
            (Variable(environment, rank), Variable(environment, size)) is ({ } index, { } count) ? new Shard(index + 1, count) : null;

        // A batch script has SLURM_PROCID = 0 too, but runs once however many tasks it was given. Only srun makes a step.
        var isStep =
            (environment("SLURM_STEP_ID") ?? environment("SLURM_STEPID")) is not null
            || environment("SLURM_JOB_ID") is null
            || Variable(environment, "SLURM_PROCID") > 0;
        return Rank("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")
            ?? Rank("PMI_RANK", "PMI_SIZE")
            ?? Rank("SLURM_PROCID", "SLURM_STEP_NUM_TASKS")
            ?? (isStep ? Rank("SLURM_PROCID", "SLURM_NTASKS") : null);
    }

    private static Shard? OfArrayTask(Func<string, string?> environment)
    {
        int? Task(string part) => Variable(environment, $"SLURM_ARRAY_TASK_{part}");
        if (Task("ID") is not { } id)
            return null;
        var first = Task("MIN") ?? 0;
        var step = Math.Max(1, Task("STEP") ?? 1);
        var count = Task("COUNT");
        var isOneOfLarger = count <= 1 && id > 1;
        var hasGaps = Task("MAX") is { } last && last != first + (count - 1L) * step;
        if (count is null || isOneOfLarger || hasGaps)
        {
            throw new InputException(
                $"The Slurm array has gaps, or is one task of a larger one, so --shard auto cannot number it. Use --shard I/N."
            );
        }
        return new Shard((id - first) / step + 1, count.Value);
    }

    private static int? Variable(Func<string, string?> environment, string name) =>
        environment(name) is { Length: > 0 } text ? Whole(text, name) : null;

    /// <summary>Tasks that are submitted again make a smaller array, whose numbers would divide the campaign anew.</summary>
    internal void RequireSameDivision(string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        var stem = Path.GetFileNameWithoutExtension(path);
        var ending = FormattableString.Invariant($"-of-{Count}{Path.GetExtension(path)}");
        var siblings = Directory.EnumerateFiles(folder, $"{stem}.shard-*-of-*{Path.GetExtension(path)}").Select(Path.GetFileName);
        if (
            siblings.FirstOrDefault(name =>
                name?.EndsWith(ending, StringComparison.Ordinal) == false && !name.EndsWith(".lock", StringComparison.Ordinal)
            ) is
            { } other
        )
        {
            throw new InputException(
                $"'{other}' belongs to another division than this job's {Count}. To run one of its parts again, use --shard I/N with that part's file."
            );
        }
    }

    internal string PathBeside(string path) =>
        FormattableString.Invariant($"{Path.ChangeExtension(path, null)}.shard-{Index}-of-{Count}{Path.GetExtension(path)}");

    private static int Whole(string text, string place) => (int)Numbers.ParseWhole(text, place, 0, 10_000_000);
}
