using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CgFunctional.Pure;
using CgFunctional.Pure.Constraints;

namespace CgFunctional;

/// <summary>A lower and an upper limit for each variable. Either may be infinite, and equal ones fix the variable. Immutable.</summary>
public sealed class Bounds
{
    private Bounds(ImmutableArray<double> lower, ImmutableArray<double> upper) => (Lower, Upper) = (lower, upper);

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

    internal Box Box => new(ImmutableCollectionsMarshal.AsArray(Lower) ?? [], ImmutableCollectionsMarshal.AsArray(Upper) ?? []);
}
