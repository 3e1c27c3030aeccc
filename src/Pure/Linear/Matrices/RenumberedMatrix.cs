using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>P·A·Pᵀ: a sparse matrix with its rows and columns in the order of a <see cref="Linear.Numbering"/>.</summary>
internal sealed class RenumberedMatrix : LinearOperator
{
    private readonly SparseMatrix original;
    private readonly SparseProduct product;

    public RenumberedMatrix(SparseMatrix original, Numbering numbering)
        : base(original.Order)
    {
        var places = numbering.Places(Order);
        var structure = original.Structure;
        this.original = original;
        Numbering = numbering;
        product = new SparseProduct(original.Rows, numbering);
        Structure = new Structure(
            numbering.Inward(structure.Diagonal),
            [.. structure.Fixed.Select(row => places[row])],
            structure.Sign,
            null
        );
    }

    internal override Numbering Numbering { get; }

    internal override Structure Structure { get; }

    internal override double MultiplyThenDot(double[] x, double[] into, Vectors vectors) =>
        product.MultiplyThenDot(x, into, vectors.Threads);

    internal override bool TryAccurateResidual(double[] b, double[] x, double[] into)
    {
        var residual = new double[Order];
        original.TryAccurateResidual(Numbering.Outward(b), Numbering.Outward(x), residual);
        Numbering.Inward(residual, into);
        return true;
    }
}
