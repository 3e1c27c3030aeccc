namespace CgFunctional.Pure.Linear;

/// <summary>The vectors of low energy, which the smoother cannot reduce and so each coarser level must hold.</summary>
internal abstract record NearNullSpace
{
    /// <summary>
    /// The prolongation from a coarser level, for a matrix with a unit diagonal; that level's order; and these vectors there.
    /// </summary>
    public abstract (SparseRows P, int Order, NearNullSpace Coarse) Coarsen(SparseRows a, bool smooths, Assembler assembler);

    /// <summary>The same vectors, after each unknown has been divided by its scale.</summary>
    public abstract NearNullSpace Rescaled(double[] scales);

    protected static double[] Divided(double[] vector, double[] scales)
    {
        var divided = new double[vector.Length];
        for (var i = 0; i < vector.Length; i++)
            divided[i] = scales[i] == 0 ? 0 : vector[i] / scales[i];
        return divided;
    }
}
