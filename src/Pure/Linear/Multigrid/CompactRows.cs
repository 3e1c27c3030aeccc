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

    /// <summary>A block of rows, as its part left of the diagonal, and its part outside the block's own columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (CompactRows Lower, (int Row, int Column, float Value)[] Outer) Split(SparseRows a, int from, int to)
    {
        // By symmetry, the triangle has at most half of the entries; a flawed one may have more.
        var (starts, columns, values) = a;
        var lowerStarts = new int[to - from + 1];
        var lower = GC.AllocateUninitializedArray<Entry>(Math.Max((starts[to] - starts[from] - (to - from)) / 2 + 1, 1));
        var outer = new List<(int, int, float)>();
        var count = 0;
        for (var i = from; i < to; i++)
        {
            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                var j = columns[k];
                if (j < from || j >= to)
                {
                    outer.Add((i, j, (float)values[k]));
                    continue;
                }

                if (count == lower.Length)
                    Array.Resize(ref lower, count + count / 8 + 1);
                lower[count] = new(j, (float)values[k]);
                count += j < i ? 1 : 0;
            }

            lowerStarts[i - from + 1] = count;
        }

        return (new CompactRows(lowerStarts, lower), [.. outer]);
    }

    /// <summary>The product of a row with x. Unchecked: every column lies within the vectors of its level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int row, ref double x)
    {
        var entries = Row(row);
        var sums = Vector128<double>.Zero;
        var k = 0;
        for (; k + 1 < entries.Length; k += 2)
        {
            ref var entry = ref Unsafe.Add(ref MemoryMarshal.GetReference(entries), (uint)k);
            var values = Vector128.Shuffle(Vector128.LoadUnsafe(ref Unsafe.As<Entry, float>(ref entry)), Vector128.Create(1, 3, 1, 3));
            var others = Vector128.Create(Unsafe.Add(ref x, (uint)entry.Column), Unsafe.Add(ref x, (uint)Unsafe.Add(ref entry, 1).Column));
            sums += Vector128.WidenLower(values) * others;
        }

        var sum = sums[0] + sums[1];
        return k == entries.Length ? sum : sum + entries[k].Wide * Unsafe.Add(ref x, (uint)entries[k].Column);
    }

    /// <summary>Takes a multiple of a row from y, which is a product with the transpose. Unchecked likewise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractFrom(ref double y, int row, double factor)
    {
        foreach (ref readonly var entry in Row(row))
            Unsafe.Add(ref y, (uint)entry.Column) -= entry.Wide * factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Entry> Row(int row) =>
        MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(entries), (uint)starts[row]),
            starts[row + 1] - starts[row]
        );

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Entry(int Column, float Value)
    {
        /// <summary>Widened in a register of two: the scalar instruction waits on its last result.</summary>
        public double Wide => Vector128.WidenLower(Vector128.CreateScalarUnsafe(Value)).ToScalar();
    }
}
