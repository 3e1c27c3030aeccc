using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>Residuals from a black box, with the caller's Jacobian or one by differences that stay within the bounds.</summary>
internal sealed class OpaqueResiduals(
    ResidualFunction function,
    JacobianFunction? jacobian,
    int count,
    Box box,
    int threads,
    CancellationToken cancellation
) : Residuals(count)
{
    /// <summary>A column's step is changed at most this often, to see any effect at all or to keep clear of curvature.</summary>
    private const int Retries = 4;

    private (double[]? X, double[] Residuals) last = (null, []);
    private (double[]? X, double[] Residuals) centre = (null, []);

    public override bool IsDifferenced => jacobian is null;

    public override double Cost(double[] x, Weighting weighting) => CostOf(At(x), weighting);

    public override Linearization Linearize(double[] x, Weighting weighting, JacobianKind how, double[] sizes)
    {
        var n = x.Length;
        var residuals = At(x);
        var columns = new double[n][];
        var calls = new int[n];
        centre = (x, residuals);
        if (jacobian is not null)
        {
            var entries = new double[n * Count];
            jacobian(x, entries);
            columns = [.. Enumerable.Range(0, n).Select(j => Enumerable.Range(0, Count).Select(i => entries[i * n + j]).ToArray())];
            Jacobians++;
        }
        else if (threads > 1)
        {
            Parallel.For(0, n, new ParallelOptions { MaxDegreeOfParallelism = threads }, j =>
                (columns[j], calls[j]) = Column(x, residuals, j, how, sizes[j])
            );
        }
        else
        {
            for (var j = 0; j < n; j++)
                (columns[j], calls[j]) = Column(x, residuals, j, how, sizes[j]);
        }

        Values += calls.Sum();
        return n <= MostFactored
            ? Factor(
                columns,
                residuals,
                weighting,
                how switch
                {
                    JacobianKind.Exact => ExactPrecision,
                    JacobianKind.Central => 1e-8,
                    _ => 1e-6,
                }
            )
            : Unformed.Of(
                n,
                residuals,
                weighting,
                (step, into) =>
                {
                    into.Clear();
                    for (var j = 0; j < n; j++)
                        TensorPrimitives.FusedMultiplyAdd(columns[j], step[j], into, into);
                },
                (weights, into) =>
                {
                    for (var j = 0; j < n; j++)
                        into[j] = Reductions.Dot(columns[j], weights);
                }
            );
    }

    private double[] At(double[] x)
    {
        if (x != last.X && x != centre.X)
        {
            last = (x, Call(x));
            Values += 1;
        }

        return x == last.X ? last.Residuals : centre.Residuals;
    }

    /// <summary>A residual that is left unwritten shows as NaN.</summary>
    private double[] Call(double[] x)
    {
        var residuals = new double[Count];
        Array.Fill(residuals, double.NaN);
        function(x, residuals);
        return residuals;
    }

    private (double[] Slopes, int Calls) Column(double[] x, double[] residuals, int j, JacobianKind how, double size)
    {
        var below = x[j] - box.Lower[j];
        var above = box.Upper[j] - x[j];
        var calls = 0;
        var slopes = new double[Count];
        var width =
            size
            * how switch
            {
                JacobianKind.Forward => 2e-8,
                JacobianKind.Central => Differences.RelativeStep,
                _ => 1e-3,
            };
        for (var attempt = 0; attempt <= Retries && below + above > 0 && !cancellation.IsCancellationRequested; attempt++)
        {
            width = Math.Max(width, Differences.LeastStep(x[j]));
            var isTwoSided = width <= Math.Min(below, above);
            var step =
                isTwoSided ? width
                : above >= below ? Math.Min(width, above / 2)
                : -Math.Min(width, below / 2);
            var (a, riseA) = Rise(step);
            var (b, riseB) = how != JacobianKind.Forward || riseA is null ? Rise(isTwoSided ? -step : 2 * step) : (0, null);
            double signal = 0;
            double bend = 0;
            for (var i = 0; i < Count; i++)
            {
                (slopes[i], var curvature) =
                    riseA is not null && riseB is not null && a != b ? Differences.Parabola(a, riseA[i], b, riseB[i])
                    : riseA is not null ? (riseA[i] / a, 0)
                    : (riseB?[i] / b ?? double.NaN, 0);
                signal = Math.Max(signal, Math.Abs(slopes[i]));
                bend = Math.Max(bend, Math.Abs(curvature) * width);
            }

            if (signal == 0 && bend == 0)
                width *= 100;
            else if ((how == JacobianKind.Central && bend > 1e-3 * signal) || double.IsNaN(signal))
                width *= signal > 0 ? Math.Max(1e-4 * signal / bend, 1e-3) : 1e-3;
            else
                break;
        }

        return (slopes, calls);

        (double Step, double[]? Rise) Rise(double step)
        {
            double[] moved = [.. x];
            moved[j] = Math.Clamp(x[j] + step, box.Lower[j], box.Upper[j]);
            var rise = Call(moved);
            calls++;
            TensorPrimitives.Subtract(rise, residuals, rise);
            return (moved[j] - x[j], moved[j] != x[j] && double.IsFinite(Reductions.Sum(rise)) ? rise : null);
        }
    }
}
