using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>Residuals from a black box, with the caller's Jacobian or one by differences.</summary>
internal sealed class OpaqueResiduals(
    ResidualFunction function,
    JacobianFunction? jacobian,
    int count,
    Box box,
    int threads,
    CancellationToken cancellation
) : Residuals(count)
{
    // A fit asks again for the residuals at its last trial and at its current point, so both are kept.
    private Evaluation? lastTried;
    private Evaluation? lastLinearized;

    public override bool IsDifferenced => jacobian is null;

    public override double Cost(double[] x, Weighting weighting) => CostOf(At(x), weighting);

    public override Linearization Linearize(double[] x, Weighting weighting, JacobianKind kind, double[] sizes)
    {
        var residuals = At(x);
        lastLinearized = new Evaluation(x, residuals);
        var columns = jacobian is null ? ByDifferences(x, residuals, kind, sizes) : Given(jacobian, x);
        if (x.Length <= MostFactored)
            return Factor(columns, residuals, weighting, PrecisionOf(kind));
        return MatrixFreeJacobian.Of(
            x.Length,
            residuals,
            weighting,
            (v, into) => Multiply(columns, v, into),
            (w, into) => Transposed(columns, w, into)
        );
    }

    /// <summary>The relative error of a column: somewhat more than ε^⅔ for central differences, and than √ε for the others.</summary>
    private static double PrecisionOf(JacobianKind kind) =>
        kind switch
        {
            JacobianKind.Exact => ExactPrecision,
            JacobianKind.Central => 1e-8,
            _ => 1e-6,
        };

    private static void Multiply(double[][] columns, ReadOnlySpan<double> v, Span<double> into)
    {
        into.Clear();
        for (var j = 0; j < columns.Length; j++)
            TensorPrimitives.FusedMultiplyAdd(columns[j], v[j], into, into);
    }

    private static void Transposed(double[][] columns, ReadOnlySpan<double> w, Span<double> into)
    {
        for (var j = 0; j < columns.Length; j++)
            into[j] = Reductions.Dot(columns[j], w);
    }

    private double[][] Given(JacobianFunction write, double[] x)
    {
        var entries = new double[x.Length * Count];
        write(x, entries);
        Jacobians++;
        var columns = Jagged.Of(x.Length, Count);
        for (var i = 0; i < Count; i++)
        {
            for (var j = 0; j < x.Length; j++)
                columns[j][i] = entries[i * x.Length + j];
        }

        return columns;
    }

    private double[][] ByDifferences(double[] x, double[] residuals, JacobianKind kind, double[] sizes)
    {
        var differences = new DifferenceJacobian(Call, box, x, residuals, kind, cancellation);
        var columns = new double[x.Length][];
        var calls = new int[x.Length];
        Shares.Each(x.Length, threads, j => (columns[j], calls[j]) = differences.Column(j, sizes[j]));
        Values += calls.Sum();
        return columns;
    }

    private double[] At(double[] x)
    {
        if (lastTried is { } tried && tried.X == x)
            return tried.Residuals;
        if (lastLinearized is { } linearized && linearized.X == x)
            return linearized.Residuals;
        var residuals = Call(x);
        lastTried = new Evaluation(x, residuals);
        Values++;
        return residuals;
    }

    /// <summary>A residual that is left unwritten shows as NaN.</summary>
    private double[] Call(double[] x)
    {
        var residuals = new double[Count];
        Array.Fill(residuals, double.NaN);
        function(x, residuals);
        return residuals;
    }

    private readonly record struct Evaluation(double[] X, double[] Residuals);
}
