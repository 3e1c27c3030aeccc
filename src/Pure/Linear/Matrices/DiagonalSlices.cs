using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Slices of eight rows that keep their entries on a few common diagonals, as on a grid, and so need no index for each entry.
/// </summary>
internal sealed class DiagonalSlices
{
    private const int Height = SlicedRows.Height;
    private const int MostSharedRuns = 4096;

    /// <summary>Finding a slice's diagonals can take time in the square of their number.</summary>
    private const int MostDiagonals = 4096;

    /// <summary>Slice s owns diagonals starts[s] to starts[s + 1]; none means that it is not of this kind.</summary>
    private readonly int[] starts;

    /// <summary>For each diagonal, the column of its entry in the slice's first row, and the place of its eight entries.</summary>
    private readonly (int Column, int Place)[] diagonals;

    /// <summary>
    /// Runs of eight entries, with zeros in the gaps. Equal runs are stored once, so a grid of few materials stays in cache.
    /// </summary>
    private readonly double[] entries;

    public DiagonalSlices(SparseRows a)
    {
        starts = new int[a.Order / Height + 1];
        var found = new List<int>();
        var all = new List<(int, int)>();
        var stored = new List<double>();
        var places = new Dictionary<Vector512<double>, int>();
        Span<double> run = stackalloc double[Height];
        for (var slice = 0; slice + 1 < starts.Length; slice++)
        {
            if (!Find(a, slice * Height, found))
                found.Clear();
            foreach (var column in found)
            {
                for (var lane = 0; lane < Height; lane++)
                    run[lane] = a.At(slice * Height + lane, column + lane);
                all.Add((column, Store(run, stored, places)));
            }

            starts[slice + 1] = all.Count;
        }

        diagonals = [.. all];
        entries = [.. stored];
    }

    /// <summary>The part of a matrix's slices that are of this kind, from a sample.</summary>
    public static double Share(SparseRows a)
    {
        var slices = a.Order / Height;
        var found = new List<int>();
        return Enumerable.Range(0, 256).Average(k => Find(a, (int)(Scatter.Evenly(k) * slices) * Height, found) ? 1 : 0);
    }

    public bool Has(int slice) => slice + 1 < starts.Length && starts[slice] < starts[slice + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply<T>(int first, int last, ReadOnlySpan<double> x, Span<double> into)
        where T : struct, IRegister<T>
    {
        for (var slice = first; slice < last; slice++)
        {
            if (!Has(slice))
                continue;
            var own = diagonals.AsSpan(starts[slice]..starts[slice + 1]);
            for (var lane = 0; lane < Height; lane += T.Width)
            {
                T sum = default;
                foreach (var (column, place) in own)
                    sum += T.Load(entries, place + lane) * T.Load(x, column + lane);
                sum.Store(into, slice * Height + lane);
            }
        }
    }

    /// <summary>Whether a slice is worth its gaps: an entry takes 8 bytes there, against 12 in a row.</summary>
    private static bool Find(SparseRows a, int firstRow, List<int> found)
    {
        var most = Math.Min((a.Starts[firstRow + Height] - a.Starts[firstRow]) * 3L / (2 * Height), MostDiagonals);
        found.Clear();
        for (var lane = 0; lane < Height; lane++)
        {
            foreach (var column in a.ColumnsOf(firstRow + lane))
            {
                var place = found.BinarySearch(column - lane);
                if (place < 0)
                    found.Insert(~place, column - lane);
                if (found.Count > most)
                    return false;
            }
        }

        return found is [>= 0, ..] && found[^1] + Height <= a.Order;
    }

    /// <summary>The place of a run among those stored, which is added if it is new.</summary>
    private static int Store(ReadOnlySpan<double> run, List<double> stored, Dictionary<Vector512<double>, int> places)
    {
        var key = Vector512.Create(run);
        if (places.TryGetValue(key, out var place))
            return place;
        place = stored.Count;
        stored.AddRange(run);
        if (places.Count < MostSharedRuns)
            places.Add(key, place);
        return place;
    }
}
