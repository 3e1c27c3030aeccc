using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// The eight partial results of a reduction. On every processor, lane k takes entries k, k + 8, k + 16, ... in that order;
/// a register narrower than eight sweeps the block once for each group of lanes. The lanes are added in a fixed tree, and then the tail.
/// </summary>
[InlineArray(Count)]
internal struct Lanes
{
    public const int Count = 8;

    /// <summary>Far enough ahead to hide the latency of main memory.</summary>
    private const int PrefetchDistance = 256;

    private double first;

    public readonly double Total
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (this[0] + this[4] + (this[2] + this[6])) + (this[1] + this[5] + (this[3] + this[7]));
    }

    /// <summary>Of magnitudes, which order like their bits.</summary>
    public readonly double Largest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var bits = 0L;
            foreach (var lane in MemoryMarshal.Cast<double, long>(this))
                bits = Math.Max(bits, lane);
            return BitConverter.Int64BitsToDouble(bits);
        }
    }

    public static int InUse(int whole) => whole > 0 ? Count : 0;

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
