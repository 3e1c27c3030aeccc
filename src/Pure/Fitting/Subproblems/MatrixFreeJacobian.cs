using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>A large Jacobian, known by its products J·v and Jᵀw alone.</summary>
internal sealed record MatrixFreeJacobian(
    double Cost,
    double[] Gradient,
    double[] ColumnNorms,
    double[] Residuals,
    LinearMap Multiply,
    LinearMap Transposed
) : Linearization(Cost, Gradient, ColumnNorms)
{
    /// <summary>The norms of the columns only scale the step, so a few products with random signs estimate them well enough.</summary>
    private const int Probes = 6;

    /// <summary>From the residuals and the products before they are weighted.</summary>
    public static MatrixFreeJacobian Of(int n, double[] raw, Weighting weighting, LinearMap multiply, LinearMap transposed)
    {
        double[] residuals = [.. raw];
        var rowScales = new double[weighting.IsPlain ? 0 : raw.Length];
        var cost = weighting.Apply(0, residuals, rowScales);
        var forward = weighting.IsPlain ? multiply : ThenScaled(multiply, rowScales);
        var backward = weighting.IsPlain ? transposed : AfterScaling(transposed, rowScales);
        var norms = EstimatedNorms(n, raw.Length, backward);
        var gradient = new double[n];
        backward(residuals, gradient);
        return new MatrixFreeJacobian(cost, gradient, norms, residuals, forward, backward);
    }

    public override Proposal Step(double[] scales, double radius) => Steihaug.Step(this, scales, radius);

    public override double Decrease(double[] step)
    {
        var change = new double[Residuals.Length];
        Multiply(step, change);
        return -2 * Reductions.Dot(Gradient, step) - Reductions.Dot(change, change);
    }

    private static LinearMap ThenScaled(LinearMap map, double[] scales) =>
        (v, into) =>
        {
            map(v, into);
            TensorPrimitives.Multiply(into, scales, into);
        };

    private static LinearMap AfterScaling(LinearMap map, double[] scales)
    {
        var scaled = new double[scales.Length];
        return (v, into) =>
        {
            TensorPrimitives.Multiply(v, scales, scaled);
            map(scaled, into);
        };
    }

    /// <summary>For a w of random signs, the mean square of (Jᵀw)ⱼ is in proportion to ‖Jⱼ‖².</summary>
    private static double[] EstimatedNorms(int n, int rows, LinearMap transposed)
    {
        var random = new double[rows];
        var product = new double[n];
        var norms = new double[n];
        for (var probe = 0; probe < Probes; probe++)
        {
            for (var i = 0; i < rows; i++)
                random[i] = Scatter.At((long)probe * rows + i);
            transposed(random, product);
            TensorPrimitives.FusedMultiplyAdd(product, product, norms, norms);
        }

        TensorPrimitives.Divide(norms, Probes, norms);
        TensorPrimitives.Sqrt(norms, norms);
        return norms;
    }
}
