using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>
/// One thread's share of a <see cref="RowResiduals"/>. It records the model once for each path through its branches, and replays that on
/// batches of rows in SIMD lanes. A model that cannot be recorded so is taped for one row at a time.
/// </summary>
internal sealed class RowWorker(Func<Real[], DataRow, Real> model, DataTable table, double[] observed, int n) : ITerm
{
    private readonly ReverseTape tape = new();
    private readonly TraceRunner runner = new();
    private readonly double[][] block = QrFactor.NewBlock(n, Math.Min(observed.Length, TraceRunner.Batch));
    private readonly Real[] adopted = new Real[n];
    private Real[] variables = [];

    public Real At(DataRow row)
    {
        for (var j = 0; j < n; j++)
            adopted[j] = tape.Trace.Adopt(variables[j]);
        return model(adopted, row);
    }

    public QrFactor Run(double[] x, Weighting weighting, bool withSlopes, int first, int rows)
    {
        var factor = new QrFactor(withSlopes ? n : 0);
        var inLanes = true;
        variables = tape.Begin(x, withSlopes, 1);
        tape.Trace.Clear();
        for (var row = first; row < first + rows; row += TraceRunner.Batch)
        {
            var count = Math.Min(TraceRunner.Batch, first + rows - row);
            inLanes = inLanes && TryInLanes(row, count, withSlopes);
            if (!inLanes)
                OneByOne(x, row, count, withSlopes);
            TensorPrimitives.Subtract(block[n].AsSpan(0, count), observed.AsSpan(row, count), block[n]);
            if (withSlopes)
                factor.Absorb(block, row, count, weighting);
            else
                factor.Cost += weighting.Apply(row, block[n].AsSpan(0, count), block[n + 1]);
        }

        return factor;
    }

    /// <summary>Records each new path that the batch takes, until all its rows replay. False if one cannot be recorded.</summary>
    private bool TryInLanes(int row, int count, bool withSlopes)
    {
        for (var stray = FirstUnrecorded(row, count, withSlopes); stray >= 0; stray = FirstUnrecorded(row, count, withSlopes))
        {
            if (!tape.Trace.TryAdd(this, table, stray))
                return false;
            runner.Prepare(tape.Trace, count);
        }

        runner.Results.AsSpan(0, count).CopyTo(block[n]);
        if (withSlopes)
            GatherColumns(count);
        return true;
    }

    /// <summary>Replays a batch, and returns a row whose path has not been recorded; −1 if there is none.</summary>
    private int FirstUnrecorded(int row, int count, bool withSlopes) =>
        tape.Trace.Paths.Count == 0 ? row : runner.Run(tape.Trace, table, row, count, withSlopes, default);

    /// <summary>A parameter's column of J is the sum of the adjoints of the nodes that read it.</summary>
    private void GatherColumns(int count)
    {
        var trace = tape.Trace;
        for (var j = 0; j < n; j++)
            Array.Clear(block[j]);
        for (var id = 0; id < trace.Nodes.Length; id++)
        {
            if (trace.Nodes[id].Op != Op.Import)
                continue;
            var slopes = runner.Machine.Adjoints(id, count);
            var column = block[tape.PlaceOf(trace.Imports[trace.Nodes[id].B])].AsSpan(0, count);
            TensorPrimitives.Add(column, slopes, column);
            slopes.Clear();
        }
    }

    private void OneByOne(double[] x, int row, int count, bool withSlopes)
    {
        var slopes = new double[withSlopes ? n : 0];
        for (var i = 0; i < count; i++)
        {
            block[n][i] = tape.Finish(model(tape.Begin(x, withSlopes, 1), new DataRow(table, row + i, null)), slopes);
            for (var j = 0; j < slopes.Length; j++)
                block[j][i] = slopes[j];
        }
    }
}
