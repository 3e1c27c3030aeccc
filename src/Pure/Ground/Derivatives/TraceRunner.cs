using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Ground;

/// <summary>Runs a <see cref="Trace"/> on batches of rows. One runner serves one thread.</summary>
internal sealed class TraceRunner
{
    /// <summary>Small enough that the registers of a usual term stay in cache.</summary>
    public const int Batch = 256;

    private readonly double[] open = new double[Batch];
    private readonly double[] taken = new double[Batch];

    public LaneMachine Machine { get; } = new(Batch);

    /// <summary>The term's value in each row of the last batch.</summary>
    public double[] Results { get; } = new double[Batch];

    /// <summary>Fills the registers that are the same in every batch, and clears the adjoints of the imports.</summary>
    public void Prepare(Trace trace, int rows)
    {
        var count = Math.Min(rows, Batch);
        Machine.Reserve(trace.Nodes.Length);
        for (var id = 0; id < trace.Nodes.Length; id++)
        {
            if (trace.Nodes[id] is not { Op: Op.Constant or Op.Import } node)
                continue;
            Machine.Values(id, count).Fill(node.Op == Op.Import ? trace.ImportedValues[node.B] : node.Constant);
            Machine.Adjoints(id, count).Clear();
        }
    }

    /// <summary>
    /// Runs a batch, and returns a row that no path fits, or −1. With slopes, each lane's derivative is added to the adjoint of its import,
    /// and those of dot products to <paramref name="byImport"/>.
    /// </summary>
    public int Run(Trace trace, in DataTable table, int firstRow, int count, bool withSlopes, Span<double> byImport)
    {
        var nodes = trace.Nodes;
        var left = count;
        foreach (var path in trace.Paths)
        {
            for (var id = path.From; id < path.To; id++)
                Forward(trace, id, table, firstRow, count);
            var claimed = Claim(trace, path, count, isFirst: left == count);
            if (withSlopes && claimed > 0 && nodes[path.Result].IsActive)
                Reverse(nodes, path, table, firstRow, count, byImport);
            left -= claimed;
            if (left == 0)
                return -1;
        }

        return firstRow + open.AsSpan().IndexOf(1.0);
    }

    /// <summary>A sum of products in four lanes, on every processor.</summary>
    public static double Dot(ReadOnlySpan<double> row, ReadOnlySpan<double> coefficients)
    {
        var sums = Vector256<double>.Zero;
        var j = 0;
        for (; j + 4 <= row.Length; j += 4)
            sums += Vector256.Create(row[j..]) * Vector256.Create(coefficients[j..]);
        var pair = sums.GetLower() + sums.GetUpper();
        var total = pair[0] + pair[1];
        for (; j < row.Length; j++)
            total += row[j] * coefficients[j];
        return total;
    }

    private static void Multiply(in DataTable table, int firstRow, ReadOnlySpan<double> coefficients, Span<double> products)
    {
        for (var i = 0; i < products.Length; i++)
        {
            var row = table.Row(firstRow + i);
            Lanes.PrefetchNextBlock(row, 0);
            products[i] = Dot(row, coefficients);
        }
    }

    private static void MultiplyTransposed(in DataTable table, int firstRow, ReadOnlySpan<double> weights, Span<double> sums)
    {
        for (var i = 0; i < weights.Length; i++)
        {
            var row = table.Row(firstRow + i);
            var weight = weights[i];
            var j = 0;
            for (; weight != 0 && j + 4 <= row.Length; j += 4)
                (Vector256.Create<double>(sums[j..]) + weight * Vector256.Create(row[j..])).CopyTo(sums[j..]);
            for (; weight != 0 && j < row.Length; j++)
                sums[j] += weight * row[j];
        }
    }

    private void Forward(Trace trace, int id, in DataTable table, int firstRow, int count)
    {
        ref readonly var node = ref trace.Nodes[id];
        switch (node.Op)
        {
            case Op.Constant or Op.Import:
                break;
            case Op.Column:
                table.Gather((int)node.Constant, firstRow, Machine.Values(id, count));
                break;
            case Op.Dot:
                var coefficients = CollectionsMarshal.AsSpan(trace.ImportedValues).Slice(node.B, table.Width);
                Multiply(table, firstRow, coefficients, Machine.Values(id, count));
                break;
            default:
                Machine.Forward(trace.Nodes, id, count);
                break;
        }
    }

    /// <summary>Marks the open rows that pass a path's guards, takes their results, and counts them.</summary>
    private int Claim(Trace trace, TermPath path, int count, bool isFirst)
    {
        var values = Machine.Values(path.Result, count);
        if (isFirst && path.FirstGuard == path.LastGuard)
        {
            taken.AsSpan(0, count).Fill(1);
            values.CopyTo(Results);
            return count;
        }

        if (isFirst)
            open.AsSpan().Fill(1);
        open.CopyTo(taken, 0);
        foreach (var guard in CollectionsMarshal.AsSpan(trace.Guards)[path.FirstGuard..path.LastGuard])
        {
            var seen = Machine.Values(guard.Node, count);
            for (var i = 0; i < count; i++)
                taken[i] *= seen[i].Equals(guard.Value) ? 1 : 0;
        }

        for (var i = 0; i < count; i++)
        {
            if (taken[i] == 1)
                Results[i] = values[i];
            open[i] -= taken[i];
        }

        return (int)Reductions.Sum(taken.AsSpan(0, count));
    }

    private void Reverse(ReadOnlySpan<Node> nodes, TermPath path, in DataTable table, int firstRow, int count, Span<double> byImport)
    {
        for (var id = path.From; id < path.To; id++)
        {
            if (nodes[id] is { IsActive: true, Op: not Op.Import })
                Machine.Adjoints(id, count).Clear();
        }

        var seeds = Machine.Adjoints(path.Result, count);
        LaneMachine.Accumulate(taken.AsSpan(0, count), seeds);
        for (var id = path.Result; id >= path.From; id--)
        {
            if (nodes[id].Op == Op.Dot)
                MultiplyTransposed(table, firstRow, Machine.Adjoints(id, count), byImport.Slice(nodes[id].B, table.Width));
            else if (nodes[id] is { IsActive: true, Op: not Op.Import })
                Machine.Backward(nodes, id, count);
        }
    }
}
