using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Several vectors, such as rigid-body modes. The unknowns of a node stay together, and each aggregate gets a basis of them all.
/// </summary>
internal sealed record Modes(double[][] Vectors, int[] Nodes) : NearNullSpace
{
    /// <summary>On squared norms of blocks.</summary>
    private const double Strength = 0.01;

    /// <summary>Beside a unit diagonal, a block this small couples nothing.</summary>
    private const double Negligible = 1e-8;

    public override NearNullSpace Rescaled(double[] scales) =>
        this with
        {
            Vectors = [.. Vectors.Select(vector => Divided(vector, scales))],
        };

    public override (SparseRows P, int Order, NearNullSpace Coarse) Coarsen(SparseRows a, bool smooths, Assembler assembler)
    {
        var n = a.Order;
        var couplings = NodeCouplings(a, assembler);
        var least = new double[couplings.Order];
        var graph = assembler.Build(couplings.Order, 0, couplings.Starts[^1], (row, node) => least[node] = Strong(couplings, node, row));
        var (of, count) = Aggregation.Form(graph, least);
        var (tentative, coarse) = Tentative(assembler.Members([.. Nodes.Select(node => of[node])], count));
        var order = coarse.Nodes.Length;
        var damping = smooths ? 4 / (3 * LargestEigenvalue(a)) : 0;
        var p = assembler.Build(n, order, 4L * n * Vectors.Length, (row, i) =>
        {
            row.Add(tentative.Row(i), 1);
            // A hub's smoothed row would be dense, and so would the coarse matrix.
            if (!smooths || a.IsHub(i))
                return;
            for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
                row.Add(tentative.Row(a.Columns[k]), -damping * a.Values[k]);
        });
        return (p, order, coarse);
    }

    /// <summary>Writes a node's strong couplings, and returns the least that counts as strong.</summary>
    private static double Strong(SparseRows couplings, int node, RowBuilder row)
    {
        var least = 0.0;
        foreach (var weight in couplings.Values.AsSpan(couplings.Starts[node]..couplings.Starts[node + 1]))
            least = Math.Max(least, Strength * weight);
        for (var k = couplings.Starts[node]; k < couplings.Starts[node + 1]; k++)
        {
            if (couplings.Values[k] >= Math.Max(least, Negligible))
                row.Append(couplings.Columns[k], couplings.Values[k]);
        }

        return least;
    }

    /// <summary>The squared norm of the block between each two nodes.</summary>
    private SparseRows NodeCouplings(SparseRows a, Assembler assembler)
    {
        var nodes = Nodes.Max() + 1;
        var members = assembler.Members(Nodes, nodes);
        return assembler.Build(nodes, nodes, a.Starts[^1] / 4, (row, node) =>
        {
            foreach (var i in members.ColumnsOf(node))
            {
                for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
                {
                    if (Nodes[a.Columns[k]] != node)
                        row.Add(Nodes[a.Columns[k]], a.Values[k] * a.Values[k]);
                }
            }
        });
    }

    /// <summary>By ten steps of the power method, which falls a little short.</summary>
    private static double LargestEigenvalue(SparseRows a)
    {
        double[] x = [.. Enumerable.Range(0, a.Order).Select(i => Scatter.At(i))];
        var growth = 1.0;
        for (var step = 0; step < 10; step++)
        {
            var y = new double[x.Length];
            for (var i = 0; i < y.Length; i++)
            {
                for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
                    y[i] += a.Values[k] * x[a.Columns[k]];
            }

            growth = Math.Sqrt(Reductions.Dot(y, y) / Reductions.Dot(x, x));
            x = y;
        }

        return 1.1 * growth;
    }

    /// <summary>
    /// Gram and Schmidt's Q·R of the vectors on each aggregate: Q interpolates, and R is the vectors on the coarse level.
    /// </summary>
    private (SparseRows Q, Modes Coarse) Tentative(SparseRows aggregates)
    {
        List<(int, int, double)> entries = [];
        List<double[]> factors = [];
        List<int> nodes = [];
        for (var aggregate = 0; aggregate < aggregates.Order; aggregate++)
        {
            var rows = aggregates.ColumnsOf(aggregate).ToArray();
            var basis = new List<double[]>();
            var pieces = Array.ConvertAll(Vectors, vector => Array.ConvertAll(rows, i => vector[i]));
            foreach (var piece in pieces)
            {
                double[] q = [.. piece];
                foreach (var unit in basis.Concat(basis))
                    Ground.Vectors.Serial.AddScaled(q, -Reductions.Dot(q, unit), unit, q);
                var square = Reductions.Dot(q, q);
                if (square > 1e-20 * Reductions.Dot(piece, piece))
                    basis.Add(Array.ConvertAll(q, entry => entry / Math.Sqrt(square)));
            }

            foreach (var q in basis)
            {
                entries.AddRange(rows.Select((i, k) => (i, nodes.Count, q[k])));
                factors.Add(Array.ConvertAll(pieces, piece => Reductions.Dot(q, piece)));
                nodes.Add(aggregate);
            }
        }

        return (
            SparseRows.Gather(Nodes.Length, [.. entries], mirror: false),
            new Modes([.. Vectors.Select((_, k) => factors.Select(row => row[k]).ToArray())], [.. nodes])
        );
    }
}
