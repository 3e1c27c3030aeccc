using System.Reflection;
using System.Text.RegularExpressions;
using CgFunctional.Pure;

namespace CgFunctional.Tests.Regression;

/// <summary>The manual's statements about the code stay true.</summary>
public partial class ManualTests
{
    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Path.Combine(Paths.Root, "docs"), "*.md").Append(Path.Combine(Paths.Root, "README.md"));

    [Fact]
    public void Every_block_of_CSharp_stands_in_code_that_is_built()
    {
        static string Lines(string code) =>
            string.Join(
                '\n',
                code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .Where(line => !UsingDirective().IsMatch(line))
            );
        var sources = new[] { "samples", "src/Pure", "src/Lab/Claims", "tests/Properties" }
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Paths.Root, folder), "*.cs", SearchOption.AllDirectories))
            .Select(file => Lines(File.ReadAllText(file)))
            .ToList();
        var blocks = Pages
            .SelectMany(page => CodeBlock().Matches(File.ReadAllText(page)))
            .Select(match => Lines(match.Groups[1].Value))
            .ToList();
        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(sources, source => source.Contains(block, StringComparison.Ordinal)));
    }

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(
            Pages.SelectMany(page =>
                Link()
                    .Matches(File.ReadAllText(page))
                    .Select(match => Path.Combine(Path.GetDirectoryName(page) ?? "", match.Groups[1].Value))
            ),
            target => Assert.True(Path.Exists(target), target)
        );

    [Fact]
    public void Every_rule_and_claim_is_listed_with_its_formula()
    {
        var manual = string.Concat(Pages.Select(File.ReadAllText));
        Assert.All(Rules.All, rule => Assert.Contains($"| `{rule.Name}` | `{rule.Formula}`", manual, StringComparison.Ordinal));
        Assert.All(Claim.BuiltIn, claim => Assert.Contains($"| `{claim.Id}` |", manual, StringComparison.Ordinal));
    }

    /// <summary>The banned-API analyzer covers what the core calls; this covers what it declares.</summary>
    [Fact]
    public void The_core_has_no_mutable_static_and_catches_nothing()
    {
        const BindingFlags Everything =
            BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        var types = typeof(Solver)
            .Assembly.GetTypes()
            .Where(type => type.FullName?.Contains('<', StringComparison.Ordinal) == false)
            .ToList();
        Assert.DoesNotContain(types.SelectMany(type => type.GetFields(Everything)), field =>
            field.IsStatic && !field.IsLiteral && (!field.IsInitOnly || field.FieldType.IsArray)
        );
        Assert.DoesNotContain(types.SelectMany(type => type.GetMethods(Everything)), method =>
            method.GetMethodBody()?.ExceptionHandlingClauses.Any(clause => clause.Flags != ExceptionHandlingClauseOptions.Finally) == true
        );
    }

    [GeneratedRegex(@"^using [\w.]+;$")]
    private static partial Regex UsingDirective();

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\(([^)#:]+)[^)]*\)")]
    private static partial Regex Link();
}
