using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab;

/// <summary>A named objective with a start.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Objective">The function.</param>
/// <param name="Start">The starting point.</param>
public sealed record Problem(string Name, Objective Objective, ImmutableArray<double> Start)
{
    /// <summary>The most variables that a test problem or a formula may have.</summary>
    public const int MaxSize = 50_000_000;

    /// <summary>The number of variables.</summary>
    public int N => Start.Length;

    /// <summary>The limits on its variables, or null if it has none. A SIF problem's objective keeps to them by itself.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>The formula behind the objective, so that results of two problems with one name are not mixed.</summary>
    internal string Definition { get; init; } = "";

    /// <summary>The variables' names, where a formula gave them any.</summary>
    internal ImmutableArray<string> Variables { get; init; } = [];

    internal Problems.Application? Application { get; init; }

    internal static int RequireSize(int n) =>
        n is >= 1 and <= MaxSize ? n : throw new InputException($"n must be from 1 to {MaxSize:N0}, but is {n}.");

    /// <summary>Refuses at once a size at which so many vectors cannot fit.</summary>
    internal static void RequireMemory(int n, int vectors)
    {
        double needed = 8.0 * n * vectors;
        double available = needed < 1e7 ? double.PositiveInfinity : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new InputException(
                $"{vectors} vectors of n = {n:N0} need about {needed / 1e9:F1} GB, and the limit here is {available / 1e9:F1} GB. Lower --n or --memory."
            );
        }
    }

    internal static ImmutableArray<double> Repeat(IReadOnlyList<double> pattern, int n) =>
        pattern.Count <= n
            ? [.. Enumerable.Range(0, n).Select(i => pattern[i % pattern.Count])]
            : throw new InputException($"The start has {pattern.Count} values, but there are only {n} variables.");

    internal Problem StartingAt(StartPoint point) =>
        !point.Names.IsEmpty ? throw new InputException($"The start of {Name} is a list of values without names, such as \"-1.2,1\".")
        : point.Values.IsEmpty ? this
        : this with { Start = Repeat(point.Values, N) };
}
