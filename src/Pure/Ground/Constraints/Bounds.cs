using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;

namespace CgFunctional;

/// <summary>A lower and an upper limit for each variable. Either may be infinite, and equal ones fix the variable. Immutable.</summary>
public sealed class Bounds
{
    private Bounds(ImmutableArray<double> lower, ImmutableArray<double> upper)
    {
        Lower = lower;
        Upper = upper;
    }

    /// <summary>The least value of each variable.</summary>
    public ImmutableArray<double> Lower { get; }

    /// <summary>The greatest value of each variable.</summary>
    public ImmutableArray<double> Upper { get; }

    /// <summary>Copies of the limits.</summary>
    /// <exception cref="ArgumentException">The lengths differ, or a variable has no finite value between its limits.</exception>
    public static Bounds From(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Require.That(lower.Length == upper.Length, $"There are {lower.Length} lower bounds and {upper.Length} upper ones.", nameof(upper));
        for (var i = 0; i < lower.Length; i++)
        {
            if (!(lower[i] <= upper[i] && lower[i] < double.PositiveInfinity && upper[i] > double.NegativeInfinity))
            {
                Require.That(
                    false,
                    $"Variable {i} (counting from 0) has no value between its bounds {lower[i]} and {upper[i]}.",
                    nameof(lower)
                );
            }
        }

        return new Bounds([.. lower], [.. upper]);
    }

    /// <inheritdoc cref="From(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    [OverloadResolutionPriority(-1)]
    public static Bounds From(double[] lower, double[] upper) => From(lower.AsSpan(), upper.AsSpan());

    /// <summary>
    /// The same limits for every variable, however many. <see cref="Lower"/> and <see cref="Upper"/> then have one entry.
    /// </summary>
    public static Bounds Between(double lower, double upper) => new(From([lower], [upper]).Lower, [upper]) { IsUniform = true };

    /// <summary>The same lower limit for every variable: <c>AtLeast(0)</c> keeps all from being negative.</summary>
    public static Bounds AtLeast(double lower) => Between(lower, double.PositiveInfinity);

    /// <summary>A lower limit for each variable.</summary>
    public static Bounds AtLeast(ReadOnlySpan<double> lower) => From(lower, Filled(double.PositiveInfinity, lower.Length));

    /// <summary>The same upper limit for every variable.</summary>
    public static Bounds AtMost(double upper) => Between(double.NegativeInfinity, upper);

    /// <summary>An upper limit for each variable.</summary>
    public static Bounds AtMost(ReadOnlySpan<double> upper) => From(Filled(double.NegativeInfinity, upper.Length), upper);

    internal bool IsUniform { get; private init; }

    /// <summary>With an entry for each of so many variables.</summary>
    internal Bounds For(int length) => IsUniform ? From(Filled(Lower[0], length), Filled(Upper[0], length)) : this;

    private static double[] Filled(double value, int length) => [.. Enumerable.Repeat(value, length)];

    internal Box Box => new(ImmutableCollectionsMarshal.AsArray(Lower) ?? [], ImmutableCollectionsMarshal.AsArray(Upper) ?? []);
}
