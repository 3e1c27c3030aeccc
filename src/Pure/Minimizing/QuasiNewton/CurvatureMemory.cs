using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>One step s, the change in gradient y that it caused, and s·y &gt; 0.</summary>
internal readonly record struct CurvaturePair(double[] S, double[] Y, double SY);

/// <summary>
/// The limited-memory BFGS matrix H (Nocedal, "Updating quasi-Newton matrices with limited storage").
/// Its updates start from a multiple of the caller's preconditioner, or else of a diagonal that it learns.
/// </summary>
/// <param name="Pairs">The updates, oldest first.</param>
/// <param name="Gamma">The multiple; null before the first update.</param>
/// <param name="Diagonal">The learnt diagonal, once there is one.</param>
internal readonly record struct CurvatureMemory(ArraySegment<CurvaturePair> Pairs, double? Gamma, double[]? Diagonal)
{
    /// <summary>The updates, where a long run keeps them in single precision instead.</summary>
    public ArraySegment<PackedPair> Packed { get; init; }

    public int Count => Pairs.Count + Packed.Count;

    /// <summary>With the step α·d, which took the gradient from g0 to g.</summary>
    public CurvatureMemory With(double[] d, double[] g0, double[] g, in Products step, int capacity, Workspace workspace)
    {
        var s = workspace.NewLasting();
        var y = workspace.NewLasting();
        var table = workspace.NewTable<CurvaturePair>(Pairs.Count + 1, capacity);
        workspace.Vectors.Scale(step.Alpha, d, s);
        workspace.Vectors.AddScaled(g, -1, g0, y);
        Pairs.AsSpan().CopyTo(table);
        table[Pairs.Count] = new CurvaturePair(s, y, step.Alpha * step.DY);
        return new CurvatureMemory(new(table, 0, Pairs.Count + 1), Gamma, Diagonal);
    }

    /// <summary>With the initial matrix fitted to the newest pair, whose y·y is given.</summary>
    public CurvatureMemory Rescaled(double yy, Preconditioner? preconditioner, Workspace workspace)
    {
        var (s, y, sy) = Pairs[^1];
        var weighed = workspace.InPlaceOf(Diagonal);
        if (preconditioner is not null)
        {
            preconditioner.Solve(y, weighed);
            return new CurvatureMemory(Pairs, sy / Math.Abs(workspace.Vectors.Dot(y, weighed)), null);
        }

        if (Diagonal is null)
            Array.Fill(weighed, sy / yy);
        return new CurvatureMemory(
            Pairs,
            sy / DiagonalKernels.Update(Diagonal ?? weighed, s, y, sy, weighed, workspace.Vectors.Threads),
            weighed
        );
    }

    public CurvatureMemory Newest(int count) =>
        Pairs.Count > count ? this with { Pairs = Pairs[^count..] }
        : Packed.Count > count ? this with { Packed = Packed[^count..] }
        : this;

    /// <summary>z ← H·g, by the two-loop recursion with each update fused to the next dot product; returns g·z.</summary>
    public double Times(double[] g, Preconditioner? preconditioner, Workspace workspace, double[] z, double[]? scratch = null)
    {
        if (Packed.Count > 0 && Diagonal is not null && preconditioner is null)
            return PackedMemory.Times(this, Diagonal, g, z, scratch ?? workspace.New(), workspace);
        ReadOnlySpan<CurvaturePair> pairs = Pairs;
        if (pairs.IsEmpty)
        {
            g.CopyTo(z, 0);
            return ApplyInitial(z, g, preconditioner, workspace, scratch);
        }

        // From newest to oldest: αᵢ = sᵢ·q / sᵢ·yᵢ and q ← q − αᵢ·yᵢ, with q in z.
        var vectors = workspace.Vectors;
        Span<double> alphas = stackalloc double[pairs.Length];
        var dot = vectors.Dot(g, pairs[^1].S);
        for (var i = pairs.Length - 1; i >= 0; i--)
        {
            var q = i == pairs.Length - 1 ? g : z;
            alphas[i] = dot / pairs[i].SY;
            dot = vectors.AddScaledThenDot(q, -alphas[i], pairs[i].Y, z, i > 0 ? pairs[i - 1].S : null);
        }

        // And back: z ← z + (αᵢ − yᵢ·z / sᵢ·yᵢ)·sᵢ.
        dot = ApplyInitial(z, pairs[0].Y, preconditioner, workspace, scratch);
        for (var i = 0; i < pairs.Length; i++)
            dot = vectors.AddScaledThenDot(z, alphas[i] - dot / pairs[i].SY, pairs[i].S, z, i + 1 < pairs.Length ? pairs[i + 1].Y : g);
        return dot;
    }

    /// <summary>z ← H₀·z; returns z·other.</summary>
    private double ApplyInitial(double[] z, double[] other, Preconditioner? preconditioner, Workspace workspace, double[]? scratch)
    {
        if (preconditioner is not null)
        {
            var solved = scratch ?? workspace.New();
            preconditioner.Solve(z, solved);
            workspace.Vectors.Scale(Gamma ?? 1, solved, z);
        }
        else if (Diagonal is not null)
        {
            return DiagonalKernels.ApplyThenDot(Diagonal, Gamma ?? 1, z, other, workspace.Vectors.Threads);
        }

        return workspace.Vectors.Dot(z, other);
    }
}
