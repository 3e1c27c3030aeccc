namespace CgFunctional.Tests.Regression.Support;

/// <summary>Generated matrices, as the entries of their lower triangles. The benchmarks share this file.</summary>
internal static class Meshes
{
    /// <summary>The 7-point Laplacian on a cube.</summary>
    public static IEnumerable<(int Row, int Column, double Value)> Poisson(int side) =>
        Enumerable
            .Range(0, side * side * side)
            .SelectMany(row =>
                new[] { 1, side, side * side }
                    .Where(stride => row / stride % side > 0)
                    .Select(stride => (row, row - stride, -1.0))
                    .Append((row, row, 6))
            );

    /// <summary>
    /// Linear finite elements for the Laplacian on a square with a Dirichlet boundary. The nodes of a grid are moved at random, each cell
    /// is cut along its shorter diagonal, and the nodes are numbered at random.
    /// </summary>
    public static IEnumerable<(int Row, int Column, double Value)> Triangular(int side)
    {
        var random = new Random(1);
        int[] numbers = [.. Enumerable.Range(0, side * side)];
        random.Shuffle(numbers);
        var nodes = new (double X, double Y, int Number)[side + 2, side + 2];
        for (var i = 0; i < side + 2; i++)
        {
            for (var j = 0; j < side + 2; j++)
            {
                var isInside = i > 0 && j > 0 && i <= side && j <= side;
                nodes[i, j] = (
                    i + 0.5 * random.NextDouble(),
                    j + 0.5 * random.NextDouble(),
                    isInside ? numbers[(i - 1) * side + j - 1] : -1
                );
            }
        }

        var triangles =
            from i in Enumerable.Range(0, side + 1)
            from j in Enumerable.Range(0, side + 1)
            let c = new[] { nodes[i, j], nodes[i + 1, j], nodes[i + 1, j + 1], nodes[i, j + 1] }
            let first = double.Hypot(c[0].X - c[2].X, c[0].Y - c[2].Y) < double.Hypot(c[1].X - c[3].X, c[1].Y - c[3].Y) ? 0 : 1
            from half in new[] { first, first + 2 }
            select new[] { c[half], c[(half + 1) % 4], c[(half + 2) % 4] };

        // Each entry is the product of the edges opposite its two nodes, over four times the area.
        var entries =
            from t in triangles
            let edges = t.Select((_, k) => (X: t[(k + 2) % 3].X - t[(k + 1) % 3].X, Y: t[(k + 2) % 3].Y - t[(k + 1) % 3].Y)).ToArray()
            let area = Math.Abs(edges[0].X * edges[1].Y - edges[0].Y * edges[1].X) / 2
            from a in Enumerable.Range(0, 3)
            from b in Enumerable.Range(0, 3)
            where t[b].Number >= 0 && t[a].Number >= t[b].Number
            select (t[a].Number, t[b].Number, (edges[a].X * edges[b].X + edges[a].Y * edges[b].Y) / (4 * area));
        return entries;
    }

    /// <summary>
    /// Finite volumes on a cube, fixed on one face. The log of the permeability has deviation 3, half of its variance from layers.
    /// </summary>
    public static IEnumerable<(int Row, int Column, double Value)> Rock(int side)
    {
        var random = new Random(2);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        double[] layers = [.. Enumerable.Range(0, side).Select(_ => Normal())];
        double[] k =
        [
            .. Enumerable.Range(0, side * side * side).Select(i => Math.Exp(3 * (layers[i / side / side] + Normal()) / Math.Sqrt(2))),
        ];
        return Enumerable
            .Range(0, k.Length)
            .SelectMany(i =>
                new[] { 1, side, side * side }
                    .Where(stride => i / stride % side > 0)
                    .SelectMany(stride => Edge(i, i - stride, 2 / (1 / k[i] + 1 / k[i - stride])))
                    .Append((i, i, i % side == 0 ? 2 * k[i] : 0))
            );
    }

    /// <summary>Diffusion on a square that is a thousand times stronger along x in its lower half, and along y in its upper.</summary>
    public static IEnumerable<(int Row, int Column, double Value)> Anisotropic(int side) =>
        Enumerable
            .Range(0, side * side)
            .SelectMany(i =>
                new[] { 1, side }.SelectMany(stride =>
                    (stride == 1 == i < side * side / 2 ? 1 : 1e-3) is var weight && i / stride % side > 0
                        ? Edge(i, i - stride, weight)
                        : [(i, i, weight)]
                )
            );

    /// <summary>Diffusion on a square, with couplings of 1 along x and of <paramref name="weak"/> along y.</summary>
    public static IEnumerable<(int Row, int Column, double Value)> Stretched(int side, double weak) =>
        Enumerable
            .Range(0, side * side)
            .SelectMany(i =>
                new[] { (Stride: 1, Weight: 1.0), (Stride: side, Weight: weak) }
                    .Where(axis => i / axis.Stride % side > 0)
                    .Select(axis => (i, i - axis.Stride, -axis.Weight))
                    .Append((i, i, 2 + 2 * weak))
            );

    /// <summary>The tridiagonal (−1, 4, −1), with so many dense rows and columns put in before its row <paramref name="place"/>.</summary>
    public static IEnumerable<(int Row, int Column, double Value)> Bordered(int order, int dense, int place)
    {
        int Row(int i) => i < place ? i : i + dense;
        var rows = Enumerable.Range(0, order);
        var band = rows.Select(i => (Row(i), Row(i), 4.0)).Concat(rows.Skip(1).Select(i => (Row(i), Row(i - 1), -1.0)));
        var border =
            from hub in Enumerable.Range(place, dense)
            from i in rows
            select (Math.Max(hub, Row(i)), Math.Min(hub, Row(i)), 0.01 * (1 + (i + 3 * hub) % 7));
        return band.Concat(border).Concat(Enumerable.Range(place, dense).Select(hub => (hub, hub, (double)order)));
    }

    /// <summary>
    /// The Laplacian of a network of roads: a grid with three edges in ten missing, weights over two decades, and a faint leak.
    /// </summary>
    public static IEnumerable<(int Row, int Column, double Value)> Network(int side)
    {
        var random = new Random(3);
        return Enumerable
            .Range(0, side * side)
            .SelectMany(i =>
                new[] { 1, side }
                    .Where(stride => i / stride % side > 0 && random.Next(10) >= 3)
                    .SelectMany(stride => Edge(i, i - stride, Math.Pow(10, 2 * random.NextDouble())))
                    .Append((i, i, 1e-4))
            );
    }

    /// <summary>A beam of unit trilinear bricks with Poisson's ratio 0.3, clamped at one end.</summary>
    public static IEnumerable<(int Row, int Column, double Value)> Beam(int length, int width)
    {
        // The integral of the product of two shape functions' derivatives, axis by axis.
        static double Integral(int a, int i, int b, int j) =>
            Enumerable
                .Range(0, 3)
                .Aggregate(1.0, (product, axis) => (2 * (a >> axis & 1) - 1, 2 * (b >> axis & 1) - 1) is var (s, t)
                        ? product
                            * (
                                axis == i && axis == j ? s * t
                                : axis == i ? s / 2.0
                                : axis == j ? t / 2.0
                                : s == t ? 1 / 3.0
                                : 1 / 6.0
                            )
                        : 0);
        var brick = (
            from a in Enumerable.Range(0, 8)
            from i in Enumerable.Range(0, 3)
            from b in Enumerable.Range(0, 8)
            from j in Enumerable.Range(0, 3)
            select (
                a,
                i,
                b,
                j,
                Value: 1.5 * Integral(a, i, b, j)
                    + Integral(a, j, b, i)
                    + (i == j ? Enumerable.Range(0, 3).Sum(k => Integral(a, k, b, k)) : 0)
            )
        ).ToList();
        int Node(int cell, int corner) =>
            ((cell / width / width + (corner & 1) - 1) * (width + 1) + cell / width % width + (corner >> 1 & 1)) * (width + 1)
            + cell % width
            + (corner >> 2);
        return Enumerable
            .Range(0, length * width * width)
            .SelectMany(cell => brick.Select(e => (Row: 3 * Node(cell, e.a) + e.i, Column: 3 * Node(cell, e.b) + e.j, e.Value)))
            .Where(e => e.Column >= 0 && e.Row >= e.Column);
    }

    public static double[] BeamCoordinates(int length, int width) =>
        [
            .. Enumerable
                .Range(0, length * (width + 1) * (width + 1))
                .SelectMany(node =>
                    new double[] { node / (width + 1) / (width + 1), node / (width + 1) % (width + 1), node % (width + 1) }
                ),
        ];

    /// <summary>The matrix with this lower triangle.</summary>
    public static SparseMatrix ToMatrix(this IEnumerable<(int Row, int Column, double Value)> lower)
    {
        var entries = lower.ToList();
        return SparseMatrix.FromEntries(
            entries.Max(e => e.Row) + 1,
            entries.Concat(entries.Where(e => e.Row != e.Column).Select(e => (e.Column, e.Row, e.Value)))
        );
    }

    private static (int, int, double)[] Edge(int i, int j, double weight) => [(i, j, -weight), (i, i, weight), (j, j, weight)];
}
