using CgFunctional.Lab.Functions;
using CgFunctional.Pure;
using FsCheck;
using FsCheck.Fluent;

namespace CgFunctional.Lab;

/// <summary>
/// FsCheck generators of a rule's parameters. They go near the limits, where lemmas are tight, and shrink to round numbers.
/// </summary>
public static class RandomConstants
{
    /// <summary>The least distance from a limit, as a part of the range.</summary>
    private const double Nearest = 1e-3;

    private static readonly double[] Plainest = [1, 2, 3, 4, 5, 10, 0.1, 0.5, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 0.01, 0.001, 0.0001];

    /// <summary>Numbers above a limit, by a thousandth to ten times its size, or of 1 if that is more.</summary>
    public static Arbitrary<double> Above(double limit)
    {
        var size = Math.Max(1, Math.Abs(limit));
        Require.That(double.IsFinite(limit + 10 * size), $"The limit must be finite, but is {limit}.", nameof(limit));
        return Arb.From(Shares.Select(share => limit + size * Nearest * PortableMath.Pow(10 / Nearest, share)), value =>
            Simpler(value).Where(simpler => simpler > limit)
        );
    }

    /// <summary>Numbers strictly between two limits.</summary>
    public static Arbitrary<double> Between(double least, double most)
    {
        var width = most - least;
        Require.That(
            least + Nearest * width > least && most - Nearest * width < most && double.IsFinite(width),
            $"There is no room between {least} and {most}.",
            nameof(least)
        );
        var inside = Shares.Select(share => Nearest + (1 - 2 * Nearest) * share);
        var nearEnd = Shares.Select(share => PortableMath.Pow(Nearest, 0.5 + share / 2));
        return Arb.From(
            Gen.Frequency((4, inside), (1, nearEnd), (1, nearEnd.Select(gap => 1 - gap))).Select(share => least + width * share),
            value => Simpler(value).Where(simpler => simpler > least && simpler < most)
        );
    }

    /// <summary>Numbers that are plainer, or else briefer. Every chain of them ends.</summary>
    internal static IEnumerable<double> Simpler(double value) =>
        Plainest.Contains(value) ? Plainest.TakeWhile(plain => plain != value) : Plainest.Concat(FunctionShrinker.Rounder(value));

    /// <summary>Evenly from 0 to 1.</summary>
    private static Gen<double> Shares => Gen.Choose(0, 1_000_000).Select(millionths => millionths / 1e6);
}
