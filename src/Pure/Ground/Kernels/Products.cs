using System.Runtime.CompilerServices;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;

namespace CgFunctional;

/// <summary>
/// All that a rule sees of the step just taken. g is the new gradient, g0 the previous one,
/// d the previous direction, y = g − g0, and the step was s = <see cref="Alpha"/>·d.
/// </summary>
public readonly record struct Products
{
    /// <summary>From the sums of a <see cref="ProductsKernel"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Products(in Sums sums, int n, double alpha = 0, double f = 0, double f0 = 0, int k = 0)
    {
        GG = sums[0];
        GG0 = sums[1];
        GD = sums[2];
        GY = sums[3];
        G0G0 = sums[4];
        G0D = sums[5];
        G0Y = sums[6];
        DD = sums[7];
        DY = sums[8];
        YY = sums[9];
        Alpha = alpha;
        F = f;
        F0 = f0;
        K = k;
        N = n;
    }

    /// <summary>g·g.</summary>
    public double GG { get; init; }

    /// <summary>g·g0.</summary>
    public double GG0 { get; init; }

    /// <summary>g·d.</summary>
    public double GD { get; init; }

    /// <summary>g·y.</summary>
    public double GY { get; init; }

    /// <summary>g0·g0.</summary>
    public double G0G0 { get; init; }

    /// <summary>g0·d.</summary>
    public double G0D { get; init; }

    /// <summary>g0·y.</summary>
    public double G0Y { get; init; }

    /// <summary>d·d.</summary>
    public double DD { get; init; }

    /// <summary>d·y.</summary>
    public double DY { get; init; }

    /// <summary>y·y.</summary>
    public double YY { get; init; }

    /// <summary>The step length along d.</summary>
    public double Alpha { get; init; }

    /// <summary>The new value of f.</summary>
    public double F { get; init; }

    /// <summary>The previous value of f.</summary>
    public double F0 { get; init; }

    /// <summary>The number of steps taken, 1 at a rule's first use.</summary>
    public int K { get; init; }

    /// <summary>The number of variables.</summary>
    public int N { get; init; }

    /// <summary>‖g‖/‖g0‖.</summary>
    public double Q => Math.Sqrt(GG) / Math.Sqrt(G0G0);

    /// <summary>The products of three vectors of one length, for trying a rule by hand.</summary>
    public static Products Of(ReadOnlySpan<double> g, ReadOnlySpan<double> g0, ReadOnlySpan<double> d, double alpha = 1)
    {
        Require.That(
            g0.Length == g.Length && d.Length == g.Length,
            $"g, g0 and d have lengths {g.Length}, {g0.Length} and {d.Length}.",
            nameof(d)
        );
        return ProductsKernel.Measure([.. g], [.. g0], [.. d], threads: 1).Products with { Alpha = alpha, K = 1 };
    }
}
