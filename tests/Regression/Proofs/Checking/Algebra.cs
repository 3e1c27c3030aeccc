using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Tests.Regression.Proofs.Checking;

internal static class Algebra
{
    /// <summary>A theorem that says nothing, in the symbols a, b and c. Tests give it what they need.</summary>
    public static Theorem Blank { get; } =
        new("custom", StepKind.Any, FunctionClass.Smooth, ImmutableSortedDictionary<string, double>.Empty, ["a", "b", "c"], [], "0 < 1");

    /// <summary>The formulas of a list with semicolons between them.</summary>
    public static ImmutableArray<string> Each(string list) =>
        [.. list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)];
}
