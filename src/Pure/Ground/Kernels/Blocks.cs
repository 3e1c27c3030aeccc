using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Ground;

/// <summary>Work on one block of its vectors, which adds its reductions to the sums.</summary>
internal interface IBlockKernel
{
    void Run<T>(int start, int length, ref Sums sums)
        where T : struct, IRegister<T>;
}

/// <summary>The reductions of one pass: up to ten sums, and a maximum.</summary>
[InlineArray(Largest + 1)]
internal struct Sums
{
    public const int Largest = 10;

    private double first;
}

/// <summary>
/// Runs a kernel over fixed blocks, grouped in fixed chunks, and adds their sums in index order.
/// The order of additions depends on the length alone, so threads cannot change a bit.
/// </summary>
internal static class Blocks
{
    /// <summary>Small enough that a kernel's second sweep over a block finds it in cache.</summary>
    public const int Size = 1024;

    public const int ChunkSize = 32 * Size;

    /// <summary>Below this length, waking a thread costs more than it saves.</summary>
    public const int ThreadedFrom = 4 * ChunkSize;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sums Run<TKernel>(in TKernel kernel, int length, int threads)
        where TKernel : struct, IBlockKernel
    {
        if (length > Size)
            return RunChunks(kernel, length, threads);
        Sums sums = default;
        RunBlock(kernel, 0, length, ref sums);
        return sums;
    }

    private static Sums RunChunks<TKernel>(in TKernel kernel, int length, int threads)
        where TKernel : struct, IBlockKernel
    {
        if (length <= ChunkSize)
            return RunChunk(kernel, 0, length);
        var chunks = (length - 1) / ChunkSize + 1;
        var threaded = threads > 1 && length >= ThreadedFrom ? RunThreaded(kernel, chunks, length, threads) : null;
        Sums total = default;
        for (var chunk = 0; chunk < chunks; chunk++)
        {
            var part = threaded?[chunk] ?? RunChunk(kernel, chunk, length);
            for (var i = 0; i < Sums.Largest; i++)
                total[i] += part[i];
            total[Sums.Largest] = Math.Max(total[Sums.Largest], part[Sums.Largest]);
        }

        return total;
    }

    private static Sums[] RunThreaded<TKernel>(TKernel kernel, int chunks, int length, int threads)
        where TKernel : struct, IBlockKernel
    {
        var parts = new Sums[chunks];
        var shares = Math.Min(threads, chunks);
        Parallel.For(0, shares, share =>
        {
            var end = (int)((long)chunks * (share + 1) / shares);
            for (var chunk = (int)((long)chunks * share / shares); chunk < end; chunk++)
                parts[chunk] = RunChunk(kernel, chunk, length);
        });
        return parts;
    }

    private static Sums RunChunk<TKernel>(TKernel kernel, int chunk, int length)
        where TKernel : struct, IBlockKernel
    {
        Sums sums = default;
        var first = chunk * ChunkSize;
        var count = Math.Min(ChunkSize, length - first);
        for (var done = 0; done < count; done += Size)
            RunBlock(kernel, first + done, Math.Min(Size, count - done), ref sums);
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RunBlock<TKernel>(TKernel kernel, int start, int length, ref Sums sums)
        where TKernel : struct, IBlockKernel
    {
        if (Vector512.IsHardwareAccelerated)
            kernel.Run<Wide>(start, length, ref sums);
        else
            kernel.Run<Native>(start, length, ref sums);
    }
}
