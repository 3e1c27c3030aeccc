using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Campaigns;

/// <summary>Reads a suite from lists of problems, SIF files and folders of them.</summary>
/// <param name="sizeOf">The size wanted for a scalable problem of a given name, if any.</param>
/// <param name="isWanted">Which files of a folder to read, by their problems' names; null for all.</param>
internal sealed class SuiteReader(Func<string, int?> sizeOf, Func<string, bool>? isWanted = null)
{
    private const int MaxListBytes = 1 << 20;

    /// <summary>Why some files of a folder were left out: their problems are of a kind that is not solved here.</summary>
    public List<string> Skipped { get; } = [];

    /// <summary>The files that were read.</summary>
    public List<string> Files { get; } = [];

    public Suite Load(IReadOnlyList<string> paths) =>
        new(
            paths is [var only] ? Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(only))) : "files",
            paths.SelectMany(Read)
        );

    public List<Problem> Read(TextFile file)
    {
        List<Problem> problems = [];
        while (file.TryReadLine(out var line))
        {
            var parts = WithoutComment(line).Split(['|', '｜'], StringSplitOptions.TrimEntries);
            try
            {
                if (parts.Any(part => part.Length > 0))
                    problems.Add(Parse(parts, Path.GetDirectoryName(file.Name) ?? ""));
            }
            catch (InputException e)
            {
                throw file.Error($"{e.Message}");
            }
        }

        return problems;
    }

    /// <summary>A '#' inside a name, as in "Wood #2 | ...", starts no comment.</summary>
    private static string WithoutComment(ReadOnlySpan<char> line)
    {
        var nameEnd = line.TrimStart() is ['#', ..] ? 0 : Math.Max(0, line.IndexOfAny('|', '｜'));
        var comment = line[nameEnd..].IndexOf('#');
        return (comment >= 0 ? line[..(nameEnd + comment)] : line).ToString();
    }

    private List<Problem> Read(string path)
    {
        if (Directory.Exists(path))
        {
            return
            [
                .. Directory
                    .GetFiles(path)
                    .Where(file => Sif.IsNamedBy(file) && isWanted?.Invoke(Sif.NameOf(file)) != false)
                    .Order(StringComparer.Ordinal)
                    .SelectMany(ReadIfSupported),
            ];
        }

        if (Sif.IsNamedBy(path))
            return [ReadSif(path, new Parameters(), null)];
        Files.Add(path);
        using var file = TextFile.Open(path, MaxListBytes);
        return Read(file);
    }

    private Problem[] ReadIfSupported(string path)
    {
        try
        {
            return [ReadSif(path, new Parameters(), null)];
        }
        catch (InputException e) when (e.IsUnsupported)
        {
            Skipped.Add(e.Message);
            return [];
        }
    }

    private Problem ReadSif(string path, Parameters parameters, int? n)
    {
        Files.Add(path);
        return Sif.Read(path, parameters.Values, n ?? sizeOf(Sif.NameOf(path)));
    }

    private Problem Parse(string[] parts, string folder)
    {
        string? Part(int i) => i < parts.Length && parts[i].Length > 0 ? parts[i] : null;
        if (parts.Length > 4 || Part(0) is not { } name)
            throw new InputException($"Expected 'name | formula | start | n'. Write an absolute value as abs(...).");
        var text = Part(1) ?? name;
        var size = Part(3) is { } given ? (int)Numbers.ParseWhole(given, "n", 1, Problem.MaxSize) : (int?)null;
        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var settings = words.Reverse().TakeWhile(word => word.Contains('=') && !Sif.IsNamedBy(word)).ToList();
        var file = string.Join(' ', words[..^settings.Count]);
        if (Sif.IsNamedBy(file))
        {
            var values = settings
                .Select(word => word.Split('=', 2))
                .Select(pair => KeyValuePair.Create(pair[0], Numbers.Parse(pair[1], pair[0])));
            var problem = ReadSif(Path.Combine(folder, file), new Parameters(values), size).StartingAt(StartPoint.Parse(Part(2)));
            return Part(1) is null ? problem : problem with { Name = name };
        }

        var takesSize = text.Contains('[') || TestProblem.All.Any(known => known.IsScalable && Names.Same(known.Name, text));
        return Formula.ParseProblemOrName(text, Part(2), size ?? (takesSize ? sizeOf(name) : null), new Parameters()) with { Name = name };
    }
}
