using System.Collections.Immutable;
using CgFunctional.Lab;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Cli.Arguments;

/// <summary>Options that give a value to each variable, by name or as a pattern to repeat.</summary>
internal static class PerVariable
{
    /// <summary>The bounds given, over any that the problem has.</summary>
    public static Bounds? Bounds(Problem problem, string? lower, string? upper) =>
        Bounds(problem.N, problem.Variables, problem.Bounds, lower, upper);

    public static Bounds? Bounds(int n, ImmutableArray<string> variables, Bounds? own, string? lower, string? upper)
    {
        if (lower is null && upper is null)
            return null;
        var least = Values(n, variables, lower, "--lower", i => own?.Lower[i] ?? double.NegativeInfinity);
        var most = Values(n, variables, upper, "--upper", i => own?.Upper[i] ?? double.PositiveInfinity);
        var bad = Enumerable.Range(0, n).FirstOrDefault(i => least[i] > most[i] || (least[i] == most[i] && double.IsInfinity(most[i])), -1);
        return bad < 0
            ? CgFunctional.Bounds.From(least, most)
            : throw new InputException(
                $"{(variables.IsDefaultOrEmpty ? $"x[{bad + 1}]" : variables[bad])} has no value between its bounds {Numbers.Write(least[bad])} and {Numbers.Write(most[bad])}."
            );
    }

    public static double[] Sizes(Problem problem, string text) =>
        Values(problem.N, problem.Variables, text, "--sizes", i => problem.Start[i] == 0 ? 1 : Math.Abs(problem.Start[i])) is var sizes
        && sizes.All(size => size > 0 && double.IsFinite(size))
            ? sizes
            : throw new InputException($"--sizes must all be positive and finite.");

    public static double[] Values(int n, ImmutableArray<string> variables, string? text, string option, Func<int, double> usual)
    {
        var (names, given) = StartPoint.Parse(text, option, Number);
        if (given.Length > n)
            throw new InputException($"{option} has {given.Length} values, but there are only {n} variables.");
        double[] values = [.. Enumerable.Range(0, n).Select(i => names.IsEmpty && !given.IsEmpty ? given[i % given.Length] : usual(i))];
        foreach (var (name, value) in names.Zip(given))
        {
            values[variables.IndexOf(name) is var index and >= 0 ? index : throw Names.Unknown($"{option} variable", name, variables)] =
                value;
        }

        return values;
    }

    private static double Number(string text, string option) =>
        text.TrimStart('+', '-').ToUpperInvariant() is "INF" or "INFINITY" or "∞"
            ? text.StartsWith('-')
                ? double.NegativeInfinity
                : double.PositiveInfinity
            : Numbers.Parse(text, option);
}
