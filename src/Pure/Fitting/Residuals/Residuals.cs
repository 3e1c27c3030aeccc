using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>How a Jacobian is taken where none is given. A fit moves down the list as each stops serving.</summary>
internal enum JacobianKind
{
    Forward,
    Central,

    /// <summary>Central, with steps wide enough for a noisy model.</summary>
    Wide,

    Exact,
}

/// <summary>The residuals of one fit, with a count of the calls made. A linearization is valid until the next is taken.</summary>
internal abstract class Residuals(int count)
{
    /// <summary>Up to this many parameters the Jacobian is factored, at a cost that grows as their cube.</summary>
    public const int MostFactored = 500;

    /// <summary>The relative error of an exact Jacobian's columns, with room for what its rows add up.</summary>
    protected const double ExactPrecision = 1e-13;

    public int Count => count;

    public long Values { get; protected set; }

    public long Jacobians { get; protected set; }

    public virtual bool IsDifferenced => false;

    public abstract double Cost(double[] x, Weighting weighting);

    /// <summary>Differences may use <paramref name="sizes"/>, the change in each parameter that matters.</summary>
    public abstract Linearization Linearize(double[] x, Weighting weighting, JacobianKind kind, double[] sizes);

    protected static double CostOf(double[] residuals, Weighting weighting) =>
        weighting.IsPlain ? weighting.Apply(0, residuals, default) : weighting.Apply(0, residuals.ToArray(), new double[residuals.Length]);

    protected static FactoredJacobian Factor(double[][] columns, double[] residuals, Weighting weighting, double precision)
    {
        var n = columns.Length;
        var factor = new QrFactor(n);
        var block = QrFactor.NewBlock(n, Math.Min(residuals.Length, TraceRunner.Batch));
        for (var first = 0; first < residuals.Length; first += TraceRunner.Batch)
        {
            var rows = Math.Min(TraceRunner.Batch, residuals.Length - first);
            for (var j = 0; j < n; j++)
                columns[j].AsSpan(first, rows).CopyTo(block[j]);
            residuals.AsSpan(first, rows).CopyTo(block[n]);
            factor.Absorb(block, first, rows, weighting);
        }

        return new FactoredJacobian(factor, precision);
    }
}
