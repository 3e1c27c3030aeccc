namespace CgFunctional.Pure.Ground;

/// <summary>
/// Sums a term over rows, and leaves only its derivatives on the tape. Rows go in fixed chunks, whose sums are added in order, so threads
/// cannot change a bit. Chunks go in waves, so memory does not grow with the rows.
/// </summary>
internal sealed class RowSum(ReverseTape tape)
{
    private const int Chunk = 16 * TraceRunner.Batch;
    private const int Wave = 64;

    /// <summary>Below this many rows, waking a thread costs more than it saves.</summary>
    private const int ThreadedFrom = 8 * Chunk;

    private readonly List<TraceRunner> runners = [new()];
    private readonly int[] strays = new int[Wave];
    private double[] parts = [];
    private double[] totals = [];
    private bool isBusy;

    /// <summary>For each chunk: the derivative in each import, and then the value.</summary>
    private int Stride => tape.Trace.Imports.Count + 1;

    public static Real Of<TTerm>(TTerm term, DataTable table)
        where TTerm : ITerm
    {
        // Only a term's result can say which call of a model it belongs to. A sum within a term is simply written out.
        Real sum = 0;
        for (var row = 0; row < table.Count; row++)
        {
            var value = term.At(new DataRow(table, row, null));
            if (value.Tape is { Sums: { isBusy: false } sums } && value.Id > 0)
                return sum + sums.From(term, table, row);
            sum += value;
        }

        return sum;
    }

    private Real From<TTerm>(TTerm term, DataTable table, int firstRow)
        where TTerm : ITerm
    {
        isBusy = true;
        try
        {
            return InLanes(term, table, firstRow) ?? OneByOne(term, table, firstRow);
        }
        finally
        {
            isBusy = false;
        }
    }

    private Real? InLanes<TTerm>(TTerm term, DataTable table, int firstRow)
        where TTerm : ITerm
    {
        var trace = tape.Trace;
        trace.Clear();
        for (var stray = firstRow; stray >= 0; stray = RunWaves(table, firstRow))
        {
            if (!trace.TryAdd(term, table, stray))
                return null;
        }

        Real sum = 0;
        for (var i = 0; i < trace.Imports.Count; i++)
            sum += trace.Imports[i].Mapped(0, totals[i]);
        return sum.Mapped(totals[Stride - 1], 1);
    }

    /// <summary>Returns the first row that no path fits, or −1.</summary>
    private int RunWaves(in DataTable table, int firstRow)
    {
        if (totals.Length < Stride)
        {
            totals = new double[2 * Stride];
            parts = new double[2 * Stride * Wave];
        }

        Array.Clear(totals);
        for (long start = firstRow; start < table.Count; start += Wave * Chunk)
        {
            var rows = (int)Math.Min(Wave * Chunk, table.Count - start);
            var chunks = (rows - 1) / Chunk + 1;

            // Most strays show in the first chunk, before the others are spent.
            RunChunks(runners[0], table, (int)start, 0, 1);
            if (strays[0] < 0 && tape.Threads > 1 && rows >= ThreadedFrom)
                RunThreaded(table, (int)start, chunks);
            else if (strays[0] < 0)
                RunChunks(runners[0], table, (int)start, 1, chunks);
            for (var chunk = 0; chunk < chunks; chunk++)
            {
                if (strays[chunk] >= 0)
                    return strays[chunk];
                for (var i = 0; i < Stride; i++)
                    totals[i] += parts[chunk * Stride + i];
            }
        }

        return -1;
    }

    private void RunThreaded(DataTable table, int start, int chunks)
    {
        var shares = Math.Min(tape.Threads, chunks - 1);
        while (runners.Count < shares)
            runners.Add(new TraceRunner());
        Parallel.For(0, shares, share =>
            RunChunks(runners[share], table, start, 1 + (chunks - 1) * share / shares, 1 + (chunks - 1) * (share + 1) / shares)
        );
    }

    private void RunChunks(TraceRunner runner, in DataTable table, int start, int from, int to)
    {
        for (var chunk = from; chunk < to && (chunk == from || strays[chunk - 1] < 0); chunk++)
        {
            var first = start + chunk * Chunk;
            strays[chunk] = RunChunk(runner, table, first, Math.Min(Chunk, table.Count - first), parts.AsSpan(chunk * Stride, Stride));
        }
    }

    private int RunChunk(TraceRunner runner, in DataTable table, int first, int rows, Span<double> sums)
    {
        var trace = tape.Trace;
        sums.Clear();
        runner.Prepare(trace, rows);
        for (var done = 0; done < rows; done += TraceRunner.Batch)
        {
            var count = Math.Min(TraceRunner.Batch, rows - done);
            var stray = runner.Run(trace, table, first + done, count, tape.WantsGradient, sums);
            if (stray >= 0)
                return stray;
            sums[^1] += Reductions.Sum(runner.Results.AsSpan(0, count));
        }

        for (var id = 0; id < trace.Nodes.Length; id++)
        {
            if (trace.Nodes[id].Op == Op.Import)
                sums[trace.Nodes[id].B] += Reductions.Sum(runner.Machine.Adjoints(id, Math.Min(rows, TraceRunner.Batch)));
        }

        return -1;
    }

    /// <summary>Each row is taped, swept back to the nodes from before the sum, and forgotten.</summary>
    private Real OneByOne<TTerm>(TTerm term, DataTable table, int firstRow)
        where TTerm : ITerm
    {
        var mark = tape.Count;
        var total = 0.0;
        tape.ClearAdjoints();
        for (var row = firstRow; row < table.Count; row++)
        {
            var value = term.At(new DataRow(table, row, null));
            total += value.Value;
            if (value.Id != 0 && tape.WantsGradient)
            {
                tape.ClearAdjoints(mark)[tape.PlaceOf(value)] += value.Slope;
                tape.SweepBack(mark);
            }

            tape.Rewind(mark);
        }

        Real sum = 0;
        var adjoints = tape.ClearAdjoints(mark);
        for (var place = 0; place < mark; place++)
            sum += adjoints[place] == 0 ? default : tape.At(place, 0, adjoints[place]);
        return sum.Mapped(total, 1);
    }
}
