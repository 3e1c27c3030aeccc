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

    /// <summary>
    /// It must also hold its lighter end this firmly, beside the row's firmest. Where the direction of anisotropy turns, many lines hang
    /// on each coarse unknown of one, and then outweigh its ties to the next.
    /// </summary>
    private const double Firmness = 0.35;

    /// <summary>4/3 over the largest eigenvalue, which is a little under 2 for a weighted average of neighbours.</summary>
    private const double Damping = 0.72;

    /// <summary>A row whose couplings add up to less than this fraction of its diagonal is solved well enough by the smoother.</summary>
    private const double Dominant = 0.1;

    /// <summary>The most aggregates that an unknown interpolates from, which keeps the coarse matrices sparse.</summary>
    private const int MostParents = 3;

    public override NearNullSpace Rescaled(double[] scales) => this with { Vector = Divided(Vector, scales) };

    public override (SparseRows P, int Order, NearNullSpace Coarse) Coarsen(SparseRows a, bool smooths, Assembler assembler)
    {
        var n = a.Order;
        var v = Vector;
        double[] least = new double[n];
        double[] diagonal = new double[n];
        var graph = assembler.Build(n, 0, a.Starts[^1], (row, i) => (least[i], diagonal[i]) = Strong(a, i, row));
        var (of, count) = Aggregation.Form(graph, least);
        var p = assembler.Build(n, count, 3L * n, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (row, i) =>
        {
            if (of[i] < 0)
                return;
            row.Add(of[i], v[i] * (smooths ? 1 - Damping : 1));
            if (smooths)
                AddNeighbours(row, graph, i, of, v[i] * Damping / diagonal[i]);
            row.Truncate(MostParents);
        });
        assembler.Recycle(graph);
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
        double largest = 0;
        double all = 0;
        double excess = 0;
        for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
        {
            var weight = Components[a.Columns[k]] == Components[i] ? Weight(a, i, k) : 0;
            largest = weight > largest ? weight : largest;
            all += Math.Abs(weight);
            excess -= weight;
        }

        if (!(largest > 0 && all > (1 + Dominant) * Vector[i] * Vector[i]))
            return (double.PositiveInfinity, 1);
        var least = Strength * largest;
        var firmest = 0.0;
        for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
        {
            var weight = Weight(a, i, k);
            if (!(weight >= least && Components[a.Columns[k]] == Components[i]))
                continue;
            row.Append(a.Columns[k], weight);
            var share = weight / LighterEnd(i, a.Columns[k]);
            firmest = share > firmest ? share : firmest;
        }

        return (least, DropLoose(row, i, Firmness * firmest) + Math.Max(excess, 0));
    }

    /// <summary>Keeps the couplings that are at least this share of their lighter end, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DropLoose(RowBuilder row, int i, double leastShare)
    {
        var kept = 0.0;
        for (var k = row.Row.Length - 1; k >= 0; k--)
        {
            if (row.Row[k] < leastShare * LighterEnd(i, row.Columns[k]))
                row.RemoveAt(k);
            else
                kept += row.Row[k];
        }

        return kept;
    }

    /// <summary>An entry of row i, as a weight of the Laplacian that has the vector in its null space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weight(SparseRows a, int i, int entry) => -a.Values[entry] * (Vector[i] * Vector[a.Columns[entry]]);

    /// <summary>The smaller of two diagonal entries of that Laplacian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LighterEnd(int i, int j) => Math.Min(Vector[i] * Vector[i], Vector[j] * Vector[j]);
}
