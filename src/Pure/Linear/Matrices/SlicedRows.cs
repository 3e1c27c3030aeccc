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

    /// <summary>
    /// Slice s has the entries from slices[s].Start to slices[s + 1].Start, eight to a column. Its indices count from Least.
    /// </summary>
    private readonly (int Start, int Least)[] slices;
    private readonly double[] values;

    /// <summary>One of these is empty. Short indices, which save memory traffic, are used if they reach across every slice.</summary>
    private readonly ushort[] near;
    private readonly int[] far;

    /// <summary>The rows that share an index: one, or a whole group.</summary>
    private readonly int sharing;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SlicedRows(SparseRows a, Numbering numbering, Func<int, bool> isWanted)
    {
        sharing = numbering.IsGrouped ? RowGroups.Size : 1;
        if (numbering is { Rows: not null, IsGrouped: false })
        {
            a = a.Renumbered(numbering.Places(a.Order));
            numbering = default;
        }

        var places = numbering.Places(a.Order);
        var reach = 0;
        var merged = new List<int>();
        int RowAt(int place) => numbering.Row(Math.Min(place, a.Order - 1));
        ReadOnlySpan<int> ColumnsAt(int place)
        {
            if (sharing == 1)
                return a.ColumnsOf(RowAt(place));
            merged.Clear();
            for (var member = 0; member < sharing; member++)
                merged.AddRange(a.ColumnsOf(RowAt(place + member)));
            merged.Sort();
            var all = CollectionsMarshal.AsSpan(merged);
            var count = Math.Min(1, all.Length);
            foreach (var column in all)
                all[column == all[count - 1] ? count - 1 : count++] = column;
            return all[..count];
        }

        slices = new (int, int)[(a.Order - 1) / Height + 2];
        for (var s = 0; s + 1 < slices.Length; s++)
        {
            var width = 0;
            var least = s * Height;
            var most = s * Height;
            for (var lane = 0; lane < Height && isWanted(s); lane += sharing)
            {
                var columns = ColumnsAt(s * Height + lane);
                width = Math.Max(width, Math.Max(1, columns.Length));
                foreach (var column in columns)
                {
                    least = Math.Min(least, places[column]);
                    most = Math.Max(most, places[column]);
                }
            }

            (slices[s].Least, slices[s + 1].Start, reach) = (
                least,
                checked(slices[s].Start + Height * width),
                Math.Max(reach, most - least)
            );
        }

        values = new double[slices[^1].Start];
        (near, far) =
            reach <= ushort.MaxValue ? (new ushort[values.Length / sharing], Array.Empty<int>()) : ([], new int[values.Length / sharing]);
        for (var place = 0; place < Height * (slices.Length - 1); place += sharing)
        {
            var start = slices[place / Height].Start + place % Height;
            var least = slices[place / Height].Least;
            var end = slices[place / Height + 1].Start;
            var columns = start < end ? ColumnsAt(place) : [];
            for (int at = start, k = 0, index = 0; at < end; at += Height, k++)
            {
                // Padding repeats a row's last column, so that it brings in no infinity that the row does not meet anyway.
                index = k < columns.Length ? places[columns[k]] - least : index;
                if (far.Length > 0)
                    far[at / sharing] = index;
                else
                    near[at / sharing] = (ushort)index;
            }

            for (var member = 0; member < sharing && start < end; member++)
            {
                var row = RowAt(place + member);
                for (int k = a.Starts[row], rank = 0; k < a.Starts[row + 1]; k++)
                {
                    while (columns[rank] != a.Columns[k])
                        rank++;
                    values[start + Height * rank + member] = a.Values[k];
                }
            }
        }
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

                (low, high) = (Vector256.Create(a, b), Vector256.Create(c, d));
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
