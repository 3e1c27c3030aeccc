namespace CgFunctional.Pure.Minimizing;

/// <summary>How much a run remembers.</summary>
/// <param name="Least">The pairs that it always keeps, once it has them.</param>
/// <param name="Pairs">The most that <see cref="MemoryGrowth"/> may give it; 0 for plain conjugate gradients.</param>
/// <param name="IsPacked">They are kept in single precision.</param>
internal readonly record struct MemorySize(int Least, int Pairs, bool IsPacked)
{
    /// <summary>Two pairs for each variable describe any Hessian well, and older ones only cost time.</summary>
    private const int PairsPerVariable = 2;

    /// <summary>
    /// The most of pairs·n². It lets a run keep 500 pairs at n = 1,000, which fill 8 MB: about one core's share of the cache.
    /// </summary>
    private const double Budget = 5e8;

    /// <summary>
    /// The caller's number of pairs, or else one that fits n. Pairs save evaluations as a share of n and cost time in proportion to n, so
    /// beyond a small size their number falls with n². Where it reaches the least, they are packed.
    /// </summary>
    public static MemorySize For(Method method, int n)
    {
        var affordable = Math.Min(Budget / n / n, Method.MaxMemory);
        return method.FitsMemory
            ? new(
                PackedMemory.Capacity,
                (int)Math.Max(Math.Min((double)PairsPerVariable * n, affordable), PackedMemory.Capacity),
                affordable < PackedMemory.Capacity && method.Preconditioner is null
            )
            : new(method.Memory, method.Memory, false);
    }

    /// <summary>The vectors that the pairs take.</summary>
    public int Vectors => IsPacked ? Pairs : 2 * Pairs;
}
