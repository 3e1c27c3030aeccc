using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>One step s, and the change in gradient y that it caused.</summary>
/// <param name="S">s.</param>
/// <param name="Y">y.</param>
/// <param name="SY">s·y, which is positive.</param>
/// <param name="Overlap">This y times the s before it. The oldest pair's is not read.</param>
internal readonly record struct CurvaturePair(double[] S, double[] Y, double SY, double Overlap)
{
    /// <summary>ρ = 1/s·y.</summary>
    public double Rho { get; } = 1 / SY;
}

/// <summary>
/// The limited-memory BFGS matrix H (Nocedal, "Updating quasi-Newton matrices with limited storage").
/// Its updates start from a multiple of the caller's preconditioner, or else of a diagonal that it learns.
/// </summary>
/// <param name="Pairs">The updates, oldest first.</param>
/// <param name="Gamma">The multiple; null before the first update.</param>
/// <param name="Diagonal">The learnt diagonal, once there is one.</param>
internal readonly record struct CurvatureMemory(ArraySegment<CurvaturePair> Pairs, double? Gamma, double[]? Diagonal)
{
    public static readonly CurvatureMemory Empty;

    /// <summary>The updates, where a long run keeps them in single precision instead.</summary>
    public ArraySegment<PackedPair> Packed { get; init; }

    /// <summary>How long the Hessian has held still; see <see cref="MemoryGrowth"/>.</summary>
    public int SteadySteps { get; init; }

    public int Count => Pairs.Count + Packed.Count;

    public CurvatureMemory Newest(int count) =>
        Pairs.Count > count ? this with { Pairs = Pairs[^count..] }
        : Packed.Count > count ? this with { Packed = Packed[^count..] }
        : this;

    /// <summary>z ← H·g; returns g·z.</summary>
    public double Times(double[] g, Preconditioner? preconditioner, Workspace workspace, double[] z, double[]? scratch = null) =>
        Packed.Count > 0 && Diagonal is not null && preconditioner is null
            ? PackedMemory.Times(this, Diagonal, g, z, scratch ?? workspace.New(), workspace)
            : TwoLoop.Apply(Pairs, new InitialMatrix(Gamma ?? 1, Diagonal, preconditioner, scratch), g, z, workspace);
}
