using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Linear;

/// <summary>Sparse rows in single precision, which a preconditioner can afford, since a cycle is bound by memory traffic.</summary>
internal sealed class CompactRows
{
    private readonly int[] starts;
    private readonly Entry[] entries;

    private CompactRows(int[] starts, Entry[] entries)
    {
        this.starts = starts;
        this.entries = entries;
    }

    public long Bytes => 4L * starts.Length + 8L * entries.Length;

    /// <summary>A matrix with its rows and columns multiplied by any scales.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CompactRows Of(SparseRows a, double[]? rowScales, double[]? columnScales)
    {
        var entries = GC.AllocateUninitializedArray<Entry>(a.Starts[^1]);
        for (var i = 0; i < a.Order; i++)
        {
            for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
                entries[k] = new(a.Columns[k], (float)(a.Values[k] * (rowScales?[i] ?? columnScales?[a.Columns[k]] ?? 1)));
        }

        return new CompactRows(a.Starts, entries);
    }

    /// <summary>A block of rows, as its parts left of the diagonal, right of it, and outside the block's own columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (CompactRows Lower, CompactRows Upper, (int Row, int Column, float Value)[] Outer) Split(SparseRows a, int from, int to)
    {
        // By symmetry, each triangle has at most half of the entries; a flawed one may have more.
        var (starts, columns, values) = a;
        var room = (a.Starts[to] - a.Starts[from] - (to - from)) / 2 + 1;
        int[] lowerStarts = new int[to - from + 1];
        int[] upperStarts = new int[to - from + 1];
        Entry[] lower = GC.AllocateUninitializedArray<Entry>(Math.Max(room, 1));
        Entry[] upper = GC.AllocateUninitializedArray<Entry>(lower.Length);
        var outer = new List<(int, int, float)>();
        var l = 0;
        var u = 0;
        for (var i = from; i < to; i++)
        {
            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                if (l == lower.Length || u == upper.Length)
                {
                    Array.Resize(ref lower, lower.Length + lower.Length / 8 + 1);
                    Array.Resize(ref upper, lower.Length);
                }

                var j = columns[k];
                if (j < from || j >= to)
                {
                    outer.Add((i, j, (float)values[k]));
                    continue;
                }

                lower[l] = upper[u] = new(j, (float)values[k]);
                l += j < i ? 1 : 0;
                u += j > i ? 1 : 0;
            }

            lowerStarts[i - from + 1] = l;
            upperStarts[i - from + 1] = u;
        }

        return (new CompactRows(lowerStarts, lower), new CompactRows(upperStarts, upper), [.. outer]);
    }

    /// <summary>
    /// The product of a row with x. A sweep up the rows reads them backwards, since the processor fetches ahead only along a steady stream.
    /// Unchecked: every column lies within the vectors of its level.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int row, ref double x, bool isBackward = false)
    {
        var start = starts[row];
        var end = starts[row + 1];
        var sums = Vector128<double>.Zero;
        ref var first = ref MemoryMarshal.GetArrayDataReference(entries);

        // Widening in a register of two, even for one entry: the scalar instruction waits on its last result.
        for (; end - start >= 2; (start, end) = isBackward ? (start, end - 2) : (start + 2, end))
        {
            ref var entry = ref Unsafe.Add(ref first, (uint)(isBackward ? end - 2 : start));
            var values = Vector128.Shuffle(Vector128.LoadUnsafe(ref Unsafe.As<Entry, float>(ref entry)), Vector128.Create(1, 3, 1, 3));
            sums +=
                Vector128.WidenLower(values)
                * Vector128.Create(Unsafe.Add(ref x, (uint)entry.Column), Unsafe.Add(ref x, (uint)Unsafe.Add(ref entry, 1).Column));
        }

        var sum = sums[0] + sums[1];
        if (start == end)
            return sum;
        ref var last = ref Unsafe.Add(ref first, (uint)start);
        return sum + Vector128.WidenLower(Vector128.CreateScalar(last.Value)).ToScalar() * Unsafe.Add(ref x, (uint)last.Column);
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Entry(int Column, float Value);
}
