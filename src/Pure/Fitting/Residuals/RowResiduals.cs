using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>
/// model(p, row) − y for each row of data, in lanes. Fixed chunks are factored apart and merged in order, on any threads.
/// </summary>
internal sealed class RowResiduals(Func<Real[], DataRow, Real> model, DataTable table, double[] observed, int n, int threads)
    : Residuals(observed.Length)
{
    private const int Chunk = 64 * TraceRunner.Batch;

    private readonly Worker?[] workers = new Worker?[threads];

    public override double Cost(double[] x, Weighting weighting)
    {
        Values++;
        return Sweep(x, weighting, withSlopes: false).Cost;
    }

    public override Linearization Linearize(double[] x, Weighting weighting, JacobianKind how, double[] sizes)
    {
        Jacobians++;
        return new Factored(Sweep(x, weighting, withSlopes: true), ExactPrecision);
    }

    private Triangle Sweep(double[] x, Weighting weighting, bool withSlopes)
    {
        Triangle Run(int worker, int first) =>
            (workers[worker] ??= new Worker(model, table, observed, n)).Run(
                x,
                weighting,
                withSlopes,
                first,
                Math.Min(Chunk, Count - first)
            );
        var total = Run(0, 0);
        for (long start = Chunk; start < Count; start += (long)threads * Chunk)
        {
            var first = (int)start;
            var parts = new Triangle[Math.Min(threads, (Count - start - 1) / Chunk + 1)];
            if (parts.Length == 1)
                parts[0] = Run(0, first);
            else
                Parallel.For(0, parts.Length, k => parts[k] = Run(k, first + k * Chunk));
            Array.ForEach(parts, total.Absorb);
        }

        return total;
    }

    private sealed class Worker(Func<Real[], DataRow, Real> model, DataTable table, double[] observed, int n) : ITerm
    {
        private readonly ReverseTape tape = new();
        private readonly TraceRunner runner = new();
        private readonly double[][] block = Triangle.Columns(n + 2, Math.Min(observed.Length, TraceRunner.Batch));
        private readonly Real[] adopted = new Real[n];
        private Real[] variables = [];

        public Real At(DataRow row)
        {
            for (var j = 0; j < n; j++)
                adopted[j] = tape.Trace.Adopt(variables[j]);
            return model(adopted, row);
        }

        public Triangle Run(double[] x, Weighting weighting, bool withSlopes, int first, int rows)
        {
            var triangle = new Triangle(withSlopes ? n : 0);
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
                    triangle.Absorb(block, row, count, weighting);
                else
                    triangle.Cost += weighting.Apply(row, block[n].AsSpan(0, count), block[n + 1]);
            }

            return triangle;
        }

        private bool TryInLanes(int row, int count, bool withSlopes)
        {
            var trace = tape.Trace;
            while ((trace.Paths.Count == 0 ? row : runner.Run(trace, table, row, count, withSlopes, default)) is var stray and >= 0)
            {
                if (!trace.TryAdd(this, table, stray))
                    return false;
                runner.Prepare(trace, count);
            }

            runner.Results.AsSpan(0, count).CopyTo(block[n]);
            for (var j = 0; j < n && withSlopes; j++)
                Array.Clear(block[j]);
            for (var id = 0; id < trace.Nodes.Length && withSlopes; id++)
            {
                if (trace.Nodes[id].Op != Op.Import)
                    continue;
                var slopes = runner.Machine.Adjoints(id, count);
                var column = block[tape.PlaceOf(trace.Imports[trace.Nodes[id].B])].AsSpan(0, count);
                TensorPrimitives.Add(column, slopes, column);
                slopes.Clear();
            }

            return true;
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
}
