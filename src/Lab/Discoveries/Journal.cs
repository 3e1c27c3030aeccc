using System.Collections.Concurrent;
using System.Globalization;
using CgFunctional.Files;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Discoveries;

/// <summary>The last test that a candidate reached.</summary>
internal enum Fate
{
    NoDescent,
    Costly,
    Unproved,
    Proved,
}

/// <param name="Fate">How far it came.</param>
/// <param name="Cost">Its score on the part to search on, over the best built-in rule's; NaN if it never ran there.</param>
internal readonly record struct Trial(Fate Fate, double Cost);

/// <summary>
/// What is known of each candidate, saved a line at a time. A search is repeatable, so it resumes by running again and looking up what it
/// has tried. Each line carries a hash of its settings, and lines of other settings are left alone.
/// </summary>
internal sealed class Journal : IDisposable
{
    private const string Heading = "cgf-search 1";
    private readonly ConcurrentDictionary<string, Trial> known = new(StringComparer.Ordinal);
    private readonly string settings;
    private readonly FileStream? file;

    /// <param name="settings">The hash of all that a trial depends on.</param>
    /// <param name="path">The file, or null to keep nothing. Those of its shards are read too.</param>
    /// <param name="shard">The part whose file is to be added to.</param>
    public Journal(string settings, string? path, Shard? shard)
    {
        this.settings = settings;
        if (path is null)
            return;
        var own = shard?.PathBeside(path) ?? path;
        OutputFile.RequireWritable(own);
        ReadAll(path);
        file = new FileStream(own, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

        // A kill may have cut the last line short.
        file.Write(OutputFile.Utf8.GetBytes(file.Length == 0 ? $"{Heading}\n" : "\n"));
    }

    public void ReadAll(string path)
    {
        var shards = Directory.EnumerateFiles(
            Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".",
            $"{Path.GetFileNameWithoutExtension(path)}.shard-*-of-*{Path.GetExtension(path)}"
        );
        foreach (var each in shards.Append(path).Where(File.Exists))
        {
            using var text = TextFile.From(each, new FileStream(each, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), 1L << 30);
            if (text.TryReadLine(out var first) && first is not Heading)
            {
                throw new InputException(
                    $"'{each}' is not the record of a search by this release, and is left alone. Move it, or choose another --out."
                );
            }

            while (text.TryReadLine(out var line))
            {
                if (
                    line.ToString().Split('\t') is [var hash, var key, var fate, var cost, "."]
                    && hash == settings
                    && Enum.TryParse<Fate>(fate, out var reached)
                    && double.TryParse(cost, CultureInfo.InvariantCulture, out var score)
                )
                {
                    known[key] = new Trial(reached, score);
                }
            }
        }
    }

    public Trial? Find(Candidate candidate) => known.TryGetValue(candidate.Key, out var trial) ? trial : null;

    public Trial Add(Candidate candidate, Trial trial)
    {
        lock (known)
        {
            file?.Write(
                OutputFile.Utf8.GetBytes(FormattableString.Invariant($"{settings}\t{candidate.Key}\t{trial.Fate}\t{trial.Cost:R}\t.\n"))
            );
        }

        return known[candidate.Key] = trial;
    }

    public void Dispose() => file?.Dispose();
}
