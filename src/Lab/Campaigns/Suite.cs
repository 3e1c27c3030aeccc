using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Papers;

namespace CgFunctional.Lab;

/// <summary>Problems to compare rules on, with the stop rule and budgets that go with them. Immutable.</summary>
public sealed class Suite
{
    private const int MaxFileBytes = 1 << 20;

    private static readonly MinimizeOptions Usual = new() { MaxEvaluations = 200_000 };

    /// <summary>Your own problems. No two may share both a name and a size.</summary>
    public Suite(string name, IEnumerable<Problem> problems, MinimizeOptions? options = null)
    {
        (Name, Problems, Options) = (name, [.. problems], options ?? Usual);
        if (Problems.IsEmpty)
            throw new InputException($"The suite '{Names.Shorten(name)}' has no problems.");
        if (Problems.GroupBy(problem => (problem.Name, problem.N)).FirstOrDefault(same => same.Count() > 1)?.Key is (string twice, var n))
            throw new InputException($"The suite has two problems named '{Names.Shorten(twice)}' with n = {n}. Give them different names.");
    }

    /// <summary>Its name in results.</summary>
    public string Name { get; }

    /// <summary>Its problems.</summary>
    public ImmutableArray<Problem> Problems { get; }

    /// <summary>The settings that a campaign uses unless told otherwise.</summary>
    public MinimizeOptions Options { get; }

    internal static ImmutableArray<string> BuiltInNames { get; } =
    ["standard", "shifted", "quick", .. Paper.All.Select(paper => paper.Name)];

    /// <summary>
    /// "standard", "shifted", "quick", "han-zhang-wang" or "zhu". For the first three, <paramref name="n"/> replaces the size of the
    /// scalable problems.
    /// </summary>
    /// <exception cref="InputException">There is no such suite.</exception>
    public static Suite Named(string name, int? n = null) =>
        Names.Find("suite", name, BuiltInNames, known => known) switch
        {
            "standard" => new Suite("standard", n is { } size ? AtSizes(size) : AtSizes(1000, 10_000)),
            "shifted" => new Suite("shifted", AtSizes(n ?? 1000).Select(Shift)),
            "quick" => new Suite("quick", AtSizes(n ?? 100), new MinimizeOptions { MaxEvaluations = 20_000 }),
            var paper when n is not null => throw new InputException($"The suite {paper} has its paper's sizes, so it takes no n."),
            var paper => Paper.All.Single(known => known.Name == paper).Suite,
        };

    /// <summary>
    /// Reads one problem a line, as <c>name | formula | start | n</c>. Later parts may be left out; a line with one part is a formula or a
    /// built-in name.
    /// </summary>
    /// <exception cref="InputException">A line is wrong.</exception>
    public static Suite Load(string path, int? n = null)
    {
        using var file = TextFile.Open(path, MaxFileBytes);
        return Read(file, n);
    }

    internal static Suite Read(TextFile file, int? n)
    {
        List<Problem> problems = [];
        while (file.TryReadLine(out var line))
        {
            var parts = WithoutComment(line).Split(['|', '｜'], StringSplitOptions.TrimEntries);
            string? Part(int i) => i < parts.Length && parts[i].Length > 0 ? parts[i] : null;
            if (parts.All(part => part.Length == 0))
                continue;
            try
            {
                if (parts.Length > 4 || Part(0) is not { } name)
                    throw new InputException($"Expected 'name | formula | start | n'. Write an absolute value as abs(...).");
                var size = Part(3) is { } given ? (int)Numbers.ParseWhole(given, "n", 1, Problem.MaxSize) : (int?)null;
                var text = Part(1) ?? name;
                var takesSize = text.Contains('[') || TestProblem.All.Any(known => known.IsScalable && Names.Same(known.Name, text));
                problems.Add(
                    Formula.ParseProblemOrName(text, Part(2), size ?? (takesSize ? n : null), new Parameters()) with
                    {
                        Name = name,
                    }
                );
            }
            catch (InputException e)
            {
                throw file.Error($"{e.Message}");
            }
        }

        return new Suite(Path.GetFileName(file.Name), problems);
    }

    /// <summary>A '#' inside a name, as in "Wood #2 | ...", starts no comment.</summary>
    private static string WithoutComment(ReadOnlySpan<char> line)
    {
        var nameEnd = line.TrimStart() is ['#', ..] ? 0 : Math.Max(0, line.IndexOfAny('|', '｜'));
        return (line[nameEnd..].IndexOf('#') is var comment and >= 0 ? line[..(nameEnd + comment)] : line).ToString();
    }

    private static IEnumerable<Problem> AtSizes(params int[] sizes) =>
        TestProblem.All.SelectMany(problem =>
            sizes.Select(Problem.RequireSize).Select(problem.NearestSize).Distinct().Select(problem.Create)
        );

    /// <summary>From a repeating start, a sum over pairs is only two-dimensional. The shift removes that gift.</summary>
    private static Problem Shift(Problem problem) =>
        problem with
        {
            Start = [.. problem.Start.Select((x, i) => x + 0.1 * (37L * (i + 1) % 101 / 50.0 - 1) * (1 + Math.Abs(x)))],
        };
}
