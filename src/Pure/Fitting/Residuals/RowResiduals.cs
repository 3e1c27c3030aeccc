using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>
/// model(p, row) − y for each row of data, in lanes. Fixed chunks are factored apart and merged in order, on any threads.
/// </summary>
internal sealed class RowResiduals(Func<Real[], DataRow, Real> model, DataTable table, double[] observed, int n, int threads)
    : Residuals(observed.Length)
{
    private const int Chunk = 64 * TraceRunner.Batch;

    private readonly RowWorker?[] workers = new RowWorker?[threads];

    public override double Cost(double[] x, Weighting weighting)
    {
        Values++;
        return Sweep(x, weighting, withSlopes: false).Cost;
    }

    public override Linearization Linearize(double[] x, Weighting weighting, JacobianKind kind, double[] sizes)
    {
        Jacobians++;
        return new FactoredJacobian(Sweep(x, weighting, withSlopes: true), ExactPrecision);
    }

    /// <summary>The first chunk, and then the others in waves of one for each thread.</summary>
    private QrFactor Sweep(double[] x, Weighting weighting, bool withSlopes)
    {
        var chunks = (Count - 1) / Chunk + 1;
        var total = OfChunk(worker: 0, chunk: 0);
        for (var next = 1; next < chunks; next += threads)
        {
            var first = next;
            var wave = new QrFactor[Math.Min(threads, chunks - first)];
            Shares.Each(wave.Length, threads, worker => wave[worker] = OfChunk(worker, first + worker));
            Array.ForEach(wave, total.Absorb);
        }

        return total;

        QrFactor OfChunk(int worker, int chunk)
        {
            var own = workers[worker] ??= new RowWorker(model, table, observed, n);
            return own.Run(x, weighting, withSlopes, chunk * Chunk, Math.Min(Chunk, Count - chunk * Chunk));
        }
    }
}
