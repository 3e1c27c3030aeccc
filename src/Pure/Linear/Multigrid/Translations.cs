using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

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
            if (smooths)
                AddNeighbours(row, graph, i, of, v[i] * Damping / diagonal[i]);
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

    /// <summary>A step of damped Jacobi spreads a row of the prolongation to the aggregates of its strong neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddNeighbours(RowBuilder row, SparseRows graph, int i, int[] aggregates, double factor)
    {
        for (var k = graph.Starts[i]; k < graph.Starts[i + 1]; k++)
        {
            var parent = aggregates[graph.Columns[k]];
            if (parent >= 0)
                row.Add(parent, factor * graph.Values[k]);
        }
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
            var weight = -values[k] * (v[i] * v[columns[k]]);
            if (weight >= Strength * largest && components[columns[k]] == components[i])
            {
                row.Append(columns[k], weight);
                kept += weight;
            }
        }

        return (Strength * largest, kept + Math.Max(excess, 0));
    }
}
