using System.Collections.Immutable;
using CgFunctional.Lab.Applications;
using CgFunctional.Lab.Campaigns;
using CgFunctional.Lab.Problems.Papers;

namespace CgFunctional.Lab;

/// <summary>Problems to compare rules on, with the stop rule and budgets that go with them. Immutable.</summary>
public sealed class Suite
{
    private static readonly MinimizeOptions Usual = new() { MaxEvaluations = 200_000 };

    /// <summary>Your own problems. No two may share both a name and a size.</summary>
    public Suite(string name, IEnumerable<Problem> problems, MinimizeOptions? options = null)
    {
        Name = name;
        Problems = [.. problems];
        Options = options ?? Usual;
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

    internal bool HasEquations => Problems.Any(problem => problem.Application is Lab.Problems.Equations);

    internal static ImmutableArray<string> BuiltInNames { get; } =
    ["standard", "shifted", "quick", "monotone", "signals", .. Paper.All.Select(paper => paper.Name)];

    /// <summary>
    /// "standard", "shifted", "quick", "monotone", "signals", "han-zhang-wang" or "zhu". For the first five, <paramref
    /// name="n"/> replaces the size of the
    /// scalable problems.
    /// </summary>
    /// <exception cref="InputException">There is no such suite.</exception>
    public static Suite Named(string name, int? n = null) =>
        Names.Find("suite", name, BuiltInNames, known => known) switch
        {
            "standard" => new Suite("standard", n is { } size ? AtSizes(size) : AtSizes(1000, 10_000)),
            "shifted" => new Suite("shifted", AtSizes(n ?? 1000).Select(Shift)),
            "quick" => new Suite("quick", AtSizes(n ?? 100), new MinimizeOptions { MaxEvaluations = 20_000 }),
            "monotone" => new Suite(
                "monotone",
                (n is { } only ? [only] : (int[])[1000, 10_000]).SelectMany(MonotoneProblems.AtSize),
                ForEquations(1e-6)
            ),
            "signals" => new Suite(
                "signals",
                Enumerable.Range(1, 5).Select(seed => SparseSignals.Create(n ?? SparseSignals.UsualLength, seed)),
                ForEquations(1e-4)
            ),
            var paper when n is not null => throw new InputException($"The suite {paper} has its paper's sizes, so it takes no n."),
            var paper => Of(Paper.All.Single(known => known.Name == paper)),
        };

    /// <summary>
    /// Reads a SIF file, a folder of them, or a list with one problem a line, as <c>name | formula | start | n</c>. Later parts may be left
    /// out; a line with one part is a formula, a built-in name, or a SIF file and its parameters.
    /// </summary>
    /// <exception cref="InputException">A line or a card is wrong.</exception>
    public static Suite Load(string path, int? n = null) => new SuiteReader(_ => n).Load([path]);

    /// <summary>
    /// A PNG, JPEG, BMP, TIFF, PGM or PPM of up to 4,194,304 pixels, to be restored from seeded salt-and-pepper noise at each rate.
    /// </summary>
    /// <exception cref="InputException">The file is not such a picture, or a rate is not between 0 and 1.</exception>
    public static Suite FromImage(string path, params double[] noise)
    {
        if (noise is null or [] || noise.Any(rate => rate is not (> 0 and < 1)))
            throw new InputException($"A rate of noise lies between 0 and 1, such as 0.3 for three pixels in ten.");
        var picture = Files.PictureFile.Read(path);
        var name = Path.GetFileName(path);
        return new Suite(
            name,
            noise.Distinct().Select(rate => ImpulseNoise.Create(name, picture, rate)),
            new MinimizeOptions { MaxEvaluations = 2000 }
        );
    }

    private static MinimizeOptions ForEquations(double tolerance) =>
        new()
        {
            GradientTolerance = tolerance,
            Norm = Norm.Euclidean,
            MaxEvaluations = 10_000,
        };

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

    private static Suite Of(Paper paper) =>
        new(paper.Name, [.. paper.Table.Value.Select(run => run.Problem).DistinctBy(problem => (problem.Name, problem.N))], paper.Options);
}
