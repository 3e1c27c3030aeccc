using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>
/// Residuals written on <see cref="Real"/>. The tape is the Jacobian in factored form: a sweep either way is a product with it.
/// </summary>
internal sealed class TapedResiduals(Action<Real[], Real[]> model, int count) : Residuals(count)
{
    /// <summary>The most entries of a Jacobian that is formed from the tape.</summary>
    private const long MostEntries = 1 << 24;

    private readonly Real[] outputs = new Real[count];

    // Each residual is a multiple, its slope, of the value at one place on the tape.
    private readonly int[] places = new int[count];
    private readonly double[] slopes = new double[count];
    private readonly double[] values = new double[count];
    private ReverseTape trial = new();
    private ReverseTape kept = new();
    private double[]? tried;

    public override double Cost(double[] x, Weighting weighting)
    {
        if (tried != x)
        {
            Array.Clear(outputs);
            model(trial.Begin(x, wantsGradient: true, threads: 1), outputs);
            for (var i = 0; i < outputs.Length; i++)
                values[i] = outputs[i].Value;
            tried = x;
            Values += 1;
        }

        return CostOf(values, weighting);
    }

    public override Linearization Linearize(double[] x, Weighting weighting, JacobianKind kind, double[] sizes)
    {
        Cost(x, weighting);
        KeepTrial();
        Jacobians++;
        var n = x.Length;
        return n > MostFactored || (long)n * Count > MostEntries
            ? MatrixFreeJacobian.Of(n, values, weighting, Multiply, Transposed)
            : Factor(Columns(n), values, weighting, ExactPrecision);
    }

    /// <summary>The last trial's tape becomes the Jacobian, and the next trial is recorded on the other.</summary>
    private void KeepTrial()
    {
        (kept, trial) = (trial, kept);
        tried = null;
        for (var i = 0; i < outputs.Length; i++)
        {
            var isConstant = outputs[i].Id == 0;
            places[i] = isConstant ? 0 : kept.PlaceOf(outputs[i]);
            slopes[i] = isConstant ? 0 : outputs[i].Slope;
        }
    }

    /// <summary>J·eⱼ for each j.</summary>
    private double[][] Columns(int n)
    {
        var columns = Jagged.Of(n, Count);
        var unit = new double[n];
        for (var j = 0; j < n; j++)
        {
            unit[j] = 1;
            Multiply(unit, columns[j]);
            unit[j] = 0;
        }

        return columns;
    }

    private void Multiply(ReadOnlySpan<double> step, Span<double> into)
    {
        var moves = kept.SweepForward(step);
        for (var i = 0; i < into.Length; i++)
            into[i] = Ops.Chain(slopes[i], moves[places[i]]);
    }

    private void Transposed(ReadOnlySpan<double> weights, Span<double> into)
    {
        var adjoints = kept.ClearAdjoints();
        for (var i = 0; i < weights.Length; i++)
            adjoints[places[i]] += Ops.Chain(slopes[i], weights[i]);
        kept.SweepBack(into.Length);
        adjoints[..into.Length].CopyTo(into);
    }
}
