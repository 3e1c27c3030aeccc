using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>Reads from a matrix what multigrid needs to know, and builds it in the numbering that solves use.</summary>
internal static class Multigrid
{
    public static Preconditioner Build(LinearOperator matrix, double[][]? given, int threads)
    {
        var entries = matrix.PositiveEntries();
        var numbering = matrix.Renumbered.Numbering;
        var n = entries.Order;
        var size = BlockSize(entries);
        var places = numbering.Places(entries.Order);
        var rows = Enumerable.Range(0, n).Select(numbering.Row);
        NearNullSpace modes = given is null
            ? new Translations(numbering.Inward(Smoothest(entries, size).Vector), Components: [.. rows.Select(row => row % size)])
            : new Modes([.. given.Select(numbering.Inward)], Nodes: [.. rows.Select(row => row / size)]);
        var hierarchy = new Hierarchy(entries.Renumbered(places), modes, threads);
        return new Preconditioner("amg", n, (input, output) =>
        {
            hierarchy.Cycle(numbering.Rows is null ? input : numbering.Inward([.. input]), output, 1);
            if (numbering.Rows is not null)
                numbering.Outward([.. output]).CopyTo(output);
        })
        {
            Renumbered = (numbering.Rows, (input, output, count) => hierarchy.Cycle(input, output, count)),
            Levels = [.. hierarchy.Orders],
            Bytes = hierarchy.Bytes,
        };
    }

    /// <summary>Whether a constant has little energy, as it has for diffusion, elasticity and graphs. Multigrid rests on that.</summary>
    public static bool Suits(SparseRows a) => Smoothest(a, BlockSize(a)).Energy < 0.1;

    /// <summary>The translations and rotations of nodes with 2 or 3 coordinates each.</summary>
    public static double[][] RigidBodyModes(double[] coordinates, int dimension)
    {
        double[] Mode(Func<int, int, double> entry) => [.. coordinates.Select((_, i) => entry(i % dimension, i - i % dimension))];
        return
        [
            .. Enumerable.Range(0, dimension).Select(axis => Mode((along, _) => along == axis ? 1 : 0)),
            .. from a in Enumerable.Range(0, dimension)
            from b in Enumerable.Range(0, a)
            select Mode(
                (along, node) =>
                    along == a ? coordinates[node + b] - coordinates[b]
                    : along == b ? coordinates[a] - coordinates[node + a]
                    : 0
            ),
        ];
    }

    /// <summary>The unknowns of one node come together, and their rows touch the same nodes.</summary>
    private static int BlockSize(SparseRows a)
    {
        HashSet<int> Touched(int row, int size) => [.. a.ColumnsOf(row).ToArray().Select(column => column / size)];
        double Likeness(int size) =>
            Sample(a.Order / size, 100)
                .Select(node => Enumerable.Range(node * size, size).Select(row => Touched(row, size)).ToList())
                .Where(rows => rows[0].Count > 1)
                .Select(rows => rows.Average(row => row.Count) / rows.SelectMany(row => row).Distinct().Count())
                .DefaultIfEmpty()
                .Average();
        return Enumerable.Range(2, 5).Reverse().FirstOrDefault(size => a.Order % size == 0 && Likeness(size) > 0.95, 1);
    }

    private static IEnumerable<int> Sample(int count, int most) =>
        Enumerable.Range(0, Math.Min(count, most)).Select(k => count <= most ? k : (int)(Scatter.Evenly(k) * count));

    /// <summary>
    /// A constant or, if the unknowns have been rescaled so that it is better, 1/√diagonal; and how far its rows fail to cancel.
    /// </summary>
    private static (double[] Vector, double Energy) Smoothest(SparseRows a, int size)
    {
        double Energy(Func<int, double> v) =>
            Sample(a.Order, 1000).Where(i => a.Length(i) > 1).Select(i => RowImbalance(a, size, i, v)).DefaultIfEmpty(1).Average();
        double Scaled(int i) => 1 / Math.Sqrt(a.At(i, i));
        var plain = Energy(_ => 1);
        var scaled = Energy(Scaled);
        return scaled < plain / 2
            ? ([.. Enumerable.Range(0, a.Order).Select(Scaled)], scaled)
            : ([.. Enumerable.Repeat(1.0, a.Order)], plain);
    }

    /// <summary>|(A·v)ᵢ| within the row's own component, as a share of its diagonal term, and at most 1.</summary>
    private static double RowImbalance(SparseRows a, int size, int i, Func<int, double> v)
    {
        var own = Enumerable.Range(a.Starts[i], a.Length(i)).Where(k => a.Columns[k] % size == i % size);
        return Math.Min(1, Math.Abs(own.Sum(k => a.Values[k] * v(a.Columns[k]))) / (a.At(i, i) * v(i)));
    }
}
