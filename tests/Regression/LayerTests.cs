using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Domain.Dependencies;
using ArchUnitNET.Loader;
using CgFunctional.Pure;

namespace CgFunctional.Tests.Regression;

/// <summary>
/// Folders use each other one way, as docs/architecture.md draws it. Public types share a namespace, so a type's place is read from the
/// source tree. A file named Type.Member.cs lends its folder to the members whose names begin so.
/// </summary>
public partial class LayerTests
{
    /// <summary>
    /// Lowest first. The folders of one layer may use each other, and a folder that is not named is in its parent's layer.
    /// </summary>
    private static readonly string[] LabLayers =
    [
        "Text .",
        "Files",
        "Tables",
        "Matrices",
        "Formulas",
        "Precision",
        "Functions",
        "Lemmas",
        "Problems",
        "Claims",
        "Proofs/Logic",
        "Proofs/Checking",
        "Proofs/Algebra",
        "Proofs/Search",
        "Proofs/Writing",
        "Proofs/Finding Proofs/Smt",
        "Proofs",
        "Applications",
        "Campaigns",
        "Reports",
        "Fits",
        "Discoveries",
        "Studies",
    ];

    private static readonly string[] PureLayers =
    [
        "Ground",
        "Ground/Kernels",
        "Ground/Storage",
        "Ground/Constraints",
        "Ground/Functions",
        "Ground/Derivatives",
        "Linear",
        "Minimizing/LineSearches",
        "Minimizing/Directions",
        "Minimizing/Objectives",
        "Minimizing",
        "Fitting",
        "Roots",
    ];

    private static readonly Lazy<List<Reference>> Lab = new(() => References("Lab", typeof(Claim)));

    [Fact]
    public void The_lab_has_no_upward_reference() => AssertNone(Upward(Lab.Value, LabLayers));

    [Fact]
    public void The_core_has_no_upward_reference() => AssertNone(Upward(References("Pure", typeof(Solver)), PureLayers));

    [Fact]
    public void Swapping_two_layers_is_noticed()
    {
        string[] swapped = [.. LabLayers];
        swapped.AsSpan(Array.IndexOf(swapped, "Proofs/Writing"), 2).Reverse();
        Assert.NotEmpty(Upward(Lab.Value, swapped));
    }

    [Fact]
    public void The_core_and_the_facade_have_a_folder_for_each_job()
    {
        string[] jobs = ["Fitting", "Linear", "Minimizing", "Roots"];
        Assert.Equal(jobs, Folders("Pure").Except(["Ground"]));
        Assert.Equal(jobs, Folders("Facade").Except(["Checkpoints", "Files"]));
    }

    [Fact]
    public void The_checker_trusts_only_formulas_exact_arithmetic_and_the_replay_of_examples()
    {
        string[] trusted = ["Proofs/Checking", "Proofs/Logic"];
        string[] allowed = [.. trusted, "Text", "Files", "Formulas", "Precision", "Functions", "Claims"];
        var used = Lab.Value.FindAll(reference => trusted.Contains(reference.From));
        Assert.NotEmpty(used);
        AssertNone(
            used.Where(reference =>
                !allowed.Contains(reference.To) && reference.To is not ("Claims/Counterexamples" or "Formulas/Printing")
            )
        );
    }

    private static void AssertNone(IEnumerable<Reference> references) =>
        Assert.True(!references.Any(), string.Join('\n', references.Distinct()));

    private static IEnumerable<string> Folders(string project) =>
        new DirectoryInfo(Path.Combine(Paths.Root, "src", project))
            .GetDirectories()
            .Select(folder => folder.Name)
            .Except(["bin", "obj"])
            .Order();

    private static IEnumerable<Reference> Upward(List<Reference> references, string[] layers) =>
        references.Where(reference => LayerOf(reference.To, layers) > LayerOf(reference.From, layers));

    private static int LayerOf(string folder, string[] layers)
    {
        var index = Array.FindIndex(layers, layer => layer.Split(' ').Contains(folder));
        if (index >= 0)
            return index;
        Assert.True(folder.Contains('/', StringComparison.Ordinal), $"The folder {folder} has no layer.");
        return LayerOf(folder[..folder.LastIndexOf('/')], layers);
    }

    private static List<Reference> References(string project, System.Type sample)
    {
        var root = Path.Combine(Paths.Root, "src", project);
        var declared = (
            from file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(root, Path.GetDirectoryName(file) ?? "").Replace('\\', '/')
            where !folder.StartsWith("obj", StringComparison.Ordinal)
            let text = File.ReadAllText(file)
            from match in Declaration().Matches(text)
            select (
                Type: $"{Namespace().Match(text).Groups[1]}.{match.Groups[1]}",
                Member: Path.GetFileNameWithoutExtension(file).Split('.').ElementAtOrDefault(1) ?? "",
                Folder: folder
            )
        ).ToLookup(each => each.Type);
        string? Place(IType type, IMember? member) =>
            declared[type.FullName.Split('+', '`', '/')[0]]
                .Where(each => (member?.Name ?? "").StartsWith(each.Member, StringComparison.Ordinal))
                .OrderByDescending(each => each.Member.Length)
                .Select(each => each.Folder)
                .FirstOrDefault();
        return
        [
            .. from type in new ArchLoader().LoadAssembly(sample.Assembly).Build().Types
            from use in type.Dependencies
            let source = Place(type, (use as IMemberTypeDependency)?.OriginMember)
            from target in use.TargetGenericArguments.Select(argument => argument.Type).Prepend(use.Target)
            let goal = Place(target, target == use.Target ? (use as IMemberMemberDependency)?.TargetMember : null)
            where target is not GenericParameter && source is not null && goal is not null
            select new Reference(source, goal, $"{type.Name} uses {target.Name}"),
        ];
    }

    [GeneratedRegex(@"^(?:public|internal)[a-z ]* (?:class|struct|record|enum|interface|delegate \S+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace (\S+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    private sealed record Reference(string From, string To, string What);
}
