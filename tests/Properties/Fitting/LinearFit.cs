using CgFunctional.Pure.Fitting;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Fitting;

/// <summary>A trust-region subproblem: the least ‖r + J·s‖² with ‖s/scales‖ within a radius. J has full rank.</summary>
public sealed class LinearFit : Drawn
{
    private static readonly Weighting Unweighted = new(null, Loss.Squared);

    public LinearFit(Choices draw)
        : base(draw)
    {
        var n = draw.Whole(1, 8);
        Rows = draw.Repeat(n + draw.Whole(0, 10), row => row.Vector(n));
        for (var j = 0; j < n; j++)
            Rows[j][j] += 2 * n;
        Residuals = draw.Vector(Rows.Length, 0.1, 1);
        Scales = draw.Vector(n, 0.5, 2);
        Radius = draw.Magnitude(1e-4, 10);
    }

    public double[][] Rows { get; }

    public double[] Residuals { get; }

    public double[] Scales { get; }

    public double Radius { get; }

    /// <summary>Levenberg and Marquardt's step, or Steihaug's.</summary>
    internal Proposal Step(bool isMatrixFree, double radius) => Model(isMatrixFree).Step(Scales, radius);

    internal Linearization Model(bool isMatrixFree) =>
        isMatrixFree ? MatrixFreeJacobian.Of(Scales.Length, Residuals, Unweighted, Multiply, Transposed) : Factored();

    internal double LengthOf(double[] step) => Math.Sqrt(step.Zip(Scales, (entry, scale) => entry / scale).Sum(u => u * u));

    internal double DecreaseAt(double[] step) => Residuals.Sum(r => r * r) - ResidualsAt(step).Sum(r => r * r);

    internal double[] GradientAt(double[] step)
    {
        var gradient = new double[step.Length];
        Transposed(ResidualsAt(step), gradient);
        return gradient;
    }

    /// <summary>The best step along steepest descent, in the scaled variables, within the radius.</summary>
    internal double[] CauchyPoint()
    {
        var gradient = GradientAt(new double[Scales.Length]);
        double[] direction = [.. gradient.Zip(Scales, (g, scale) => -g * scale * scale)];
        var curvature = Rows.Sum(row => Math.Pow(Reductions.Dot(row, direction), 2));
        var length = Math.Min(-Reductions.Dot(gradient, direction) / curvature, Radius / LengthOf(direction));
        return [.. direction.Select(entry => length * entry)];
    }

    private double[] ResidualsAt(double[] step) => [.. Rows.Zip(Residuals, (row, r) => r + Reductions.Dot(row, step))];

    private FactoredJacobian Factored()
    {
        var n = Scales.Length;
        var block = QrFactor.NewBlock(n, Rows.Length);
        for (var j = 0; j < n; j++)
            block[j] = [.. Rows.Select(row => row[j])];
        Residuals.CopyTo(block[n], 0);
        var factor = new QrFactor(n);
        factor.Absorb(block, firstRow: 0, Rows.Length, Unweighted);
        return new FactoredJacobian(factor, Rounding.Epsilon);
    }

    private void Multiply(ReadOnlySpan<double> v, Span<double> into)
    {
        for (var i = 0; i < Rows.Length; i++)
            into[i] = Reductions.Dot(Rows[i], v);
    }

    private void Transposed(ReadOnlySpan<double> w, Span<double> into)
    {
        for (var j = 0; j < into.Length; j++)
            into[j] = Reductions.Dot([.. Rows.Select(row => row[j])], w);
    }
}
