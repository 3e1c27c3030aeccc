namespace CgFunctional.Benchmarks;

/// <summary>Generated matrices, as the entries of their lower triangles.</summary>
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
        return from t in triangles
               let edges = t.Select((_, k) => (X: t[(k + 2) % 3].X - t[(k + 1) % 3].X, Y: t[(k + 2) % 3].Y - t[(k + 1) % 3].Y)).ToArray()
               let area = Math.Abs(edges[0].X * edges[1].Y - edges[0].Y * edges[1].X) / 2
               from a in Enumerable.Range(0, 3)
               from b in Enumerable.Range(0, 3)
               where t[b].Number >= 0 && t[a].Number >= t[b].Number
               select (t[a].Number, t[b].Number, (edges[a].X * edges[b].X + edges[a].Y * edges[b].Y) / (4 * area));
    }
}
