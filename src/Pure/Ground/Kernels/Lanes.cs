using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// A reduction has eight partial results. On every processor, lane k takes entries k, k + 8, k + 16, ... in that order;
/// a register narrower than eight sweeps the block once for each group of lanes. The lanes are added in a fixed tree, and then the tail.
/// </summary>
internal static class Lanes
{
    public const int Count = 8;

    /// <summary>Far enough ahead to hide the latency of main memory.</summary>
    private const int PrefetchDistance = 256;

    /// <summary>The part of a length that fills the lanes.</summary>
    public static int Whole(int length) => length & -Count;

    /// <summary>Asks for memory that a sweep will soon reach. It reads nothing, so an address past the end does no harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(ReadOnlySpan<double> values, int i)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0((double*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(values)) + i + PrefetchDistance);
    }

    /// <summary>For a pass that sweeps many vectors in turn, and comes back to this one a block later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void PrefetchNextBlock<T>(ReadOnlySpan<T> values, int i)
        where T : unmanaged
    {
        if (Sse.IsSupported)
            Sse.Prefetch1((T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(values)) + i + Blocks.Size);
    }
}

/// <summary>
/// The sum of the <see cref="Lanes"/>, taken in from one sweep after another without leaving the registers. At every width the tree is
/// ((0 + 4) + (2 + 6)) + ((1 + 5) + (3 + 7)).
/// </summary>
internal struct LaneSum<T>
    where T : struct, IRegister<T>
{
    private T low;

    /// <summary>Lanes 2, 3, 6 and 7, where a register holds only two.</summary>
    private T high;

    public readonly double Total
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Sum(T.Width == 2 ? low + high : low);
    }

    public static bool IsHigh(int lane) => T.Width == 2 && (lane & 2) != 0;

    /// <summary>Takes in the sweep that began at this lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T part, int lane)
    {
        if (IsHigh(lane))
            high += part;
        else
            low = T.Width == Lanes.Count ? part : low + part;
    }
}
