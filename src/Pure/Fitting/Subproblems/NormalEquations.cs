using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Linear;

namespace CgFunctional.Pure.Fitting;

/// <summary>
/// (J·S)ᵀ(J·S)·u = −(J·S)ᵀr, for a matrix-free J whose columns are scaled by S. The scaling is all the preconditioning there is.
/// </summary>
internal sealed class NormalEquations(MatrixFreeJacobian jacobian, double[] scales) : ICgSystem
{
    private readonly double[] byParameter = new double[scales.Length];
    private readonly double[] byRow = new double[jacobian.Residuals.Length];

    public Vectors Vectors => Vectors.Serial;

    public bool IsPreconditioned => false;

    public double[]? InverseDiagonal => null;

    public double[] RightHandSide()
    {
        var b = new double[scales.Length];
        TensorPrimitives.Multiply(jacobian.Gradient, scales, b);
        TensorPrimitives.Negate(b, b);
        return b;
    }

    /// <summary>
    /// The product with p, valid until the next call. Its curvature is taken as ‖J·S·p‖², which rounding cannot make negative.
    /// </summary>
    public Image Times(double[] p)
    {
        TensorPrimitives.Multiply(p, scales, byParameter);
        jacobian.Multiply(byParameter, byRow);
        jacobian.Transposed(byRow, byParameter);
        TensorPrimitives.Multiply(byParameter, scales, byParameter);
        return new Image(p, byParameter, Vectors.Dot(byRow, byRow));
    }

    public (double[] Z, double RZ) Precondition(double[] r) => (r, Vectors.Dot(r, r));

    public double[] Successor(double[] vector) => vector;
}
