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
    /// <summary>Lowest first. The folders of one layer may use each other.</summary>
    private static readonly string[] LabLayers =
    [
        "Text .",
        "Files",
        "Formulas",
        "Precision",
        "Functions",
        "Lemmas",
        "Problems",
        "Claims",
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
        ".",
        "Kernels",
        "Elementary",
        "Differentiation",
        "Storage",
        "Constraints",
        "LineSearches",
        "Directions",
        "Objectives",
        "Linear",
        "Iteration QuasiNewton Interpolation Noise Inspection",
        "Fitting",
        "Roots",
    ];

    private static readonly Lazy<List<Reference>> Lab = new(() => References("Lab", typeof(Claim)));

    [Fact]
    public void The_lab_has_no_upward_reference() => AssertNone(Upward(Lab.Value, LabLayers));

    [Fact]
    public void The_core_has_no_upward_reference() => AssertNone(Upward(References("Pure", typeof(Solver)), PureLayers));

    [Fact]
    public void Swapping_two_layers_is_noticed() =>
        Assert.NotEmpty(
            Upward(
                Lab.Value,
                [
                    .. LabLayers.Select(name =>
                        name == "Claims" ? "Proofs"
                        : name == "Proofs" ? "Claims"
                        : name
                    ),
                ]
            )
        );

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

    private static IEnumerable<Reference> Upward(List<Reference> references, string[] layers)
    {
        int Layer(string folder) =>
            Array.FindIndex(layers, layer => layer.Split(' ').Contains(folder.Split('/')[0])) is var index and >= 0
                ? index
                : throw new InvalidOperationException($"The folder {folder} has no layer.");
        return references.Where(reference => Layer(reference.To) > Layer(reference.From));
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
