using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>The ten sums of a <see cref="ProductsKernel"/>, and the largest entry of g.</summary>
internal struct ProductTally<T>
    where T : struct, IRegister<T>
{
    private T gg;
    private T gg0;
    private T gd;
    private T gy;
    private T g0g0;
    private T g0d;
    private T g0y;
    private T dd;
    private T dy;
    private T yy;
    private T largest;

    // y is formed entry by entry: expanding y·y from the other products would cancel.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T g, T g0, T d)
    {
        var y = g - g0;
        gg += g * g;
        gg0 += g * g0;
        gd += g * d;
        gy += g * y;
        g0g0 += g0 * g0;
        g0d += g0 * d;
        g0y += g0 * y;
        dd += d * d;
        dy += d * y;
        yy += y * y;
        largest = T.Larger(largest, g);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in ProductTally<T> other)
    {
        gg += other.gg;
        gg0 += other.gg0;
        gd += other.gd;
        gy += other.gy;
        g0g0 += other.g0g0;
        g0d += other.g0d;
        g0y += other.g0y;
        dd += other.dd;
        dy += other.dy;
        yy += other.yy;
        largest = T.Larger(largest, other.largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ProductTally<Scalar> AddedTo(in Sums sums) =>
        new()
        {
            gg = new(sums[0] + T.Sum(gg)),
            gg0 = new(sums[1] + T.Sum(gg0)),
            gd = new(sums[2] + T.Sum(gd)),
            gy = new(sums[3] + T.Sum(gy)),
            g0g0 = new(sums[4] + T.Sum(g0g0)),
            g0d = new(sums[5] + T.Sum(g0d)),
            g0y = new(sums[6] + T.Sum(g0y)),
            dd = new(sums[7] + T.Sum(dd)),
            dy = new(sums[8] + T.Sum(dy)),
            yy = new(sums[9] + T.Sum(yy)),
            largest = Scalar.Larger(new(sums[Sums.Largest]), new(T.Largest(largest))),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void WriteTo(ref Sums sums)
    {
        sums[0] = T.Sum(gg);
        sums[1] = T.Sum(gg0);
        sums[2] = T.Sum(gd);
        sums[3] = T.Sum(gy);
        sums[4] = T.Sum(g0g0);
        sums[5] = T.Sum(g0d);
        sums[6] = T.Sum(g0y);
        sums[7] = T.Sum(dd);
        sums[8] = T.Sum(dy);
        sums[9] = T.Sum(yy);
        sums[Sums.Largest] = T.Largest(largest);
    }
}

/// <summary>The tallies of one sweep after another, added in the tree of a <see cref="LaneSum{T}"/>.</summary>
internal struct LaneTally<T>
    where T : struct, IRegister<T>
{
    private ProductTally<T> low;
    private ProductTally<T> high;

    /// <summary>Takes in the sweep that began at this lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in ProductTally<T> part, int lane)
    {
        if (LaneSum<T>.IsHigh(lane))
            high.Add(part);
        else
            low.Add(part);
    }

    /// <summary>Call it once, after the last sweep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ProductTally<Scalar> AddedTo(in Sums sums)
    {
        if (T.Width == 2)
            low.Add(high);
        return low.AddedTo(sums);
    }
}
