using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Rows of any pattern, eight side by side and padded with zeros to the longest (Kreutzer, Hager, Wellein, Fehske and Bishop's
/// SELL-C-σ), so that eight sums advance together. The rows of one of the <see cref="RowGroups"/> share their indices.
/// </summary>
internal sealed class SlicedRows
{
    public const int Height = 8;

    private readonly (int Start, int Least)[] slices;
    private readonly double[] values;
    private readonly ushort[] near;
    private readonly int[] far;
    private readonly int sharing;

    public SlicedRows(SparseRows a, Numbering numbering, Func<int, bool> isWanted)
    {
        var layout = new SliceLayout(a, numbering, isWanted);
        slices = layout.Slices;
        values = layout.Values;
        near = layout.Near;
        far = layout.Far;
        sharing = layout.Sharing;
    }

    /// <summary>
    /// Multiplies the slices from <paramref name="first"/> up to <paramref name="last"/> by x. Both spans have the matrix's order.
    /// </summary>
    public void Multiply(int first, int last, ReadOnlySpan<double> x, Span<double> into)
    {
        if (far.Length > 0)
            Multiply(far, first, last, x, into);
        else
            Multiply(near, first, last, x, into);
    }

    /// <summary>The entries of x at two indices, which are read together. Hardware gathers are several times slower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Pair<TIndex>(ref double x, ref TIndex columns, int at)
        where TIndex : unmanaged
    {
        if (typeof(TIndex) == typeof(ushort))
        {
            nuint both = Unsafe.As<TIndex, uint>(ref Unsafe.Add(ref columns, at));
            return Vector128.Create(Unsafe.Add(ref x, both & 0xFFFF), Unsafe.Add(ref x, both >> 16));
        }

        var two = Unsafe.As<TIndex, ulong>(ref Unsafe.Add(ref columns, at));
        return Vector128.Create(Unsafe.Add(ref x, (uint)two), Unsafe.Add(ref x, (nuint)(two >> 32)));
    }

    // Unchecked, since every column was checked when the matrix was built.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply<TIndex>(TIndex[] indices, int first, int last, ReadOnlySpan<double> input, Span<double> into)
        where TIndex : unmanaged
    {
        ref var value = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), slices[first].Start);
        ref var column = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(indices), slices[first].Start / sharing);
        for (var s = first; s < last; s++)
        {
            var left = slices[s + 1].Start - slices[s].Start;
            if (left == 0)
                continue;
            ref var x = ref Unsafe.Add(ref MemoryMarshal.GetReference(input), slices[s].Least);
            Vector256<double> low = default;
            Vector256<double> high = default;
            if (sharing == 1)
            {
                Vector128<double> a = default;
                Vector128<double> b = default;
                Vector128<double> c = default;
                Vector128<double> d = default;
                for (; left > 0; left -= Height, value = ref Unsafe.Add(ref value, Height), column = ref Unsafe.Add(ref column, Height))
                {
                    a += Pair(ref x, ref column, 0) * Vector128.LoadUnsafe(ref value, 0);
                    b += Pair(ref x, ref column, 2) * Vector128.LoadUnsafe(ref value, 2);
                    c += Pair(ref x, ref column, 4) * Vector128.LoadUnsafe(ref value, 4);
                    d += Pair(ref x, ref column, 6) * Vector128.LoadUnsafe(ref value, 6);
                }

                low = Vector256.Create(a, b);
                high = Vector256.Create(c, d);
            }

            for (; left > 0; left -= Height, value = ref Unsafe.Add(ref value, Height), column = ref Unsafe.Add(ref column, 2))
            {
                low += Vector256.Create(At(ref x, ref column, 0)) * Vector256.LoadUnsafe(ref value, 0);
                high += Vector256.Create(At(ref x, ref column, 1)) * Vector256.LoadUnsafe(ref value, 4);
            }

            var sums = Vector512.Create(low, high);
            if (Height * s + Height <= into.Length)
                sums.StoreUnsafe(ref MemoryMarshal.GetReference(into), (nuint)(Height * s));
            else
                StoreSome(sums, into[(Height * s)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At<TIndex>(ref double x, ref TIndex columns, int at)
        where TIndex : unmanaged
    {
        ref var column = ref Unsafe.Add(ref columns, at);
        return ref Unsafe.Add(
            ref x,
            typeof(TIndex) == typeof(ushort) ? (nuint)Unsafe.As<TIndex, ushort>(ref column) : Unsafe.As<TIndex, uint>(ref column)
        );
    }

    private static void StoreSome(Vector512<double> sums, Span<double> into)
    {
        for (var lane = 0; lane < into.Length; lane++)
            into[lane] = sums[lane];
    }
}
