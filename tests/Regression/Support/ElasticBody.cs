namespace CgFunctional.Tests.Regression.Support;

/// <summary>An unknown of an <see cref="ElasticBody"/>: the displacement of a node along an axis.</summary>
internal readonly record struct Freedom(int Node, int Axis);

/// <summary>A box of linear elements in plane strain or in three dimensions, whose unknowns can be chosen and numbered at will.</summary>
/// <param name="Cells">The elements along each of two or three axes.</param>
internal sealed record ElasticBody(params int[] Cells)
{
    /// <summary>Each square or brick is cut into triangles or tetrahedra.</summary>
    public bool HasSimplices { get; init; }

    /// <summary>How far an inner node of simplices lies off the grid, at most, in cells.</summary>
    public double Jitter { get; init; }

    public double PoissonsRatio { get; init; } = 0.3;

    public int Dimension => Cells.Length;

    public int Nodes => Cells.Aggregate(1, (count, cells) => count * (cells + 1));

    /// <summary>The unknowns by node, with the face x = 0 held.</summary>
    public IEnumerable<Freedom> Clamped => All.Where(freedom => Index(freedom.Node, 0) > 0);

    /// <summary>The unknowns by node, with each axis's first face held along that axis, so that some nodes have fewer.</summary>
    public IEnumerable<Freedom> OnRollers => All.Where(freedom => Index(freedom.Node, freedom.Axis) > 0);

    private IEnumerable<Freedom> All => Enumerable.Range(0, Nodes * Dimension).Select(i => new Freedom(i / Dimension, i % Dimension));

    public double[] Position(int node)
    {
        var isInner = Enumerable.Range(0, Dimension).All(axis => Index(node, axis) > 0 && Index(node, axis) < Cells[axis]);
        double Offset(int axis) => isInner ? Jitter * Math.Sin(12.9898 * node * node + 78.233 * axis) : 0;
        return [.. Enumerable.Range(0, Dimension).Select(axis => Index(node, axis) + Offset(axis))];
    }

    /// <summary>The stiffness matrix of these unknowns, in their order.</summary>
    public SparseMatrix Stiffness(IEnumerable<Freedom> unknowns)
    {
        var rows = unknowns.Index().ToDictionary(each => each.Item, each => each.Index);
        List<(int, int, double)> entries = [];
        foreach (var (nodes, points) in Elements())
        {
            var present = (
                from corner in Enumerable.Range(0, nodes.Length)
                from axis in Enumerable.Range(0, Dimension)
                where rows.ContainsKey(new(nodes[corner], axis))
                select (Corner: corner, Axis: axis, Row: rows[new(nodes[corner], axis)])
            ).ToList();
            foreach (var (a, i, row) in present)
            {
                foreach (var (b, j, column) in present)
                    entries.Add((row, column, points.Sum(point => point.Weight * Energy(point.Slopes[a], i, point.Slopes[b], j))));
            }
        }

        return SparseMatrix.FromEntries(rows.Count, entries);
    }

    private int Stride(int axis) => Cells.Skip(axis + 1).Aggregate(1, (count, cells) => count * (cells + 1));

    private int Index(int node, int axis) => node / Stride(axis) % (Cells[axis] + 1);

    /// <summary>λ·div·div + 2μ·ε:ε with μ = 1, for shape functions of gradients u and v that move along the axes i and j.</summary>
    private double Energy(double[] u, int i, double[] v, int j)
    {
        var lambda = 2 * PoissonsRatio / (1 - 2 * PoissonsRatio);
        var energy = lambda * u[i] * v[j] + u[j] * v[i];
        for (var axis = 0; i == j && axis < Dimension; axis++)
            energy += u[axis] * v[axis];
        return energy;
    }

    private IEnumerable<(int[] Nodes, Sample[] Points)> Elements()
    {
        var axes = Enumerable.Range(0, Dimension).ToArray();
        var cells = Enumerable.Range(0, Nodes).Where(node => axes.All(axis => Index(node, axis) < Cells[axis]));
        if (HasSimplices)
            return cells.SelectMany(cell => Orders(axes).Select(order => Simplex(cell, order)));
        var corners = Enumerable.Range(0, 1 << Dimension).ToArray();
        Sample[] points =
        [
            .. corners.Select(point => new Sample(1.0 / corners.Length, [.. corners.Select(corner => BrickSlopes(corner, point))])),
        ];
        int[] offsets = [.. corners.Select(corner => axes.Sum(axis => (corner >> axis & 1) * Stride(axis)))];
        return cells.Select(cell => (Array.ConvertAll(offsets, offset => cell + offset), points));
    }

    /// <summary>The gradient of a corner's shape function at one of Gauss's points.</summary>
    private double[] BrickSlopes(int corner, int point)
    {
        var axes = Enumerable.Range(0, Dimension);
        double Factor(int axis, int along) =>
            axis == along ? 2 * (corner >> axis & 1) - 1 : 0.5 + (0.5 - ((corner ^ point) >> axis & 1)) / Math.Sqrt(3);
        return [.. axes.Select(along => axes.Aggregate(1.0, (product, axis) => product * Factor(axis, along)))];
    }

    /// <summary>The simplex that steps from a cell's first corner along each axis in this order.</summary>
    private (int[] Nodes, Sample[] Points) Simplex(int cell, int[] order)
    {
        int[] nodes = [.. Enumerable.Range(0, Dimension + 1).Select(k => cell + order.Take(k).Sum(Stride))];
        var origin = Position(cell);
        List<double[]> edges =
        [
            .. nodes.Skip(1).Select(node => Position(node).Zip(origin, (a, b) => a - b).Concat([0.0]).Take(3).ToArray()),
        ];
        if (Dimension == 2)
            edges.Add([0, 0, 1]);
        var determinant = Cross(edges[1], edges[2]).Zip(edges[0], (a, b) => a * b).Sum();
        double[][] slopes =
        [
            .. Enumerable
                .Range(0, Dimension)
                .Select(k => Array.ConvertAll(Cross(edges[(k + 1) % 3], edges[(k + 2) % 3]), entry => entry / determinant)),
        ];
        double[] first = [.. Enumerable.Range(0, Dimension).Select(axis => -slopes.Sum(slope => slope[axis]))];
        return (nodes, [new Sample(Math.Abs(determinant) / (Dimension == 2 ? 2 : 6), [first, .. slopes])]);
    }

    private static double[] Cross(double[] a, double[] b) =>
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

    private static IEnumerable<int[]> Orders(int[] axes) =>
        axes.Length == 1 ? [axes] : axes.SelectMany(first => Orders([.. axes.Except([first])]).Select(rest => (int[])[first, .. rest]));

    /// <summary>A point of quadrature, with the gradient there of each corner's shape function.</summary>
    private sealed record Sample(double Weight, double[][] Slopes);
}
