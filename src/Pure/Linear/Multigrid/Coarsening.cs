using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>The vectors of low energy, which the smoother cannot reduce and so each coarser level must hold.</summary>
internal abstract record NearNullSpace
{
    /// <summary>
    /// The prolongation from a coarser level, for a matrix with a unit diagonal; that level's order; and these vectors there.
    /// </summary>
    public abstract (SparseRows P, int Order, NearNullSpace Coarse) Coarsen(SparseRows a, bool smooths, int threads);

    /// <summary>The same vectors, after each unknown has been divided by its scale.</summary>
    public abstract NearNullSpace Rescaled(double[] scales);

    protected static double[] Divided(double[] vector, double[] scales)
    {
        var divided = new double[vector.Length];
        for (var i = 0; i < vector.Length; i++)
            divided[i] = scales[i] == 0 ? 0 : vector[i] / scales[i];
        return divided;
    }
}

/// <summary>
/// One positive vector on each component of the unknowns, such as a temperature or a displacement along x. Each is coarsened alone.
/// </summary>
internal sealed record Translations(double[] Vector, int[] Components) : NearNullSpace
{
    /// <summary>
    /// A coupling is strong from this fraction of its row's largest. It is just above the ¼ of stretched bilinear elements.
    /// </summary>
    private const double Strength = 0.26;

    /// <summary>4/3 over the largest eigenvalue, which is a little under 2 for a weighted average of neighbours.</summary>
    private const double Damping = 0.72;

    /// <summary>A row whose couplings add up to less than this fraction of its diagonal is solved well enough by the smoother.</summary>
    private const double Dominant = 0.1;

    /// <summary>The most aggregates that an unknown interpolates from, which keeps the coarse matrices sparse.</summary>
    private const int MostParents = 3;

    public override NearNullSpace Rescaled(double[] scales) => this with { Vector = Divided(Vector, scales) };

    public override (SparseRows P, int Order, NearNullSpace Coarse) Coarsen(SparseRows a, bool smooths, int threads)
    {
        var n = a.Order;
        var v = Vector;
        double[] least = new double[n];
        double[] diagonal = new double[n];
        var graph = RowBuilder.Build(n, 0, a.Starts[^1], threads, (row, i) => (least[i], diagonal[i]) = Strong(a, i, row));
        var (of, count) = Aggregation.Form(graph, least);
        var p = RowBuilder.Build(n, count, 3L * n, threads, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (row, i) =>
        {
            if (of[i] < 0)
                return;
            row.Add(of[i], v[i] * (smooths ? 1 - Damping : 1));
            for (var (k, factor) = (graph.Starts[i], v[i] * Damping / diagonal[i]); smooths && k < graph.Starts[i + 1]; k++)
            {
                if (of[graph.Columns[k]] is var parent and >= 0)
                    row.Add(parent, factor * graph.Values[k]);
            }

            row.Truncate(MostParents);
        });
        var components = new int[count];
        for (var i = 0; i < n; i++)
        {
            if (of[i] >= 0)
                components[of[i]] = Components[i];
        }

        return (p, count, new Translations([.. Enumerable.Repeat(1.0, count)], components));
    }

    /// <summary>Writes a row's strong couplings, as weights of a Laplacian, and adds the weak ones to its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Least, double Diagonal) Strong(SparseRows a, int i, RowBuilder row)
    {
        var (starts, columns, values) = a;
        var v = Vector;
        var components = Components;
        double largest = 0;
        double all = 0;
        double excess = 0;
        double kept = 0;
        for (var k = starts[i]; k < starts[i + 1]; k++)
        {
            var weight = components[columns[k]] == components[i] ? -values[k] * (v[i] * v[columns[k]]) : 0;
            largest = weight > largest ? weight : largest;
            all += Math.Abs(weight);
            excess -= weight;
        }

        if (!(largest > 0 && all > (1 + Dominant) * v[i] * v[i]))
            return (double.PositiveInfinity, 1);
        for (var k = starts[i]; k < starts[i + 1]; k++)
        {
            if (
                -values[k] * (v[i] * v[columns[k]]) is var weight
                && weight >= Strength * largest
                && components[columns[k]] == components[i]
            )
            {
                row.Append(columns[k], weight);
                kept += weight;
            }
        }

        return (Strength * largest, kept + Math.Max(excess, 0));
    }
}

/// <summary>
/// Several vectors, such as rigid-body modes. The unknowns of a node stay together, and each aggregate gets a basis of them all.
/// </summary>
internal sealed record Modes(double[][] Vectors, int[] Nodes) : NearNullSpace
{
    /// <summary>On squared norms of blocks.</summary>
    private const double Strength = 0.01;

    public override NearNullSpace Rescaled(double[] scales) =>
        this with
        {
            Vectors = [.. Vectors.Select(vector => Divided(vector, scales))],
        };

    public override (SparseRows P, int Order, NearNullSpace Coarse) Coarsen(SparseRows a, bool smooths, int threads)
    {
        var n = a.Order;
        var nodes = Nodes.Max() + 1;
        var members = Members(Nodes, nodes);
        var least = new double[nodes];
        var couplings = RowBuilder.Build(nodes, nodes, a.Starts[^1] / 4, threads, (row, node) =>
        {
            foreach (var i in members.ColumnsOf(node))
            {
                for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
                {
                    if (Nodes[a.Columns[k]] != node)
                        row.Add(Nodes[a.Columns[k]], a.Values[k] * a.Values[k]);
                }
            }

            foreach (var weight in row.Row)
                least[node] = Math.Max(least[node], Strength * weight);
        });
        var graph = RowBuilder.Build(nodes, 0, couplings.Starts[^1], threads, (row, node) =>
        {
            for (var k = couplings.Starts[node]; k < couplings.Starts[node + 1]; k++)
            {
                if (couplings.Values[k] >= Math.Max(least[node], 1e-8))
                    row.Append(couplings.Columns[k], couplings.Values[k]);
            }
        });
        var (of, count) = Aggregation.Form(graph, least);
        var (tentative, coarse) = Tentative(Members([.. Nodes.Select(node => of[node])], count));
        var order = coarse.Nodes.Length;
        var damping = smooths ? 4 / (3 * LargestEigenvalue(a)) : 0;
        var p = RowBuilder.Build(n, order, 4L * n * Vectors.Length, threads, (row, i) =>
        {
            row.Add(tentative, i, 1);
            for (var k = a.Starts[i]; smooths && k < a.Starts[i + 1]; k++)
                row.Add(tentative, a.Columns[k], -damping * a.Values[k]);
        });
        return (p, order, coarse);
    }

    private static SparseRows Members(int[] groups, int count) =>
        RowBuilder.Transpose(RowBuilder.Build(groups.Length, 0, groups.Length, 1, (row, i) =>
            {
                if (groups[i] >= 0)
                    row.Append(groups[i], 1);
            }), count);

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
                if (Reductions.Dot(q, q) is var square && square > 1e-20 * Reductions.Dot(piece, piece))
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
