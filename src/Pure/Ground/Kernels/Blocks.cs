using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    /// <summary>Raises the maximum to a magnitude.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raise(double magnitude) => this[Largest] = Scalar.Larger(new(this[Largest]), new(magnitude)).Value;
}

/// <summary>The first two sums of a pass, and its maximum.</summary>
internal readonly record struct Totals(double First, double Second, double Largest);

/// <summary>
/// Runs a kernel over fixed blocks, grouped in fixed chunks, and adds their sums in index order.
/// The order of additions depends on the length alone, so threads cannot change a bit.
/// </summary>
internal static class Blocks
{
    /// <summary>
    /// For a method that only runs a kernel. The kernel is compiled into it, so a short vector costs one call, and its caller's frame stays small.
    /// </summary>
    public const MethodImplOptions Leaf = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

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

    /// <summary>The same without a copy of the sums, which would show in the time of a short vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(in TKernel kernel, int length, int threads, out Sums sums)
        where TKernel : struct, IBlockKernel
    {
        if (length > Size)
        {
            sums = RunChunks(kernel, length, threads);
            return;
        }

        sums = default;
        RunBlock(kernel, 0, length, ref sums);
    }

    /// <summary>The same for a kernel with few results, which then stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Totals Reduce<TKernel>(in TKernel kernel, int length, int threads)
        where TKernel : struct, IBlockKernel
    {
        if (length > Size)
        {
            var total = RunChunks(kernel, length, threads);
            return new Totals(total[0], total[1], total[Sums.Largest]);
        }

        Sums sums = default;
        RunBlock(kernel, 0, length, ref sums);
        return new Totals(sums[0], sums[1], sums[Sums.Largest]);
    }

    /// <summary>A block of a vector. This is <c>AsSpan</c> without its branch for null, which shows in the time of a short vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Block(this double[] vector, int start, int length) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(vector), vector.Length).Slice(start, length);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Sums RunChunks<TKernel>(TKernel kernel, int length, int threads)
        where TKernel : struct, IBlockKernel
    {
        if (length <= ChunkSize)
            return RunChunk(kernel, 0, length);
        Sums total = default;
        var chunks = (length - 1) / ChunkSize + 1;
        var threaded = threads > 1 && length >= ThreadedFrom ? RunThreaded(kernel, chunks, length, threads) : null;
        for (var chunk = 0; chunk < chunks; chunk++)
        {
            var part = threaded?[chunk] ?? RunChunk(kernel, chunk, length);
            for (var i = 0; i < Sums.Largest; i++)
                total[i] += part[i];
            total.Raise(part[Sums.Largest]);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Sums RunChunk<TKernel>(in TKernel kernel, int chunk, int length)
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
    private static void RunBlock<TKernel>(in TKernel kernel, int start, int length, ref Sums sums)
        where TKernel : struct, IBlockKernel
    {
        // Kernels are read-only, which the compiler cannot know of a type parameter.
        if (Vector512.IsHardwareAccelerated)
            Unsafe.AsRef(in kernel).Run<Wide>(start, length, ref sums);
        else
            Unsafe.AsRef(in kernel).Run<Native>(start, length, ref sums);
    }
}
