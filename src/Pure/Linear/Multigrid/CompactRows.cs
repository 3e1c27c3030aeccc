using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Sparse rows in single precision, which a preconditioner can afford, since a cycle is bound by memory traffic. Entries are taken two at
/// a time. An odd row is padded with a zero, which costs less than a branch that cannot be foretold.
/// </summary>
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
        var starts = new int[a.Order + 1];
        for (var i = 0; i < a.Order; i++)
            starts[i + 1] = checked(starts[i] + a.Length(i) + (a.Length(i) & 1));
        var entries = GC.AllocateUninitializedArray<Entry>(starts[^1] + 1);
        for (var i = 0; i < a.Order; i++)
        {
            var count = starts[i];
            for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
                entries[count++] = new(a.Columns[k], (float)(a.Values[k] * (rowScales?[i] ?? columnScales?[a.Columns[k]] ?? 1)));
            Pad(entries, count);
        }

        return new CompactRows(starts, entries);
    }

    /// <summary>A block of rows, as its part left of the diagonal, and its part outside the block's own columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (CompactRows Lower, (int Row, int Column, float Value)[] Outer) Split(SparseRows a, int from, int to)
    {
        var (starts, columns, values) = a;
        var lowerStarts = new int[to - from + 1];

        // By symmetry, the triangle has at most half of the entries off the diagonal; a flawed one may have more. Any row may be padded.
        var lower = GC.AllocateUninitializedArray<Entry>((starts[to] - starts[from] + (to - from)) / 2 + 1);
        var outer = new List<(int, int, float)>();
        var count = 0;
        for (var i = from; i < to; i++)
        {
            if (count + a.Length(i) >= lower.Length)
                Array.Resize(ref lower, count + count / 8 + a.Length(i) + 1);
            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                var j = columns[k];
                if (j < from || j >= to)
                {
                    outer.Add((i, j, (float)values[k]));
                    continue;
                }

                lower[count] = new(j, (float)values[k]);
                count += j < i ? 1 : 0;
            }

            count = Pad(lower, count);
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
        for (var k = 0; k < entries.Length; k += 2)
        {
            ref var two = ref TwoAt(entries, k);
            sums += two.Values * Vector128.Create(Unsafe.Add(ref x, two.FirstColumn), Unsafe.Add(ref x, two.SecondColumn));
        }

        return sums[0] + sums[1];
    }

    /// <summary>Takes a multiple of a row from y, which is a product with the transpose. Unchecked likewise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractFrom(ref double y, int row, double factor)
    {
        var entries = Row(row);
        for (var k = 0; k < entries.Length; k += 2)
        {
            ref var two = ref TwoAt(entries, k);
            var terms = two.Values * factor;
            Unsafe.Add(ref y, two.FirstColumn) -= terms[0];
            Unsafe.Add(ref y, two.SecondColumn) -= terms[1];
        }
    }

    /// <summary>Makes the count even, with a zero in the last entry's column. There must be room for one more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pad(Entry[] entries, int count)
    {
        entries[count] = new(entries[Math.Max(count - 1, 0)].Column, 0);
        return count + (count & 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref TwoEntries TwoAt(ReadOnlySpan<Entry> row, int place) =>
        ref Unsafe.As<Entry, TwoEntries>(ref Unsafe.Add(ref MemoryMarshal.GetReference(row), (uint)place));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Entry> Row(int row) =>
        MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(entries), (uint)starts[row]),
            starts[row + 1] - starts[row]
        );

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Entry(int Column, float Value);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct TwoEntries(Entry First, Entry Second)
    {
        public uint FirstColumn => (uint)First.Column;

        public uint SecondColumn => (uint)Second.Column;

        public Vector128<double> Values
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                var words = Unsafe.BitCast<TwoEntries, Vector128<float>>(this);
                return Vector128.WidenLower(Vector128.Shuffle(words, Vector128.Create(1, 3, 1, 3)));
            }
        }
    }
}
