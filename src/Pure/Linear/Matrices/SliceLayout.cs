using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CgFunctional.Pure.Linear;

/// <summary>The arrays of a <see cref="SlicedRows"/>, laid out from compressed rows.</summary>
internal sealed class SliceLayout
{
    private const int Height = SlicedRows.Height;

    private readonly SparseRows a;
    private readonly Numbering numbering;
    private readonly int[] places;
    private readonly List<int> merged = [];

    public SliceLayout(SparseRows a, Numbering numbering, Func<int, bool> isWanted)
    {
        var isPermuted = numbering is { Rows: not null, IsGrouped: false };
        this.a = isPermuted ? a.Renumbered(numbering.Places(a.Order)) : a;
        this.numbering = isPermuted ? default : numbering;
        places = this.numbering.Places(a.Order);
        Sharing = numbering.IsGrouped ? RowGroups.Size : 1;
        Slices = new (int, int)[(a.Order - 1) / Height + 2];
        var widestSpan = PlaceSlices(isWanted);
        Values = new double[Slices[^1].Start];
        Near = widestSpan <= ushort.MaxValue ? new ushort[Values.Length / Sharing] : [];
        Far = widestSpan <= ushort.MaxValue ? [] : new int[Values.Length / Sharing];
        for (var place = 0; place < Height * (Slices.Length - 1); place += Sharing)
            Fill(place);
    }

    /// <summary>Slice s has the entries from its Start to that of the next, eight to a column. Its indices count from Least.</summary>
    public (int Start, int Least)[] Slices { get; }

    public double[] Values { get; }

    /// <summary>Short indices, which save memory traffic; empty unless they reach across every slice.</summary>
    public ushort[] Near { get; }

    /// <summary>The indices otherwise.</summary>
    public int[] Far { get; }

    /// <summary>The rows that share an index: one, or a whole group.</summary>
    public int Sharing { get; }

    /// <summary>Returns the largest index that any slice needs.</summary>
    private int PlaceSlices(Func<int, bool> isWanted)
    {
        var widestSpan = 0;
        for (var s = 0; s + 1 < Slices.Length; s++)
        {
            var (width, least, most) = isWanted(s) ? Extent(s) : (0, s * Height, s * Height);
            Slices[s].Least = least;
            Slices[s + 1].Start = checked(Slices[s].Start + Height * width);
            widestSpan = Math.Max(widestSpan, most - least);
        }

        return widestSpan;
    }

    /// <summary>The length of a slice's longest row, and the range of its columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Width, int Least, int Most) Extent(int slice)
    {
        var width = 1;
        var least = slice * Height;
        var most = least;
        for (var lane = 0; lane < Height; lane += Sharing)
        {
            var columns = ColumnsAt(slice * Height + lane);
            width = Math.Max(width, columns.Length);
            foreach (var column in columns)
            {
                least = Math.Min(least, places[column]);
                most = Math.Max(most, places[column]);
            }
        }

        return (width, least, most);
    }

    /// <summary>The indices and values of the row, or the group of rows, at a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int place)
    {
        var (first, least) = Slices[place / Height];
        var start = first + place % Height;
        var end = Slices[place / Height + 1].Start;
        if (start >= end)
            return;
        var columns = ColumnsAt(place);
        var index = 0;
        for (int at = start, k = 0; at < end; at += Height, k++)
        {
            // Padding repeats a row's last column, so that it brings in no infinity that the row does not meet anyway.
            if (k < columns.Length)
                index = places[columns[k]] - least;
            if (Far.Length > 0)
                Far[at / Sharing] = index;
            else
                Near[at / Sharing] = (ushort)index;
        }

        for (var member = 0; member < Sharing; member++)
            FillValues(RowAt(place + member), columns, start + member);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillValues(int row, ReadOnlySpan<int> columns, int start)
    {
        var rank = 0;
        for (var k = a.Starts[row]; k < a.Starts[row + 1]; k++)
        {
            while (columns[rank] != a.Columns[k])
                rank++;
            Values[start + Height * rank] = a.Values[k];
        }
    }

    /// <summary>The last row stands in for those past the end.</summary>
    private int RowAt(int place) => numbering.Row(Math.Min(place, a.Order - 1));

    /// <summary>The columns of a row or, until the next call, those of any row in a group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> ColumnsAt(int place)
    {
        if (Sharing == 1)
            return a.ColumnsOf(RowAt(place));
        merged.Clear();
        for (var member = 0; member < Sharing; member++)
            merged.AddRange(a.ColumnsOf(RowAt(place + member)));
        merged.Sort();
        var all = CollectionsMarshal.AsSpan(merged);
        var distinct = 0;
        foreach (var column in all)
        {
            if (distinct == 0 || column != all[distinct - 1])
                all[distinct++] = column;
        }

        return all[..distinct];
    }
}
