using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>The levels of algebraic multigrid, and the V-cycle on them. Every level is scaled to a unit diagonal.</summary>
internal sealed class Hierarchy
{
    /// <summary>A level this small is factored.</summary>
    private const int Coarsest = 150;

    /// <summary>An energy within this multiple of its rounding is that of a null vector.</summary>
    private const double Null = 1000;

    private readonly List<Level> levels = [];
    private readonly double[] scales;
    private readonly double[][] factor;
    private readonly Stack<LevelVectors[]> idle = [];

    /// <summary>The matrix is overwritten. The modes are in its units, and may be read from it once it has a unit diagonal.</summary>
    public Hierarchy(SparseRows a, Func<SparseRows, NearNullSpace> modesOf, int threads)
    {
        var assembler = new Assembler(threads);
        scales = Normalize(a, new double[a.Order], threads);
        var modes = modesOf(a).Rescaled(scales);
        double[] noise = [.. Enumerable.Repeat(Rounding.Epsilon, a.Order)];
        while (a.Order > Coarsest)
        {
            var (p, r, coarse, next) = Galerkin(a, modes, smooths: true, assembler);

            // On a graph with hubs, smoothed aggregates touch nearly all others.
            if (coarse.Starts[^1] > 1.5 * a.Starts[^1])
                (p, r, coarse, next) = Galerkin(a, modes, smooths: false, assembler);
            // Coarsening that hardly shrinks the problem is not worth a level, and the smoother has to do.
            if (coarse.Order > 0.8 * a.Order)
            {
                p = new SparseRows(new int[a.Order + 1], [], []);
                r = new SparseRows([0], [], []);
                coarse = new SparseRows([0], [], []);
            }

            noise = Inherit(r, noise);
            var coarseScales = Normalize(coarse, noise, threads);
            levels.Add(new Level(a, p, r, coarseScales, threads));
            Array.ForEach([a, p, r], assembler.Recycle);
            a = coarse;
            modes = coarse.Order > 0 ? next.Rescaled(coarseScales) : next;
        }

        factor = Cholesky(a, noise);
    }

    public IEnumerable<int> Orders => levels.Select(level => level.Order).Append(factor.Length).Where(order => order > 0);

    /// <summary>With the vectors of one cycle.</summary>
    public long Bytes => levels.Sum(level => level.Bytes + 24L * level.Order) + 8L * scales.Length + 4L * factor.Length * factor.Length;

    public void Cycle(ReadOnlySpan<double> input, Span<double> output, int threads)
    {
        var work = BorrowVectors();
        TensorPrimitives.Multiply(input, scales, work[0].B);
        for (var k = 0; k < levels.Count; k++)
            levels[k].Down(work[k].B, work[k].X, work[k].Residual, work[k + 1].B, threads);
        SolveCoarsest(work[^1].B, work[^1].X);
        for (var k = levels.Count - 1; k >= 0; k--)
            levels[k].Up(work[k].B, work[k].X, work[k + 1].X, threads);
        TensorPrimitives.Multiply(work[0].X, scales, output);
        lock (idle)
            idle.Push(work);
    }

    /// <summary>Cycles may run at once, so each has vectors of its own.</summary>
    private LevelVectors[] BorrowVectors()
    {
        lock (idle)
        {
            if (idle.TryPop(out var spare))
                return spare;
        }

        var orders = levels.Select(level => level.Order).Append(factor.Length);
        return [.. orders.Select(n => new LevelVectors(new double[n], new double[n], new double[n]))];
    }

    /// <summary>Scales a matrix and its rounding errors to a unit diagonal. An unknown with no energy gets the scale 0.</summary>
    private static double[] Normalize(SparseRows a, double[] noise, int threads)
    {
        var (starts, columns, values) = a;
        var found = new double[a.Order];
        Shares.Run(a.Order, threads, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (_, from, to) =>
        {
            for (var i = from; i < to; i++)
            {
                var place = a.ColumnsOf(i).IndexOf(i);
                var diagonal = place >= 0 ? values[starts[i] + place] : 0;
                var hasEnergy = diagonal > Null * noise[i];
                found[i] = hasEnergy ? 1 / Math.Sqrt(diagonal) : 0;
                noise[i] = hasEnergy ? noise[i] / diagonal : 0;
            }
        });
        Shares.Run(a.Order, threads, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (_, from, to) =>
        {
            for (var i = from; i < to; i++)
            {
                for (var k = starts[i]; k < starts[i + 1]; k++)
                    values[k] *= found[i] * found[columns[k]];
            }
        });
        return found;
    }

    /// <summary>The rounding error in the energy of each coarse unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Inherit(SparseRows r, double[] noise)
    {
        var inherited = new double[r.Order];
        for (var i = 0; i < r.Order; i++)
        {
            for (var k = r.Starts[i]; k < r.Starts[i + 1]; k++)
                inherited[i] += r.Values[k] * r.Values[k] * noise[r.Columns[k]];
        }

        return inherited;
    }

    /// <summary>The rows of L. A pivot that is lost in rounding, as for a singular matrix, becomes 1.</summary>
    private static double[][] Cholesky(SparseRows a, double[] noise)
    {
        var rows = new double[a.Order][];
        var least = 10 * noise.Sum();
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i] = new double[i + 1];
            for (var k = a.Starts[i]; k < a.Starts[i + 1]; k++)
                row[Math.Min(a.Columns[k], i)] = a.Values[k];
            for (var j = 0; j < i; j++)
                row[j] = (row[j] - Reductions.Dot(row.AsSpan(0, j), rows[j].AsSpan(0, j))) / rows[j][j];
            var pivot = 1 - Reductions.Dot(row.AsSpan(0, i), row.AsSpan(0, i));
            row[i] = pivot > least ? Math.Sqrt(pivot) : 1;
        }

        return rows;
    }

    /// <summary>P, R = Pᵀ and R·A·P.</summary>
    private static (SparseRows P, SparseRows R, SparseRows Coarse, NearNullSpace Modes) Galerkin(
        SparseRows a,
        NearNullSpace modes,
        bool smooths,
        Assembler assembler
    )
    {
        var (p, order, next) = modes.Coarsen(a, smooths, assembler);
        var r = assembler.Transpose(p, order);
        return (p, r, assembler.Triple(r, a, p), next);
    }

    private void SolveCoarsest(double[] b, double[] x)
    {
        for (var i = 0; i < x.Length; i++)
            x[i] = (b[i] - Reductions.Dot(factor[i].AsSpan(0, i), x.AsSpan(0, i))) / factor[i][i];
        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= factor[i][i];
            TensorPrimitives.FusedMultiplyAdd(factor[i].AsSpan(0, i), -x[i], x.AsSpan(0, i), x.AsSpan(0, i));
        }
    }

    private readonly record struct LevelVectors(double[] B, double[] X, double[] Residual);
}
